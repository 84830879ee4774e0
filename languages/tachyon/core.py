"""Tachyon's hot loop. core.pxd gives it C types; it runs the same without them."""

# A test against a tuple is slow in Python, and the constants here are C variables.
# ruff: noqa: SIM109

from array import array

from ..contract.limits import MAX_CALL_DEPTH, MAX_VALUES
from ..toolkit.address_marks import AddressMarks
from ..toolkit.buffers import grown, zeros
from .code import Code
from .opcodes import (
    ADD,
    AND,
    APPEND,
    AS_BODY,
    AS_BRANCH,
    AS_TEST,
    AS_WORD,
    AT_LEAST,
    AT_MOST,
    BEGIN,
    BIND,
    BOOLEAN,
    BRANCH,
    CALL,
    DEC,
    DECIDE,
    DENV,
    DIVIDE,
    DROP,
    DSTK,
    DUP,
    END,
    EQUAL,
    FETCH,
    GREATER,
    INC,
    INT64_MAX,
    INT64_MIN,
    INTEGER,
    LESS,
    LIST,
    MAX_PAGES,
    MAX_RUNNING_LISTS,
    MODULO,
    MULTIPLY,
    NOT,
    ON_READ,
    ON_WRITE,
    OPEN_LIST,
    OR,
    OVER,
    ROT3,
    SEAL,
    SUBTRACT,
    SWAP,
    UNEQUAL,
    WHILE,
    WORD,
)


def calculate(opcode: int, a: int, b: int) -> int:
    """The result of a word that takes two integers or booleans. A divisor is not 0."""
    if opcode == ADD:
        result = a + b
    elif opcode == AT_MOST:
        return a <= b
    elif opcode == EQUAL:
        return a == b
    elif opcode == SUBTRACT:
        result = a - b
    elif opcode == MULTIPLY:
        result = a * b
    elif opcode == DIVIDE or opcode == MODULO:
        if b == -1:  # C traps on the lowest integer over -1.
            result = -a if opcode == DIVIDE else 0
        else:
            result = a // b
            rest = a - result * b
            if rest != 0 and (rest < 0) != (a < 0):  # Python has rounded down; C has not.
                result += 1
                rest -= b
            return result if opcode == DIVIDE else rest
    elif opcode == LESS:
        return a < b
    elif opcode == GREATER:
        return a > b
    elif opcode == AT_LEAST:
        return a >= b
    elif opcode == UNEQUAL:
        return a != b
    else:
        return a & b if opcode == AND else a | b
    if result > INT64_MAX or result < INT64_MIN:  # C has wrapped already.
        return _wrapped(result)
    return result


def _wrapped(number: int) -> int:
    return (number + 0x8000000000000000) % 0x10000000000000000 - 0x8000000000000000


