"""A program with its words expanded: one run of instructions for each thread."""

from array import array
from bisect import bisect_right

from ..contract.diagnostics import quoted, suggest
from ..contract.limits import MAX_INSTRUCTIONS, MAX_THREADS
from ..contract.views import Frame
from ..toolkit.buffers import zeros
from . import opcodes as op
from .bodies import Body, Instruction, Mistakes, Use


class Code:
    """Raises `LoadError` if there are `mistakes`, or it finds any.

    By address: `operands` holds a literal, a variable's slot or where a jump lands; `depths` counts
    the words that the instruction is inside, and `floors` those of them that began before it.
    By thread: `starts` holds the first address, and `variables` the slots by name.
    """

    def __init__(self, threads: list[Body], mistakes: Mistakes) -> None:
        self.threads = threads
        self.instructions: list[Instruction] = []
        self.depths = array("i")
        self.floors = array("i")
        self.starts = array("q")
        self.variables: list[dict[str, int]] = []
        self.slot_count = 0
        _check_size(threads, mistakes)
        expanded: dict[Body, tuple[int, int]] = {}
        for thread in threads:
            self._expand(thread, expanded)
        self.opcodes = bytearray(instruction.opcode for instruction in self.instructions)
        self.operands = zeros("q", len(self.opcodes))
        for number in range(len(threads)):
            self._link(number, mistakes)
        mistakes.raise_any()

    def addresses(self, thread: int) -> range:
        return range(self.starts[thread], self.starts[thread] + self.threads[thread].size)

    def thread_at(self, address: int) -> int:
        return bisect_right(self.starts, address) - 1

    def frames(self, address: int) -> list[Frame]:
        """The thread and the words that an instruction is inside, outermost first."""
        thread = self.thread_at(address)
        body, start = self.threads[thread], self.starts[thread]
        frames: list[Frame] = []
        while True:
            index = bisect_right(body.offsets, address - start) - 1
            item = body.items[index]
            start += body.offsets[index]
            frames.append(Frame(body.name, item.span, start))
            if not isinstance(item, Use):
                return frames
            body = item.word

    def _expand(self, thread: Body, expanded: dict[Body, tuple[int, int]]) -> None:
        """A word is walked once. `expanded` has the address and depth to copy it from after."""
        instructions, depths, floors = self.instructions, self.depths, self.floors
        self.starts.append(len(instructions))
        walks = [iter([*thread.items, Instruction(op.END, "]", thread.span)])]
        floor = 0
        while walks:
            item, depth = next(walks[-1], None), len(walks) - 1
            if item is None:
                walks.pop()
                floor = depth - 1
            elif isinstance(item, Instruction):
                instructions.append(item)
                depths.append(depth)
                floors.append(floor)
                floor = depth
            elif item.word in expanded:
                start, first_depth = expanded[item.word]
                end, deeper = start + item.word.size, depth - first_depth
                instructions += instructions[start:end]
                depths.extend([old + deeper for old in depths[start:end]])
                floors.extend([floor, *(old + deeper for old in floors[start + 1 : end])])
                floor = depth
            else:
                expanded[item.word] = len(instructions), depth
                walks.append(iter(item.word.items))

    def _link(self, thread: int, mistakes: Mistakes) -> None:
        operands = self.operands
        slots: dict[str, int] = {}
        stored: set[str] = set()
        fetches: dict[str, Instruction] = {}
        last_if = last_do = 0
        for address in self.addresses(thread):
            opcode, text, _, value = instruction = self.instructions[address]
            if opcode == op.PUSH:
                operands[address] = value
            elif opcode in (op.STORE, op.FETCH):
                operands[address] = slots.setdefault(text[1:], self.slot_count + len(slots))
                if opcode == op.STORE:
                    stored.add(text[1:])
                else:
                    fetches.setdefault(text[1:], instruction)
            elif opcode == op.BRANCH:
                last_if = address
            elif opcode == op.THEN:
                operands[last_if] = address
            elif opcode == op.DO:
                last_do = address
            elif opcode == op.LOOP:
                operands[last_do], operands[address] = address + 1, last_do + 1
        self.variables.append(slots)
        self.slot_count += len(slots)
        for name, fetch in fetches.items():
            if name not in stored:
                owner = quoted(self.threads[thread].name)
                message = f"{quoted(fetch.text)} has no {quoted('~' + name)} in the thread {owner}"
                advice = suggest(fetch.text, sorted("@" + known for known in stored))
                mistakes.add(message, fetch.span, advice or "each thread has its own variables")


def _check_size(threads: list[Body], mistakes: Mistakes) -> None:
    if len(threads) > MAX_THREADS:
        message = f"this thread passes the limit of {MAX_THREADS:,} threads"
        mistakes.add(message, threads[MAX_THREADS].span)
        mistakes.raise_any()
    room = MAX_INSTRUCTIONS
    for thread in threads:
        if thread.size > room:
            message = (
                f"with its words expanded, the program passes the limit of {MAX_INSTRUCTIONS:,}"
            )
            item = thread.items[bisect_right(thread.offsets, room) - 1]
            mistakes.add(f"{message} instructions here", item.span, "repeat with `do ... loop`")
            mistakes.raise_any()
        room -= thread.size
