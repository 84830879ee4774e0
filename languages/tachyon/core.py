"""Tachyon's hot loop. core.pxd gives it C types; it runs the same without them."""

# A test against a tuple is slow in Python.

from array import array

from ..contract import limits
from ..toolkit.buffers import grown, zeros
from ..toolkit.compiled import codes
from ..toolkit.compiled.hot_loop import HotLoop
from ..toolkit.integers import wrapped64
from . import opcodes as op
from .code import Code


def calculate(opcode: int, a: int, b: int) -> int:
    """The result of a word that takes two integers or booleans. A divisor is not 0."""
    bits = a
    if opcode == op.ADD:
        return _wrapped(bits + b)
    if opcode == op.AT_MOST:
        return a <= b
    if opcode == op.EQUAL:
        return a == b
    if opcode == op.SUBTRACT:
        return _wrapped(bits - b)
    if opcode == op.MULTIPLY:
        return _wrapped(bits * b)
    if opcode == op.LESS:
        return a < b
    if opcode == op.GREATER:
        return a > b
    if opcode == op.AT_LEAST:
        return a >= b
    if opcode == op.UNEQUAL:
        return a != b
    if opcode == op.AND or opcode == op.OR:
        return a & b if opcode == op.AND else a | b
    if b == -1:  # C traps on the lowest integer over -1.
        return _wrapped(bits * b) if opcode == op.DIVIDE else 0
    whole = a // b
    rest = a - whole * b
    if rest != 0 and (rest < 0) != (a < 0):  # Python has rounded down; C has not.
        whole += 1
        rest -= b
    return whole if opcode == op.DIVIDE else rest


def _wrapped(number: int) -> int:
    """Work `number` out from `bits`, which is unsigned in C and so has wrapped it already."""
    return wrapped64(number) if number > limits.INT64_MAX or number < limits.INT64_MIN else number