class Core:
    """The whole state of a machine. `pc` is `RETURN` once the program has ended.

    The stack is `tags` and `numbers`. `pending` has an entry for each running list: four times the
    address that started it, plus why. `calls` has the addresses of those that run as words, and
    `loops` the test and body of each `while`. `deciding` is set when a test has just ended.

    The bindings of all pages lie end to end, and `pages` has where each page starts. `visible`
    has each symbol's newest binding, and `hidden` the binding that each one shadows, or -1.
    """

    def __init__(self, code: Code) -> None:
        self.code = code
        self.names = list(code.symbols)
        self.tags = zeros("b", 64)
        self.numbers = zeros("q", 64)
        self.pending = zeros("i", 64)
        self.calls = zeros("i", 64)
        self.loops = zeros("i", 128)
        self.pages = zeros("i", 64)
        self.visible = array("i", [-1]) * len(self.names)
        self.hidden = zeros("i", 64)
        self.bound_symbols = zeros("i", 64)
        self.bound_tags = zeros("b", 64)
        self.bound_numbers = zeros("q", 64)
        self.pc = code.start
        self.steps = 0
        self.depth = 0
        self.running = 0
        self.call_depth = 0
        self.loop_size = 0
        self.page_count = 1
        self.binding_count = 0
        self.deciding = False
        self.marks = AddressMarks(2 * code.size)
        self.watches = bytearray(len(self.names))
        self.stop_depth = -1
        self.watched_slot = -1
        self.read_symbol = -1
        """The watched name that the last run's last step read."""
        self.printing = 0
        """The opcode of the last run's last step, if its output is still to be made."""

    def next_opcode(self) -> int:
        """What the next step does, given the program's own bindings."""
        opcode = self.code.opcodes[self.pc]
        if self.deciding:
            return DECIDE
        if opcode >= SUBTRACT and self.visible[self.code.operands[self.pc]] >= 0:
            return CALL
        return opcode

    def _grow_bindings(self) -> None:
        needed = self.binding_count + 1
        self.hidden = grown(self.hidden, needed, MAX_VALUES)
        self.bound_symbols = grown(self.bound_symbols, needed, MAX_VALUES)
        self.bound_tags = grown(self.bound_tags, needed, MAX_VALUES)
        self.bound_numbers = grown(self.bound_numbers, needed, MAX_VALUES)

    def run(self, count: int) -> bool:
        """Runs up to `count` steps. Returns whether it stopped before a step that faults.

        Every `break` out of the main loop is such a fault, which faults.py puts into words.
        """
        opcodes = self.code.opcodes
        operands = self.code.operands
        successors = self.code.successors
        firsts = self.code.firsts
        tags = self.tags
        numbers = self.numbers
        pending = self.pending
        calls = self.calls
        loops = self.loops
        pages = self.pages
        visible = self.visible
        hidden = self.hidden
        bound_symbols = self.bound_symbols
        bound_tags = self.bound_tags
        bound_numbers = self.bound_numbers
        watches = self.watches
        flags = self.marks.flags
        counts = self.marks.counts
        counting = self.marks.counting
        stop_depth = self.stop_depth
        watched = self.watched_slot
        pc = self.pc
        depth = self.depth
        running = self.running
        call_depth = self.call_depth
        deciding = self.deciding
        room = len(self.tags)
        list_room = len(self.pending)
        self.read_symbol = -1
        self.printing = 0
        done = 0
        stop = count <= 0 or pc < 0

        while not stop:
            opcode = opcodes[pc]
            following = successors[pc]
            top = depth - 1
            written = top  # The lowest slot that the step writes.
            if opcode >= SUBTRACT:
                if deciding:
                    opcode = DECIDE
                elif visible[operands[pc]] >= 0:
                    opcode = CALL

            if opcode <= OPEN_LIST or opcode == DUP or opcode == OVER:
                if depth == room:
                    if depth >= MAX_VALUES:
                        break
                    self.tags = grown(self.tags, depth + 1, MAX_VALUES)
                    self.numbers = grown(self.numbers, depth + 1, MAX_VALUES)
                    tags = self.tags
                    numbers = self.numbers
                    room = len(self.tags)
                if opcode <= OPEN_LIST:
                    tags[depth] = opcode
                    numbers[depth] = operands[pc]
                else:
                    slot = top if opcode == DUP else top - 1
                    if slot < 0:
                        break
                    tags[depth] = tags[slot]
                    numbers[depth] = numbers[slot]
                written = depth
                depth += 1

            elif opcode == CALL or opcode == BRANCH or opcode == WHILE:
                if running == list_room:
                    if running >= MAX_RUNNING_LISTS:
                        break
                    self.pending = grown(self.pending, running + 1, MAX_RUNNING_LISTS)
                    self.calls = grown(self.calls, running + 1, MAX_CALL_DEPTH)
                    pending = self.pending
                    calls = self.calls
                    list_room = len(self.pending)
                if opcode == CALL:
                    symbol = operands[pc]
                    binding = visible[symbol]
                    if binding < 0 or bound_tags[binding] != LIST or call_depth >= MAX_CALL_DEPTH:
                        break
                    if watches[symbol] & ON_READ:
                        self.read_symbol = symbol
                        stop = True
                    calls[call_depth] = pc
                    call_depth += 1
                    pending[running] = 4 * pc + AS_WORD
                    following = firsts[bound_numbers[binding]]
                elif depth < 2 or tags[top] != LIST or tags[top - 1] != LIST:
                    break
                elif opcode == BRANCH:
                    if depth < 3 or tags[top - 2] != BOOLEAN:
                        break
                    pending[running] = 4 * pc + AS_BRANCH
                    following = firsts[numbers[top - numbers[top - 2]]]
                    depth -= 3
                else:
                    if self.loop_size == len(loops):
                        self.loops = grown(self.loops, self.loop_size + 2, 2 * MAX_RUNNING_LISTS)
                        loops = self.loops
                    pending[running] = 4 * pc + AS_TEST
                    following = firsts[numbers[top - 1]]
                    loops[self.loop_size] = following
                    loops[self.loop_size + 1] = firsts[numbers[top]]
                    self.loop_size += 2
                    depth -= 2
                running += 1
                written = depth

            elif opcode == INC or opcode == DEC:
                if depth < 1 or tags[top] != INTEGER:
                    break
                numbers[top] = calculate(ADD, numbers[top], 1 if opcode == INC else -1)

            elif ADD <= opcode <= OR:
                tag = BOOLEAN if opcode >= AND else INTEGER
                if depth < 2 or tags[top] != tag or tags[top - 1] != tag:
                    break
                if (opcode == DIVIDE or opcode == MODULO) and numbers[top] == 0:
                    break
                written = top - 1
                numbers[written] = calculate(opcode, numbers[written], numbers[top])
                if opcode >= LESS or opcode == AT_MOST or opcode == EQUAL:
                    tags[written] = BOOLEAN
                depth = top

            elif opcode == SWAP or opcode == ROT3:
                written = top - 1 if opcode == SWAP else top - 2
                if written < 0:
                    break
                tag = tags[written]
                number = numbers[written]
                if opcode == ROT3:
                    tags[written] = tags[top - 1]
                    numbers[written] = numbers[top - 1]
                tags[top - 1] = tags[top]
                numbers[top - 1] = numbers[top]
                tags[top] = tag
                numbers[top] = number

            elif opcode == DROP:
                if depth < 1:
                    break
                depth = top

            elif opcode == FETCH:
                if depth < 1 or tags[top] != WORD or visible[numbers[top]] < 0:
                    break
                symbol = numbers[top]
                tags[top] = bound_tags[visible[symbol]]
                numbers[top] = bound_numbers[visible[symbol]]
                if watches[symbol] & ON_READ:
                    self.read_symbol = symbol
                    stop = True

            elif opcode == BIND:
                if depth < 2 or tags[top - 1] != WORD:
                    break
                symbol = numbers[top - 1]
                binding = visible[symbol]
                if binding < pages[self.page_count - 1]:
                    binding = self.binding_count
                    if binding == len(hidden):
                        if binding >= MAX_VALUES:
                            break
                        self._grow_bindings()
                        hidden = self.hidden
                        bound_symbols = self.bound_symbols
                        bound_tags = self.bound_tags
                        bound_numbers = self.bound_numbers
                    hidden[binding] = visible[symbol]
                    bound_symbols[binding] = symbol
                    visible[symbol] = binding
                    self.binding_count += 1
                bound_tags[binding] = tags[top]
                bound_numbers[binding] = numbers[top]
                depth -= 2
                stop = watches[symbol] & ON_WRITE != 0

            elif opcode == DECIDE:
                if depth < 1 or tags[top] != BOOLEAN:
                    break
                if numbers[top]:
                    pending[running - 1] = 4 * pc + AS_BODY
                    following = loops[self.loop_size - 1]
                else:
                    running -= 1
                    self.loop_size -= 2
                deciding = False
                depth = top

            elif opcode == NOT:
                if depth < 1 or tags[top] != BOOLEAN:
                    break
                numbers[top] = 1 - numbers[top]

            elif opcode == BEGIN:
                if self.page_count == len(pages):
                    if self.page_count >= MAX_PAGES:
                        break
                    self.pages = grown(self.pages, self.page_count + 1, MAX_PAGES)
                    pages = self.pages
                pages[self.page_count] = self.binding_count
                self.page_count += 1
                written = depth

            elif opcode == END:
                if self.page_count == 1:
                    break
                self.page_count -= 1
                for binding in range(pages[self.page_count], self.binding_count):
                    visible[bound_symbols[binding]] = hidden[binding]
                    if watches[bound_symbols[binding]] & ON_WRITE:
                        stop = True
                self.binding_count = pages[self.page_count]
                written = depth

            elif opcode == SEAL:
                # An open list's items follow from where it starts and how far `pc` has come.
                if depth > 1 and tags[top - 1] == OPEN_LIST:
                    depth = top
                    written = top - 1
                else:
                    tags[top] = LIST

            elif opcode == DSTK or opcode == DENV:
                self.printing = opcode
                stop = True  # The state must stay as it is until it has been printed.

            elif opcode != APPEND:
                break

            if counting:
                counts[pc] += 1
            done += 1
            pc = following
            while pc < 0 and running > 0:
                slot = pending[running - 1] >> 2
                reason = pending[running - 1] & 3
                if reason == AS_TEST:
                    pc = slot
                    deciding = True
                elif reason == AS_BODY:
                    pending[running - 1] = 4 * slot + AS_TEST
                    pc = loops[self.loop_size - 2]
                else:
                    running -= 1
                    pc = successors[slot]
                    if reason == AS_WORD:
                        call_depth -= 1
            if (
                pc < 0
                or done == count
                or flags[pc]
                or call_depth <= stop_depth
                or (watched >= 0 and written <= watched < depth)
            ):
                stop = True

        self.pc = pc
        self.depth = depth
        self.running = running
        self.call_depth = call_depth
        self.deciding = deciding
        self.steps += done
        return not stop
