"""The rewrite engine's hot loop. core.pxd gives it C types; it runs the same without them."""

from ..contract.limits import MAX_CALL_DEPTH, MAX_VALUES
from ..toolkit.buffers import grown, zeros
from ..toolkit.compiled import codes
from ..toolkit.compiled.hot_loop import HotLoop
from .syntax import ALT, CAT, DEFINED, END, ERS, IDM, QTE, UQT
from .terms import KEPT_CALLS, Terms

_UNLIMITED = 2**31 - 1


class Core(HotLoop):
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

    `marks` are by term, and code addresses count from `term_address`. The numbers between the last
    term and `first_cell` are room for typed code.
    """

    def __init__(self, terms: Terms, first_cell: int) -> None:
        super().__init__(len(terms.kinds))
        self.has_call_level = True
        self.terms = terms
        self.prelude_start = terms.syntax.prelude_start
        self.termless = terms.termless
        self.first_cell = first_cell
        self.lengths = zeros("i", first_cell + 64)
        self.lefts = zeros("i", first_cell + 64)
        self.rights = zeros("i", first_cell + 64)
        self.uses = zeros("i", first_cell + 64)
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
        self.reductions = 0
        self.stop_depth = -1
        self.watched_slot = -1
        self.term_address = 0
        self.take_in_terms()

    def take_in_terms(self) -> None:
        """Call whenever code has been typed."""
        terms = self.terms
        terms.catch_up()
        self.cover(len(terms.kinds))
        self.kinds = terms.kinds
        self.following = terms.following
        self.inside = terms.inside
        memoryview(self.lengths)[: len(terms.lengths)] = terms.lengths

    def begin(self, first: int) -> None:
        """Starts on the sequence from the term `first`, with no values and no cells."""
        self.cells_end = self.first_cell
        self.free = END
        self.depth = self.height = self.call_depth = 0
        self.pc = first

    def advance(self, count: int) -> int:
        """Every `break` out of the main loop is a step that would pass a limit: see faults.py."""
        first_cell = self.first_cell
        watched = self.watched_slot
        pc = self.pc
        depth = self.depth
        height = self.height
        call_depth = self.call_depth
        free = self.free
        done = 0
        at_goal = False
        stop = count <= 0 or pc == END

        while not stop:
            # `value` is to be pushed, and `spent` has lost a reference.
            value = END
            spent = END
            top = END
            if pc >= first_cell:
                kind = END
                value = self.lefts[pc]
                place = value if value < first_cell else self.termless
                code = END
                spent = pc
            else:
                kind = self.kinds[pc]
                place = pc
                code = self.following[pc]
                if kind >= CAT and depth > 0 and self.lengths[self.stack[depth - 1]] >= 0:
                    top = self.stack[depth - 1]
                    if kind <= ALT and (depth < 2 or self.lengths[self.stack[depth - 2]] < 0):
                        top = END

            if kind == DEFINED or (kind == UQT and top != END):
                if code != END or call_depth < KEPT_CALLS or height != self.bases[call_depth]:
                    if call_depth >= MAX_CALL_DEPTH or height >= MAX_VALUES:
                        break
                    call_depth += 1
                    if call_depth == len(self.bases):
                        self.callers = grown(self.callers, 0, _UNLIMITED)
                        self.callees = grown(self.callees, 0, _UNLIMITED)
                        self.bases = grown(self.bases, 0, _UNLIMITED)
                    if code != END:
                        if height == len(self.pending):
                            self.pending = grown(self.pending, 0, _UNLIMITED)
                        self.pending[height] = code
                        height += 1
                    self.callers[call_depth] = pc
                    self.bases[call_depth] = height
                self.callees[call_depth] = pc
                if kind == DEFINED:
                    code = self.inside[pc]
                else:
                    depth -= 1
                    code = top if top >= first_cell else self.inside[top]

            elif top == END:
                if kind != END:
                    value = pc

            elif kind == IDM:
                value = top

            elif kind == ERS:
                depth -= 1
                spent = top

            elif kind == ALT:
                self.stack[depth - 1] = self.stack[depth - 2]
                self.stack[depth - 2] = top
                stop = depth - 2 <= watched < depth

            elif kind == CAT and (
                self.lengths[top] == 0 or self.lengths[self.stack[depth - 2]] == 0
            ):
                depth -= 1
                if self.lengths[top] != 0:
                    self.stack[depth - 1] = top
                stop = depth - 1 == watched

            else:
                length = (
                    1 if kind == QTE else self.lengths[top] + self.lengths[self.stack[depth - 2]]
                )
                if length > MAX_VALUES:
                    break
                if free != END:
                    cell = free
                    free = -2 - self.uses[cell]
                    part = self.lefts[cell]
                    if part >= first_cell:
                        self.uses[part] -= 1
                        if self.uses[part] == 0:
                            self.uses[part] = -2 - free
                            free = part
                    spent = self.rights[cell]
                else:
                    cell = self.cells_end
                    if cell - first_cell >= MAX_VALUES:
                        break
                    if cell == len(self.uses):
                        self.lengths = grown(self.lengths, 0, first_cell + MAX_VALUES)
                        self.lefts = grown(self.lefts, 0, first_cell + MAX_VALUES)
                        self.rights = grown(self.rights, 0, first_cell + MAX_VALUES)
                        self.uses = grown(self.uses, 0, first_cell + MAX_VALUES)
                    self.cells_end += 1
                if kind == CAT:
                    depth -= 1
                self.lefts[cell] = self.stack[depth - 1]
                self.rights[cell] = top if kind == CAT else END
                self.lengths[cell] = length
                self.uses[cell] = 1
                self.stack[depth - 1] = cell
                stop = depth - 1 == watched

            if value != END:
                if depth == len(self.stack):
                    if depth >= MAX_VALUES:
                        break
                    self.stack = grown(self.stack, 0, MAX_VALUES)
                if value >= first_cell:
                    self.uses[value] += 1
                self.stack[depth] = value
                stop = depth == watched
                depth += 1

            if top != END or kind == DEFINED:
                self.reductions += 1
            if self.counting:
                self.counts[place] += 1
            done += 1

            # Finds the next term: ends the calls that are over, and opens joining cells.
            while True:
                if spent >= first_cell:
                    self.uses[spent] -= 1
                    if self.uses[spent] == 0:
                        self.uses[spent] = -2 - free
                        free = spent
                if code == END:
                    while call_depth > 0 and height == self.bases[call_depth]:
                        call_depth -= 1
                    if height > 0:
                        height -= 1
                        code = self.pending[height]
                if code < first_cell or self.rights[code] == END:
                    break
                if height == len(self.pending):
                    self.pending = grown(self.pending, 0, _UNLIMITED)
                spent = code
                part = self.rights[spent]
                if part >= first_cell:
                    self.uses[part] += 1
                else:
                    part = self.inside[part]
                self.pending[height] = part
                height += 1
                code = self.lefts[spent]
                if code >= first_cell:
                    self.uses[code] += 1
                else:
                    code = self.inside[code]

            pc = code
            place = self._place(pc)
            at_goal = (
                call_depth <= self.stop_depth and not self.prelude_start <= place <= self.termless
            )
            if pc == END or done == count or self.marked[place] or at_goal or self.watching:
                stop = True

        self.pc = pc
        self.depth = depth
        self.height = height
        self.call_depth = call_depth
        self.free = free
        self.steps += done
        if not stop:
            return codes.REFUSED
        return codes.RETURNING if at_goal or pc == END else codes.STOPPED

    def _place(self, pc: int) -> int:
        if pc < self.first_cell:
            return pc
        return self.lefts[pc] if self.lefts[pc] < self.first_cell else self.termless

    # For conditions.

    def marked_address(self) -> int:
        place = self._place(self.pc)
        return self.term_address + place if self.marked[place] else -1

    def call_level(self) -> int:
        return self.call_depth

    def stack_depth(self, thread: int) -> int:
        return self.depth

    def stack_item(self, thread: int, index: int) -> int:
        """Terms compare as text, and a word may even be named `5`."""
        return self.fail(codes.UNKNOWN if index < self.depth else codes.MISSING)
