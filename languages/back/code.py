"""A program with its words expanded: one run of instructions for each thread or snippet."""

from array import array
from bisect import bisect_right
from collections.abc import Collection, Sequence
from operator import itemgetter

from ..contract.diagnostics import LoadError, quoted, suggest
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

    Typed code lies from `typed_start` on. The variables that it makes have their `typed_slots`, by
    thread and name, even once it is taken back.
    """

    def __init__(self, threads: list[Body], mistakes: Mistakes) -> None:
        self.threads = threads
        self.instructions: list[Instruction] = []
        self.depths = array("i")
        self.floors = array("i")
        self.starts = array("q")
        self.variables: list[dict[str, int]] = []
        self.slot_count = 0
        self.typed_slots: dict[tuple[int, str], int] = {}
        self._typed: list[tuple[int, Body, int]] = []
        """The first address, the body and the thread of each snippet."""
        _check_size(threads, MAX_INSTRUCTIONS, mistakes)
        expanded: dict[Body, tuple[int, int]] = {}
        for thread in threads:
            self.starts.append(len(self.instructions))
            self._expand(thread, expanded)
        self.typed_start = len(self.instructions)
        self.opcodes = bytearray(instruction.opcode for instruction in self.instructions)
        self.operands = zeros("q", len(self.opcodes))
        for number in range(len(threads)):
            addresses = self.addresses(number)
            names = self._variables_in(addresses, number, (), mistakes)
            self.variables.append({name: slot for slot, name in enumerate(names, self.slot_count)})
            self.slot_count += len(names)
            self._link(addresses, number)
        mistakes.raise_any()

    def add_typed(
        self, body: Body, thread: int, known: Collection[str], room: int, mistakes: Mistakes
    ) -> tuple[int, list[str]]:
        """Returns its first address, and the variables that it adds to those `known`. It may have
        `room` instructions. The tables that cores hold stay as they are."""
        _check_size([body], room, mistakes)
        start, self.floors = len(self.instructions), self.floors[:]
        self._expand(body, {})
        addresses = range(start, start + body.size)
        try:
            names = self._variables_in(addresses, thread, known, mistakes)
            mistakes.raise_any()
        except LoadError:
            del self.instructions[start:], self.depths[start:], self.floors[start:]
            raise
        for name in names:
            if self.slot(thread, name) is None:
                self.typed_slots[thread, name] = self.slot_count
                self.slot_count += 1
        self._typed.append((start, body, thread))
        self._cover_instructions()
        self._link(addresses, thread)
        return start, names

    def add_placeholders(self, words: Sequence[Body]) -> dict[Body, int]:
        """An address for each word, where no thread ever stands."""
        start, nothing = len(self.instructions), zeros("i", len(words))
        self.instructions += self.instructions[-1:] * len(words)  # An `END`.
        self.depths += nothing
        self.floors = self.floors + nothing
        self._cover_instructions()
        return {word: address for address, word in enumerate(words, start)}

    def slot(self, thread: int, name: str) -> int | None:
        return self.variables[thread].get(name, self.typed_slots.get((thread, name)))

    def addresses(self, thread: int) -> range:
        return range(self.starts[thread], self.starts[thread] + self.threads[thread].size)

    def thread_at(self, address: int) -> int:
        return self._run_at(address)[2]

    def frames(self, address: int) -> list[Frame]:
        """The thread or snippet and the words that an instruction is inside, outermost first."""
        start, body, _ = self._run_at(address)
        frames: list[Frame] = []
        while True:
            index = bisect_right(body.offsets, address - start) - 1
            item = body.items[index]
            start += body.offsets[index]
            frames.append(Frame(body.name, item.span, start))
            if not isinstance(item, Use):
                return frames
            body = item.word

    def _run_at(self, address: int) -> tuple[int, Body, int]:
        if address >= self.typed_start:
            return self._typed[bisect_right(self._typed, address, key=itemgetter(0)) - 1]
        thread = bisect_right(self.starts, address) - 1
        return self.starts[thread], self.threads[thread], thread

    def _cover_instructions(self) -> None:
        added = bytes(one.opcode for one in self.instructions[len(self.opcodes) :])
        self.opcodes, self.operands = self.opcodes + added, self.operands + zeros("q", len(added))

    def _expand(self, thread: Body, expanded: dict[Body, tuple[int, int]]) -> None:
        """A word is walked once. `expanded` has the address and depth to copy it from after."""
        instructions, depths, floors = self.instructions, self.depths, self.floors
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

    def _variables_in(
        self, addresses: range, thread: int, known: Collection[str], mistakes: Mistakes
    ) -> list[str]:
        """Those that are not `known`, in order of first use. Each must be stored somewhere."""
        first_uses: dict[str, Instruction] = {}
        stored: set[str] = set()
        for instruction in self.instructions[addresses.start : addresses.stop]:
            if instruction.opcode in (op.STORE, op.FETCH):
                first_uses.setdefault(instruction.text[1:], instruction)
                if instruction.opcode == op.STORE:
                    stored.add(instruction.text[1:])
        names = [name for name in first_uses if name not in known]
        for name in names:
            if name not in stored:
                fetch, owner = first_uses[name], quoted(self.threads[thread].name)
                message = f"{quoted(fetch.text)} has no {quoted('~' + name)} in the thread {owner}"
                advice = suggest(fetch.text, sorted("@" + other for other in (*stored, *known)))
                mistakes.add(message, fetch.span, advice or "each thread has its own variables")
        return names

    def _link(self, addresses: range, thread: int) -> None:
        operands, slots = self.operands, self.variables[thread]
        last_if = last_do = 0
        for address in addresses:
            opcode, text, _, value = self.instructions[address]
            if opcode == op.PUSH:
                operands[address] = value
            elif opcode in (op.STORE, op.FETCH):
                name = text[1:]
                operands[address] = slots[name] if name in slots else self.typed_slots[thread, name]
            elif opcode == op.BRANCH:
                last_if = address
            elif opcode == op.THEN:
                operands[last_if] = address
            elif opcode == op.DO:
                last_do = address
            elif opcode == op.LOOP:
                operands[last_do], operands[address] = address + 1, last_do + 1


def _check_size(threads: list[Body], room: int, mistakes: Mistakes) -> None:
    if len(threads) > MAX_THREADS:
        message = f"this thread passes the limit of {MAX_THREADS:,} threads"
        mistakes.add(message, threads[MAX_THREADS].span)
        mistakes.raise_any()
    for thread in threads:
        if thread.size > room:
            message = (
                f"with its words expanded, the program passes the limit of {MAX_INSTRUCTIONS:,}"
            )
            item = thread.items[bisect_right(thread.offsets, room) - 1]
            mistakes.add(f"{message} instructions here", item.span, "repeat with `do ... loop`")
            mistakes.raise_any()
        room -= thread.size
