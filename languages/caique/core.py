"""The rewrite engine's hot loop. core.pxd gives it C types; it runs the same without them."""

from array import array

from ..contract.limits import MAX_CALL_DEPTH, MAX_VALUES
from ..toolkit.address_marks import AddressMarks
from ..toolkit.buffers import grown, zeros
from .syntax import ALT, CAT, DEFINED, END, ERS, IDM, QTE, UQT
from .terms import KEPT_CALLS, Terms

_UNLIMITED = 2**31 - 1


class Core:
    """Reduces one sequence of terms.

    A value is a term, or from `first_cell` on a cell: a quotation made at run time, never changed.
    A cell joins the quotations in `lefts` and `rights`, or if its right is `END` wraps its left.
    `lengths` counts the terms of any quotation, and is -1 for a word. `uses` counts the references
    to a cell; in a free cell it is -2 minus the next free one. A free cell lets go of its parts
    only when it is used again, so no step does more than a little freeing.

    Code is a term and those that follow it, or the inside of a cell. `pc` is the code to run next:
    a term, a wrapping cell, or `END` once the result is on the stack. `pending` is the code to run
    after it. By depth of call, `callers` holds the term that made the call, `callees` the term that
    it is named after, and `bases` the height of `pending` at which it is over.

    In `marks`, `first_cell` stands for the step that pushes a wrapped cell, which has no term.
    """

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.first_cell = len(terms.kinds)
        self.lengths = array("i", terms.lengths)
        self.lefts = zeros("i", self.first_cell)
        self.rights = zeros("i", self.first_cell)
        self.uses = zeros("i", self.first_cell)
        self.stack = zeros("i", 64)
        self.pending = zeros("i", 64)
        self.callers = zeros("i", 64)
        self.callees = zeros("i", 64)
        self.bases = zeros("i", 64)
        self.cells_end = self.first_cell
        self.free = END
        self.pc = END
        self.depth = 0
        self.height = 0
        self.call_depth = 0
        self.steps = 0
        self.reductions = 0
        self.marks = AddressMarks(self.first_cell + 1)
        self.stop_depth = -1
        self.watched_slot = -1

    def begin(self, first: int) -> None:
        """Starts on the sequence from the term `first`, with no values and no cells."""
        self.cells_end = self.first_cell
        self.free = END
        self.depth = self.height = self.call_depth = 0
        self.pc = first

    def run(self, count: int) -> bool:
        """Runs up to `count` steps. Returns whether it stopped before one that passes a limit.

        Every `break` out of the main loop is such a fault, which faults.py puts into words.
        """
        kinds = self.terms.kinds
        following = self.terms.following
        inside = self.terms.inside
        prelude_start = self.terms.syntax.prelude_start
        first_cell = self.first_cell
        lengths = self.lengths
        lefts = self.lefts
        rights = self.rights
        uses = self.uses
        stack = self.stack
        pending = self.pending
        callers = self.callers
        callees = self.callees
        bases = self.bases
        flags = self.marks.flags
        counts = self.marks.counts
        counting = self.marks.counting
        stop_depth = self.stop_depth
        watched = self.watched_slot
        pc = self.pc
        depth = self.depth
        height = self.height
        call_depth = self.call_depth
        free = self.free
        room = len(self.stack)
        pending_room = len(self.pending)
        call_room = len(self.bases)
        cell_room = len(self.uses)
        done = 0
        stop = count <= 0 or pc == END

        while not stop:
            # `value` is to be pushed, and `spent` has lost a reference.
            value = END
            spent = END
            top = END
            if pc >= first_cell:
                kind = END
                value = lefts[pc]
                place = value if value < first_cell else first_cell
                code = END
                spent = pc
            else:
                kind = kinds[pc]
                place = pc
                code = following[pc]
                if kind >= CAT and depth > 0 and lengths[stack[depth - 1]] >= 0:
                    top = stack[depth - 1]
                    if kind <= ALT and (depth < 2 or lengths[stack[depth - 2]] < 0):
                        top = END

            if kind == DEFINED or (kind == UQT and top != END):
                if code != END or call_depth < KEPT_CALLS or height != bases[call_depth]:
                    if call_depth >= MAX_CALL_DEPTH or height >= MAX_VALUES:
                        break
                    call_depth += 1
                    if call_depth == call_room:
                        self.callers = grown(self.callers, 0, _UNLIMITED)
                        self.callees = grown(self.callees, 0, _UNLIMITED)
                        self.bases = grown(self.bases, 0, _UNLIMITED)
                        callers = self.callers
                        callees = self.callees
                        bases = self.bases
                        call_room = len(self.bases)
                    if code != END:
                        if height == pending_room:
                            self.pending = grown(self.pending, 0, _UNLIMITED)
                            pending = self.pending
                            pending_room = len(self.pending)
                        pending[height] = code
                        height += 1
                    callers[call_depth] = pc
                    bases[call_depth] = height
                callees[call_depth] = pc
                if kind == DEFINED:
                    code = inside[pc]
                else:
                    depth -= 1
                    code = top if top >= first_cell else inside[top]

            elif top == END:
                if kind != END:
                    value = pc

            elif kind == IDM:
                value = top

            elif kind == ERS:
                depth -= 1
                spent = top

            elif kind == ALT:
                stack[depth - 1] = stack[depth - 2]
                stack[depth - 2] = top
                stop = depth - 2 <= watched < depth

            elif kind == CAT and (lengths[top] == 0 or lengths[stack[depth - 2]] == 0):
                depth -= 1
                if lengths[top] != 0:
                    stack[depth - 1] = top
                stop = depth - 1 == watched

            else:
                length = 1 if kind == QTE else lengths[top] + lengths[stack[depth - 2]]
                if length > MAX_VALUES:
                    break
                if free != END:
                    cell = free
                    free = -2 - uses[cell]
                    part = lefts[cell]
                    if part >= first_cell:
                        uses[part] -= 1
                        if uses[part] == 0:
                            uses[part] = -2 - free
                            free = part
                    spent = rights[cell]
                else:
                    cell = self.cells_end
                    if cell - first_cell >= MAX_VALUES:
                        break
                    if cell == cell_room:
                        self.lengths = grown(self.lengths, 0, first_cell + MAX_VALUES)
                        self.lefts = grown(self.lefts, 0, first_cell + MAX_VALUES)
                        self.rights = grown(self.rights, 0, first_cell + MAX_VALUES)
                        self.uses = grown(self.uses, 0, first_cell + MAX_VALUES)
                        lengths = self.lengths
                        lefts = self.lefts
                        rights = self.rights
                        uses = self.uses
                        cell_room = len(self.uses)
                    self.cells_end += 1
                if kind == CAT:
                    depth -= 1
                lefts[cell] = stack[depth - 1]
                rights[cell] = top if kind == CAT else END
                lengths[cell] = length
                uses[cell] = 1
                stack[depth - 1] = cell
                stop = depth - 1 == watched

            if value != END:
                if depth == room:
                    if depth >= MAX_VALUES:
                        break
                    self.stack = grown(self.stack, 0, MAX_VALUES)
                    stack = self.stack
                    room = len(self.stack)
                if value >= first_cell:
                    uses[value] += 1
                stack[depth] = value
                stop = depth == watched
                depth += 1

            if top != END or kind == DEFINED:
                self.reductions += 1
            if counting:
                counts[place] += 1
            done += 1

            # Finds the next term: ends the calls that are over, and opens joining cells.
            while True:
                if spent >= first_cell:
                    uses[spent] -= 1
                    if uses[spent] == 0:
                        uses[spent] = -2 - free
                        free = spent
                if code == END:
                    while call_depth > 0 and height == bases[call_depth]:
                        call_depth -= 1
                    if height > 0:
                        height -= 1
                        code = pending[height]
                if code < first_cell or rights[code] == END:
                    break
                if height == pending_room:
                    self.pending = grown(self.pending, 0, _UNLIMITED)
                    pending = self.pending
                    pending_room = len(self.pending)
                spent = code
                part = rights[spent]
                if part >= first_cell:
                    uses[part] += 1
                else:
                    part = inside[part]
                pending[height] = part
                height += 1
                code = lefts[spent]
                if code >= first_cell:
                    uses[code] += 1
                else:
                    code = inside[code]

            pc = code
            place = pc
            if pc >= first_cell:
                place = lefts[pc] if lefts[pc] < first_cell else first_cell
            if (
                pc == END
                or done == count
                or flags[place]
                or (call_depth <= stop_depth and place < prelude_start)
            ):
                stop = True

        self.pc = pc
        self.depth = depth
        self.height = height
        self.call_depth = call_depth
        self.free = free
        self.steps += done
        return not stop
