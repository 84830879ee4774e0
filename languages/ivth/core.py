"""Ivth's hot loop. core.pxd gives it C types; it runs the same without them."""

from array import array

from ..contract import limits
from ..toolkit.buffers import grown, zeros
from ..toolkit.compiled import codes
from ..toolkit.compiled.hot_loop import HotLoop
from . import opcodes as op
from .code import Code

_PRINTED_SIZE = 4096
# A run ends once its steps have touched this many values or words in bulk, to keep it short.
_WORK_PER_RUN = 200_000
_BULK = 16


class Core(HotLoop):
    """The whole state of a machine.

    `pc` is `RETURN` once the program has ended. `calls` holds the addresses of pending calls.
    `meanings` is the dictionary, by symbol, and `defined_at` the step that made each entry.
    `printed` holds output that is yet to be written, as pairs of a printing opcode and its value.
    """

    def __init__(self, code: Code) -> None:
        super().__init__(len(code.symbols))
        self.has_call_level = True
        self.code = code
        self.prelude_start = code.prelude.start
        self.prelude_end = code.prelude.stop
        self.meanings = zeros("i", 0)
        self.defined_at = zeros("q", 0)
        self.take_in_code()
        self.stack = zeros("i", 64)
        self.calls = zeros("i", 64)
        self.printed = zeros("i", _PRINTED_SIZE)
        self.pc = code.start
        self.depth = 0
        self.call_depth = 0
        self.printed_count = 0
        self.stop_depth = -1
        self.watched_slot = -1

    def take_in_code(self) -> None:
        """Call whenever the code has grown."""
        code, known = self.code, len(self.meanings)
        self.cover(len(code.symbols))
        self.symbols = code.symbols
        self.successors = code.successors
        self.operands = code.operands
        self.targets = code.targets
        self.meanings = array("i", memoryview(self.meanings).tobytes()) + code.meanings[known:]
        self.defined_at = grown(self.defined_at, len(code.meanings), len(code.meanings))

    def advance(self, count: int) -> int:
        """Every `break` out of the main loop is a fault, which faults.py puts into words."""
        pc = self.pc
        depth = self.depth
        call_depth = self.call_depth
        if pc == op.RETURN or not count:
            return codes.RETURNING
        left = count
        end = self.steps + count
        is_plain = (
            not (self.counting or self.watching) and max(self.stop_depth, self.watched_slot) < 0
        )
        look_at = 0 if is_plain else count  # So one test spares a plain run all the rare stops.

        while True:
            meaning = self.meanings[self.symbols[pc]]
            following = self.successors[pc]
            written = depth  # The lowest slot that the step writes.

            if meaning >= 0:
                if call_depth == len(self.calls) and not self._make_call_room():
                    break
                self.calls[call_depth] = pc
                call_depth += 1
                following = self.targets[meaning]

            elif meaning == op.PUSH:
                if depth == len(self.stack) and not self._make_room(depth, 1):
                    break
                self.stack[depth] = self.operands[pc]
                depth += 1

            elif meaning == op.COPY:
                if depth < 2:
                    break
                top = self.stack[depth - 1]
                first = depth - 2
                if top > len(self.stack) - first and not self._make_room(first, top):
                    break
                depth = first + max(top, 0)
                written = first + 1
                for slot in range(written, depth):
                    self.stack[slot] = self.stack[first]
                if top > _BULK:
                    self.work += top
                    look_at = left

            elif meaning == op.NOR:
                if depth < 2:
                    break
                depth -= 1
                written = depth - 1
                self.stack[written] = ~(self.stack[written] | self.stack[depth])

            elif meaning == op.ADD:
                if depth < 2:
                    break
                depth -= 1
                written = depth - 1
                self.stack[written] = _sum(self.stack[written], self.stack[depth])

            elif meaning == op.ALT:
                if depth < 1:
                    break
                top = self.stack[depth - 1]
                if top < 0 or top >= depth:
                    break
                depth -= 1
                if top > 1:
                    written = depth - top
                    value = self.stack[depth - 1]
                    for slot in range(depth - 2, written - 1, -1):
                        self.stack[slot], value = value, self.stack[slot]
                    self.stack[depth - 1] = value
                    if top > _BULK:
                        self.work += top
                        look_at = left

            elif meaning == op.BRANCH:
                if depth < 1 or self.targets[pc] == op.MALFORMED:
                    break
                following = self.targets[pc] if self.stack[depth - 1] == 0 else self.operands[pc]
                if following < op.RETURN:
                    break
                depth -= 1

            else:
                self._save(pc, depth, call_depth, end - left)
                if not (self._define() if meaning == op.DEFINE else self._print(meaning)):
                    break
                depth = self.depth
                if self.work > _WORK_PER_RUN:
                    look_at = left

            left -= 1
            while following == op.RETURN and call_depth > 0:
                call_depth -= 1
                following = self.successors[self.calls[call_depth]]
            if left <= look_at:
                self._save(following, depth, call_depth, end - left)
                if self._must_return(pc, written, left):
                    return codes.RETURNING
            pc = following
            if pc == op.RETURN or self.marked[pc]:
                self._save(pc, depth, call_depth, end - left)
                return codes.RETURNING if pc == op.RETURN else codes.STOPPED

        self._save(pc, depth, call_depth, end - left)
        return codes.REFUSED

    def _save(self, pc: int, depth: int, call_depth: int, steps: int) -> None:
        self.pc = pc
        self.depth = depth
        self.call_depth = call_depth
        self.steps = steps

    def _must_return(self, ran: int, written: int, left: int) -> bool:
        """Counts the step that was at `ran`, and tests the rarer reasons to stop."""
        if self.counting:
            self.counts[ran] += 1
        if not left or self.pc == op.RETURN or self.work > _WORK_PER_RUN:
            return True
        if (
            self.call_depth <= self.stop_depth
            and not self.prelude_start <= self.pc < self.prelude_end
        ):
            return True
        if self.watching and not self.marked[self.pc]:
            return self.watch_may_stop(0)
        return written <= self.watched_slot < self.depth

    def _make_room(self, depth: int, more: int) -> bool:
        if more > limits.MAX_VALUES - depth:
            return False
        self.stack = grown(self.stack, depth + more, limits.MAX_VALUES)
        return True

    def _make_call_room(self) -> bool:
        if len(self.calls) >= limits.MAX_CALL_DEPTH:
            return False
        self.calls = grown(self.calls, 0, limits.MAX_CALL_DEPTH)
        return True

    def _define(self) -> bool:
        """Returns false, instead, if the body is not whole or has a word that is not known."""
        address = self.targets[self.pc]
        while address >= 0:
            if self.meanings[self.symbols[address]] in (op.UNKNOWN, op.STRAY):
                return False
            address = self.successors[address]
            self.work += 1
        if address != op.RETURN:
            return False
        self.meanings[self.operands[self.pc]] = self.pc
        self.defined_at[self.operands[self.pc]] = self.steps + 1
        self.work += _BULK
        return True

    def _print(self, meaning: int) -> bool:
        """Returns false, instead, if it cannot print or is no printing word."""
        if meaning != op.PRINT_STACK:
            if self.depth < 1 or meaning not in (op.PRINT_CHARACTER, op.PRINT_NUMBER):
                return False
            top = self.stack[self.depth - 1]
            if meaning == op.PRINT_CHARACTER and (top < 0 or top > 0x10FFFF or top >> 11 == 0x1B):
                return False  # The last test is for the surrogates.
            self.printed[self.printed_count + 1] = top
            self.depth -= 1
        self.printed[self.printed_count] = meaning
        self.printed_count += 2
        # The stack must stay as it is until it has been printed.
        if meaning == op.PRINT_STACK or self.printed_count == _PRINTED_SIZE:
            self.work = _WORK_PER_RUN + 1
        return True

    # For conditions.

    def marked_address(self) -> int:
        return self.pc if self.marked[self.pc] else -1

    def call_level(self) -> int:
        return self.call_depth

    def stack_depth(self, thread: int) -> int:
        return self.depth

    def stack_item(self, thread: int, index: int) -> int:
        if index >= self.depth:
            return self.fail(codes.MISSING)
        return self.stack[self.depth - 1 - index]


def _sum(a: int, b: int) -> int:
    """Wrapped to 32 bits. C does that by itself, as `a` and `b` are unsigned there.

    A larger literal would be a Python object, and MSVC reads that of the least number as unsigned.
    """
    total = a + b
    if total > 0x7FFFFFFF:
        return total - 0x7FFFFFFF - 0x7FFFFFFF - 2
    return total + 0x7FFFFFFF + 0x7FFFFFFF + 2 if ~total > 0x7FFFFFFF else total
