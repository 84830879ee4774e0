"""Ivth's hot loop. core.pxd gives it C types; it runs the same without them."""

from array import array

from ..contract.limits import MAX_CALL_DEPTH, MAX_VALUES
from ..toolkit.address_marks import AddressMarks
from ..toolkit.buffers import grown, zeros
from .code import Code
from .opcodes import (
    ADD,
    ALT,
    BRANCH,
    COPY,
    DEFINE,
    MALFORMED,
    NOR,
    PRINT_CHARACTER,
    PRINT_NUMBER,
    PRINT_STACK,
    PUSH,
    RETURN,
    STRAY,
    UNKNOWN,
)

NO_VALUES: tuple[int, int] = (2**33, 0)
"""As the least and the most of a range."""

_PRINTED_SIZE = 4096
# A run ends once its steps have touched this many values or words in bulk, to keep it short.
_WORK_PER_RUN = 200_000


class Core:
    """The whole state of a machine.

    `pc` is `RETURN` once the program has ended. `calls` holds the addresses of pending calls.
    `meanings` is the dictionary, by symbol, and `defined_at` the step that made each entry.
    `printed` holds the last run's output, as pairs of a printing opcode and its value.
    """

    def __init__(self, code: Code) -> None:
        self.code = code
        self.meanings = array("i", code.meanings)
        self.defined_at = zeros("q", len(code.meanings))
        self.stack = zeros("i", 64)
        self.calls = zeros("i", 64)
        self.printed = zeros("i", _PRINTED_SIZE)
        self.pc = code.start
        self.steps = 0
        self.depth = 0
        self.call_depth = 0
        self.printed_count = 0
        self.marks = AddressMarks(len(code.symbols))
        self.stop_depth = -1
        self.watched_slot = -1
        self.stop_depths = self.stop_tops = NO_VALUES

    def run(self, count: int) -> bool:
        """Runs up to `count` steps. Returns whether it stopped before a step that faults.

        Every `break` out of the main loop is such a fault, which faults.py puts into words.
        """
        symbols = self.code.symbols
        successors = self.code.successors
        operands = self.code.operands
        targets = self.code.targets
        prelude_start = self.code.prelude_start
        meanings = self.meanings
        stack = self.stack
        calls = self.calls
        printed = self.printed
        flags = self.marks.flags
        counts = self.marks.counts
        counting = self.marks.counting
        stop_depth = self.stop_depth
        watched = self.watched_slot
        least_depth, most_depth = self.stop_depths
        least_top, most_top = self.stop_tops
        watching_top = least_top <= most_top
        # One test spares a plain run all the rare reasons to stop.
        careful = counting or stop_depth >= 0 or watching_top or least_depth <= most_depth
        pc = self.pc
        depth = self.depth
        call_depth = self.call_depth
        room = len(self.stack)
        call_room = len(self.calls)
        self.printed_count = 0
        done = 0
        work = 0
        stop = count <= 0 or pc == RETURN

        while not stop:
            meaning = meanings[symbols[pc]]
            following = successors[pc]

            if meaning == PUSH:
                if depth == room:
                    if depth >= MAX_VALUES:
                        break
                    self.stack = grown(self.stack, depth + 1, MAX_VALUES)
                    stack = self.stack
                    room = len(self.stack)
                stack[depth] = operands[pc]
                stop = depth == watched
                depth += 1

            elif meaning >= 0:
                if call_depth == call_room:
                    if call_depth >= MAX_CALL_DEPTH:
                        break
                    self.calls = grown(self.calls, call_depth + 1, MAX_CALL_DEPTH)
                    calls = self.calls
                    call_room = len(self.calls)
                calls[call_depth] = pc
                call_depth += 1
                following = targets[meaning]

            elif meaning == COPY:
                if depth < 2:
                    break
                top = stack[depth - 1]
                first = depth - 2
                if top <= 0:
                    depth = first
                else:
                    if top > room - first:
                        if top > MAX_VALUES - first:
                            break
                        self.stack = grown(self.stack, first + top, MAX_VALUES)
                        stack = self.stack
                        room = len(self.stack)
                    value = stack[first]
                    depth = first + top
                    for slot in range(first + 1, depth):
                        stack[slot] = value
                    work += top - 1
                    stop = first < watched < depth or (top > 16 and work > _WORK_PER_RUN)

            elif meaning == ADD or meaning == NOR:  # noqa: SIM109 (a tuple is slow in Python)
                if depth < 2:
                    break
                depth -= 1
                if meaning == NOR:
                    total = ~(stack[depth - 1] | stack[depth])
                else:
                    total = stack[depth - 1]
                    total += stack[depth]
                    # Wraps by 2**32, in parts: a larger literal would become a Python object.
                    if total > 0x7FFFFFFF:
                        total = total - 0x7FFFFFFF - 0x7FFFFFFF - 2
                    elif total < -0x7FFFFFFF - 1:
                        total = total + 0x7FFFFFFF + 0x7FFFFFFF + 2
                stack[depth - 1] = total
                stop = depth - 1 == watched

            elif meaning == ALT:
                if depth < 1:
                    break
                top = stack[depth - 1]
                if top < 0 or top >= depth:
                    break
                depth -= 1
                if top > 1:
                    first = depth - top
                    value = stack[first]
                    for slot in range(first, depth - 1):
                        stack[slot] = stack[slot + 1]
                    stack[depth - 1] = value
                    work += top
                    stop = first <= watched < depth or (top > 16 and work > _WORK_PER_RUN)

            elif meaning == BRANCH:
                if depth < 1 or targets[pc] == MALFORMED:
                    break
                following = targets[pc] if stack[depth - 1] == 0 else operands[pc]
                if following < RETURN:
                    break
                depth -= 1

            elif meaning == PRINT_CHARACTER or meaning == PRINT_NUMBER:  # noqa: SIM109
                if depth < 1:
                    break
                top = stack[depth - 1]
                if meaning == PRINT_CHARACTER and (
                    top < 0 or top > 0x10FFFF or 0xD800 <= top <= 0xDFFF
                ):
                    break
                depth -= 1
                printed[self.printed_count] = meaning
                printed[self.printed_count + 1] = top
                self.printed_count += 2
                stop = self.printed_count == _PRINTED_SIZE

            elif meaning == PRINT_STACK:
                printed[self.printed_count] = meaning
                self.printed_count += 2
                stop = True  # The stack must stay as it is until it has been printed.

            elif meaning == DEFINE:
                slot = targets[pc]
                while slot >= 0:
                    value = meanings[symbols[slot]]
                    if value == UNKNOWN or value == STRAY:  # noqa: SIM109
                        break
                    slot = successors[slot]
                    work += 1
                if slot != RETURN:
                    break
                meanings[operands[pc]] = pc
                self.defined_at[operands[pc]] = self.steps + done + 1
                work += 16
                stop = work > _WORK_PER_RUN

            else:
                break

            done += 1
            while following == RETURN and call_depth > 0:
                call_depth -= 1
                following = successors[calls[call_depth]]
            if careful:
                if counting:
                    counts[pc] += 1
                if (
                    (call_depth <= stop_depth and following < prelude_start)
                    or least_depth <= depth <= most_depth
                    or (watching_top and (not depth or least_top <= stack[depth - 1] <= most_top))
                ):
                    stop = True
            pc = following
            if pc == RETURN or done == count or flags[pc]:
                stop = True

        self.pc = pc
        self.depth = depth
        self.call_depth = call_depth
        self.steps += done
        return not stop