class Core(HotLoop):
    """The whole state of a machine. `pc` is `RETURN` once the program has ended.

    The stack is `tags` and `numbers`. `pending` has an entry for each running list: four times the
    address that started it, plus why. `calls` has the addresses of those that run as words, and
    `loops` the test and body of each `while`. `deciding` is set when a test has just ended.

    The bindings of all pages lie end to end, and `pages` has where each page starts. `visible`
    has each symbol's newest binding, and `hidden` the binding that each one shadows, or -1.
    """

    def __init__(self, code: Code) -> None:
        super().__init__(len(code.opcodes))
        self.has_call_level = True
        self.has_opaque_values = True
        self.code = code
        self.names = code.names
        self.visible = zeros("i", 0)
        self.take_in_code()
        self.tags = zeros("i", 64)
        self.numbers = zeros("q", 64)
        self.pending = zeros("i", 64)
        self.calls = zeros("i", 64)
        self.loops = zeros("i", 128)
        self.pages = zeros("i", 64)
        self.hidden = zeros("i", 64)
        self.bound_symbols = zeros("i", 64)
        self.bound_tags = zeros("i", 64)
        self.bound_numbers = zeros("q", 64)
        self.pc = code.start
        self.depth = 0
        self.running = 0
        self.call_depth = 0
        self.loop_size = 0
        self.page_count = 1
        self.binding_count = 0
        self.deciding = False
        self.watches = bytearray(len(self.names))
        self.stop_depth = -1
        self.watched_slot = -1
        self.read_symbol = -1
        """The watched name that the last step read."""
        self.printing = 0
        """The opcode of the last step, if its output is still to be made."""

    def take_in_code(self) -> None:
        """Call whenever the code or its names have grown."""
        code = self.code
        self.cover(len(code.opcodes))
        self.opcodes = code.opcodes
        self.operands = code.operands
        self.successors = code.successors
        self.firsts = code.firsts
        unbound = array("i", [-1]) * (len(code.names) - len(self.visible))
        self.visible = array("i", memoryview(self.visible).tobytes()) + unbound

    def next_opcode(self) -> int:
        """What the next step does, given the program's own bindings."""
        return self._opcode_at(self.pc)

    def _opcode_at(self, pc: int) -> int:
        opcode = self.opcodes[pc]
        if opcode >= op.SUBTRACT:
            if self.deciding:
                return op.DECIDE
            if self.visible[self.operands[pc]] >= 0:
                return op.CALL
        return opcode

    def advance(self, count: int) -> int:
        """Every `break` out of the main loop is a fault, which faults.py puts into words."""
        pc = self.pc
        depth = self.depth
        self.read_symbol = -1
        self.printing = 0
        if pc < 0:
            return codes.RETURNING
        # One test spares a plain run all the rare reasons to stop.
        careful = self.counting or self.watching or self.stop_depth >= 0 or self.watched_slot >= 0
        left = count
        end = self.steps + count
        outcome = codes.RAN_OUT

        while left:
            opcode = self._opcode_at(pc)
            following = self.successors[pc]
            top = depth - 1
            written = top  # The lowest slot that the step writes.

            if (
                opcode == op.INTEGER
                or opcode == op.BOOLEAN
                or opcode == op.WORD
                or opcode == op.LIST
                or opcode == op.OPEN_LIST
            ):
                if depth == len(self.tags) and not self._grow_stack():
                    break
                self.tags[depth] = opcode
                self.numbers[depth] = self.operands[pc]
                written = depth
                depth += 1

            elif opcode == op.DUP or opcode == op.OVER:
                slot = top - (opcode == op.OVER)
                if slot < 0 or (depth == len(self.tags) and not self._grow_stack()):
                    break
                self._copy(slot, depth)
                written = depth
                depth += 1

            elif opcode == op.CALL:
                symbol = self.operands[pc]
                binding = self.visible[symbol]
                if binding < 0 or self.bound_tags[binding] != op.LIST:
                    break
                if self.call_depth >= limits.MAX_CALL_DEPTH or not self._start(pc, op.AS_WORD):
                    break
                self.calls[self.call_depth] = pc
                self.call_depth += 1
                following = self.firsts[self.bound_numbers[binding]]
                written = depth
                if self.watches[symbol] & op.ON_READ:
                    self.read_symbol = symbol
                    outcome = codes.STOPPED

            elif opcode == op.BRANCH:
                if depth < 3 or not self._are_both(op.LIST, top):
                    break
                if self.tags[top - 2] != op.BOOLEAN or not self._start(pc, op.AS_BRANCH):
                    break
                following = self.firsts[self.numbers[top - self.numbers[top - 2]]]
                depth -= 3

            elif opcode == op.INC or opcode == op.DEC:
                if depth < 1 or self.tags[top] != op.INTEGER:
                    break
                bits = self.numbers[top]
                self.numbers[top] = _wrapped(bits + 1 if opcode == op.INC else bits - 1)

            elif opcode == op.SWAP or opcode == op.ROT3:
                written = top - 1 - (opcode == op.ROT3)
                if written < 0:
                    break
                tag = self.tags[written]
                number = self.numbers[written]
                if opcode == op.ROT3:
                    self._copy(top - 1, written)
                self._copy(top, top - 1)
                self.tags[top] = tag
                self.numbers[top] = number

            elif opcode == op.DROP:
                if depth < 1:
                    break
                depth = top

            elif opcode == op.FETCH:
                if depth < 1 or self.tags[top] != op.WORD or self.visible[self.numbers[top]] < 0:
                    break
                symbol = self.numbers[top]
                self.tags[top] = self.bound_tags[self.visible[symbol]]
                self.numbers[top] = self.bound_numbers[self.visible[symbol]]
                if self.watches[symbol] & op.ON_READ:
                    self.read_symbol = symbol
                    outcome = codes.STOPPED

            elif opcode == op.BIND:
                if depth < 2 or self.tags[top - 1] != op.WORD or not self._bind(top):
                    break
                depth -= 2
                if self.watches[self.numbers[depth]] & op.ON_WRITE:
                    outcome = codes.STOPPED

            elif opcode == op.WHILE:
                if depth < 2 or not self._are_both(op.LIST, top) or not self._start(pc, op.AS_TEST):
                    break
                following = self._begin_loop(top)
                depth -= 2

            elif opcode == op.DECIDE:
                if depth < 1 or self.tags[top] != op.BOOLEAN:
                    break
                if self.numbers[top]:
                    self.pending[self.running - 1] = 4 * pc + op.AS_BODY
                    following = self.loops[self.loop_size - 1]
                else:
                    self.running -= 1
                    self.loop_size -= 2
                self.deciding = False
                depth = top

            elif opcode == op.NOT:
                if depth < 1 or self.tags[top] != op.BOOLEAN:
                    break
                self.numbers[top] = 1 - self.numbers[top]

            elif opcode == op.BEGIN:
                if not self._open_page():
                    break
                written = depth

            elif opcode == op.END:
                if self.page_count == 1:
                    break
                if self._close_page():
                    outcome = codes.STOPPED
                written = depth

            elif opcode == op.SEAL:
                # An open list's items follow from where it starts and how far `pc` has come.
                if depth > 1 and self.tags[top - 1] == op.OPEN_LIST:
                    depth = top
                    written = top - 1
                else:
                    self.tags[top] = op.LIST

            elif opcode == op.DSTK or opcode == op.DENV:
                self.printing = opcode
                outcome = codes.RETURNING  # The state must stay as it is until it is printed.

            elif opcode == op.APPEND:
                pass

            else:  # A word that takes two integers or booleans.
                if depth < 2:
                    break
                if not self._are_both(op.BOOLEAN if opcode >= op.AND else op.INTEGER, top):
                    break
                if (opcode == op.DIVIDE or opcode == op.MODULO) and self.numbers[top] == 0:
                    break
                written = top - 1
                self.numbers[written] = calculate(opcode, self.numbers[written], self.numbers[top])
                if opcode >= op.LESS or opcode == op.AT_MOST or opcode == op.EQUAL:
                    self.tags[written] = op.BOOLEAN
                depth = top

            left -= 1
            if following < 0:
                following = self._after_list()
            if careful:
                if self.counting:
                    self.counts[pc] += 1
                if self.call_depth <= self.stop_depth or 0 <= written <= self.watched_slot < depth:
                    outcome = codes.RETURNING
                goes_on = left != 0 and following >= 0 and not (outcome or self.marked[following])
                if self.watching and goes_on:
                    self.depth = depth
                    self.steps = end - left
                    if self.watch_may_stop(0):
                        outcome = codes.RETURNING
            pc = following
            if pc < 0 or outcome or self.marked[pc]:
                end -= left
                left = 0

        self.pc = pc
        self.depth = depth
        self.steps = end - left
        if left:
            return codes.REFUSED
        return codes.RETURNING if pc < 0 else max(outcome, codes.STOPPED)

    # The stack. Here and below, false means that a limit is reached, and nothing has changed.

    def _grow_stack(self) -> bool:
        if len(self.tags) >= limits.MAX_VALUES:
            return False
        self.tags = grown(self.tags, 0, limits.MAX_VALUES)
        self.numbers = grown(self.numbers, 0, limits.MAX_VALUES)
        return True

    def _copy(self, source: int, target: int) -> None:
        self.numbers[target] = self.numbers[source]
        self.tags[target] = self.tags[source]

    def _are_both(self, tag: int, top: int) -> bool:
        return self.tags[top] == tag and self.tags[top - 1] == tag

    # Running lists.

    def _start(self, pc: int, reason: int) -> bool:
        if self.running == len(self.pending) and not self._grow_pending():
            return False
        self.pending[self.running] = 4 * pc + reason
        self.running += 1
        return True

    def _grow_pending(self) -> bool:
        if self.running >= op.MAX_RUNNING_LISTS:
            return False
        self.pending = grown(self.pending, 0, op.MAX_RUNNING_LISTS)
        self.calls = grown(self.calls, 0, limits.MAX_CALL_DEPTH)
        return True

    def _begin_loop(self, top: int) -> int:
        """Returns the address of its test."""
        if self.loop_size == len(self.loops):
            self.loops = grown(self.loops, 0, 2 * op.MAX_RUNNING_LISTS)
        self.loops[self.loop_size] = self.firsts[self.numbers[top - 1]]
        self.loops[self.loop_size + 1] = self.firsts[self.numbers[top]]
        self.loop_size += 2
        return self.loops[self.loop_size - 2]

    def _after_list(self) -> int:
        """Where to go on, now that the innermost list has run to its end."""
        pc = op.RETURN
        while pc < 0 and self.running > 0:
            starter = self.pending[self.running - 1] >> 2
            reason = self.pending[self.running - 1] & 3
            if reason == op.AS_TEST:
                pc = starter
                self.deciding = True
            elif reason == op.AS_BODY:
                self.pending[self.running - 1] = 4 * starter + op.AS_TEST
                pc = self.loops[self.loop_size - 2]
            else:
                self.running -= 1
                self.call_depth -= reason == op.AS_WORD
                pc = self.successors[starter]
        return pc

    # Bindings.

    def _bind(self, top: int) -> bool:
        symbol = self.numbers[top - 1]
        binding = self.visible[symbol]
        if binding < self.pages[self.page_count - 1]:
            binding = self.binding_count
            if binding == len(self.hidden) and not self._grow_bindings():
                return False
            self.hidden[binding] = self.visible[symbol]
            self.bound_symbols[binding] = symbol
            self.visible[symbol] = binding
            self.binding_count += 1
        self.bound_tags[binding] = self.tags[top]
        self.bound_numbers[binding] = self.numbers[top]
        return True

    def _grow_bindings(self) -> bool:
        if self.binding_count >= limits.MAX_VALUES:
            return False
        self.hidden = grown(self.hidden, 0, limits.MAX_VALUES)
        self.bound_symbols = grown(self.bound_symbols, 0, limits.MAX_VALUES)
        self.bound_tags = grown(self.bound_tags, 0, limits.MAX_VALUES)
        self.bound_numbers = grown(self.bound_numbers, 0, limits.MAX_VALUES)
        return True

    def _open_page(self) -> bool:
        if self.page_count == len(self.pages):
            if self.page_count >= op.MAX_PAGES:
                return False
            self.pages = grown(self.pages, 0, op.MAX_PAGES)
        self.pages[self.page_count] = self.binding_count
        self.page_count += 1
        return True

    def _close_page(self) -> bool:
        """Returns whether it had a watched name."""
        self.page_count -= 1
        watched = 0
        for binding in range(self.pages[self.page_count], self.binding_count):
            self.visible[self.bound_symbols[binding]] = self.hidden[binding]
            watched |= self.watches[self.bound_symbols[binding]]
        self.binding_count = self.pages[self.page_count]
        return watched & op.ON_WRITE != 0

    # For conditions. A name's key is its symbol.

    def marked_address(self) -> int:
        return self.pc if self.marked[self.pc] else -1

    def call_level(self) -> int:
        return self.call_depth

    def stack_depth(self, thread: int) -> int:
        return self.depth

    def stack_item(self, thread: int, index: int) -> int:
        if index >= self.depth:
            return self.fail(codes.MISSING)
        slot = self.depth - 1 - index
        return self._reading(self.tags[slot], self.numbers[slot])

    def named_value(self, key: int) -> int:
        binding = self.visible[key]
        if binding < 0:
            return self.fail(codes.MISSING)
        return self._reading(self.bound_tags[binding], self.bound_numbers[binding])

    def name_was_read(self, key: int) -> bool:
        return key == self.read_symbol

    def _reading(self, tag: int, number: int) -> int:
        if tag == op.INTEGER:
            return number
        self.trouble |= codes.OPAQUE
        # An open list changes as its items are stored.
        return 8 * (self.steps if tag == op.OPEN_LIST else number) + tag
