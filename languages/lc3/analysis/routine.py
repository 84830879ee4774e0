"""Follows every path from one entry, passing over calls by what their routines are known to do."""

from collections.abc import Callable, Generator, Iterator
from heapq import heappop, heappush
from typing import NamedTuple

from .. import architecture as lc3
from . import code as op
from .code import Code, Instruction
from .instructions import after, cell_of, flags_of, used
from .state import ANY_FLAGS, STACK_POINTER, UNKNOWN, ZERO, Cell, State, Value, link

_STEPS_PER_YIELD = 50
# Recursion would otherwise go on finding deeper cells.
_STACK_CELLS_KEPT = range(-3, 16)


class Summary(NamedTuple):
    """As masks: the registers that it `reads` on some path, and those of them that it computes
    with where no path has set them. It returns in the state `exit`, if ever."""

    reads: int = 0
    needs: int = 0
    exit: State | None = None
    is_understood: bool = True


NOT_UNDERSTOOD = Summary(0, 0, State((UNKNOWN,) * 8), is_understood=False)


class Routine:
    """By address: the `states` before each instruction, the `edges` from it, and the entry that
    it `calls`. `strays` are edges to where there is no instruction, and `exits` the instructions
    at which it may return, halt or be lost track of."""

    def __init__(self, code: Code, entry: int, summary_of: Callable[[int], Summary]) -> None:
        self.entry = entry
        self.states: dict[int, State] = {entry: State()}
        self.edges: dict[int, set[int]] = {}
        self.calls: dict[int, int] = {}
        self.strays: dict[tuple[int, int], None] = {}
        self.exits: set[int] = set()
        self.is_understood = True
        self.jumps_anywhere = False
        self.summary = Summary()
        self._code, self._summary_of = code, summary_of
        self._pending = [entry]
        self._unlikely: dict[int, State] = {}
        self._only_ways_out: set[int] = set()

    def run(self) -> Generator[None]:
        steps = 0
        while self._pending or self._take_unlikely_edges():
            address = heappop(self._pending)
            if self._pending and self._pending[0] == address:
                continue
            for target, state in self._leave(address, self.states[address]):
                self._arrive(address, target, state)
            if (steps := steps + 1) % _STEPS_PER_YIELD == 0:
                yield
        yield from self._summarise()

    def _arrive(self, source: int, address: int, state: State) -> None:
        if address not in self._code.instructions:
            if self._code.is_stray(address):
                self.strays[source, address] = None
            else:
                self.jumps_anywhere = True
            self._lose_track(source)
            return
        self.edges.setdefault(source, set()).add(address)
        old = self.states.get(address)
        if (new := old.joined(state) if old else state) != old:
            self.states[address] = new
            heappush(self._pending, address)

    def _lose_track(self, address: int) -> None:
        self.exits.add(address)
        self.is_understood = False

    def _leave(self, address: int, state: State) -> Iterator[tuple[int, State]]:
        one = self._code.instructions[address]
        if address in self._code.stored:  # It may be any instruction by the time it runs.
            self.jumps_anywhere = True
            yield from self._call(address, state, NOT_UNDERSTOOD, links=False)
        elif one.opcode == op.BR:
            yield from self._branch(address, one, state)
        elif one.opcode == op.TRAP:
            yield from self._trap(address, one.number, state)
        elif one.opcode == op.RTI or self._returns(address, state):
            self.exits.add(address)
        elif one.opcode in (op.JSR, op.JMP):
            yield from self._jump(address, one, state)
        elif one.opcode == op.STI and self._code.layout.memory[one.number] == lc3.MCR:
            self.exits.add(address)
            yield from self._go_on(address, state, is_sure=False)
        else:
            yield address + 1, after(one, state, self._code)

    def _returns(self, address: int, state: State) -> bool:
        one = self._code.instructions[address]
        if one.opcode != op.JMP or one.base is None:
            return False
        target = state.registers[one.base]
        return target.register == 7 or (one.base == 7 and self._address_in(target) is None)

    def _address_in(self, value: Value) -> int | None:
        """That of an instruction, if the value is known to be one."""
        address, cell = value.constant, value.loaded_from
        if cell and cell.base == ZERO and self._code.is_fixed_data(cell.offset & 0xFFFF):
            address = self._code.layout.memory[cell.offset & 0xFFFF]
        return address if address in self._code.instructions else None

    def _jump(self, address: int, one: Instruction, state: State) -> Iterator[tuple[int, State]]:
        target = one.number if one.base is None else self._address_in(state.registers[one.base])
        self.jumps_anywhere |= target is None
        if one.opcode == op.JSR and target is not None and target in self._code.instructions:
            self.calls[address] = target
            yield from self._call(address, state, self._summary_of(target), links=True)
        elif one.opcode == op.JSR:
            if target is not None and self._code.is_stray(target):
                self.strays[address, target] = None
            yield from self._call(address, state, NOT_UNDERSTOOD, links=True)
        elif target is None:
            self._lose_track(address)
        else:
            yield target, state

    def _call(
        self, address: int, state: State, summary: Summary, *, links: bool
    ) -> Iterator[tuple[int, State]]:
        self.is_understood &= summary.is_understood
        if not summary.exit:
            self.exits.add(address)
            return
        back = summary.exit.registers[7]
        state = state.with_register(7, link(address)).after(summary.exit)
        state = state.with_register(7, link(address) if links else UNKNOWN)
        # A routine may return past words that hold its arguments.
        if back.register != 7 and back.depends >> 7 & 1 and back.link is None:
            self.jumps_anywhere = True
            self._lose_track(address)
        else:
            yield from self._go_on(
                address, state, is_sure=summary.is_understood and back.register == 7
            )

    def _go_on(self, address: int, state: State, *, is_sure: bool) -> Iterator[tuple[int, State]]:
        """Unless it `is_sure` to, it is not taken to run on into anything but its own code."""
        if is_sure or not self._is_boundary(address + 1):
            yield address + 1, state
        else:
            self._lose_track(address)

    def _is_boundary(self, address: int) -> bool:
        return address not in self._code.instructions or address in self._code.called

    def _trap(self, address: int, vector: int, state: State) -> Iterator[tuple[int, State]]:
        links = self._code.traps_change_r7
        if vector == lc3.HALT:
            self.exits.add(address)
        elif lc3.GETC <= vector < lc3.HALT:
            state = state.with_register(0, UNKNOWN) if vector in (lc3.GETC, lc3.IN) else state
            state = state.with_register(7, link(address)) if links else state
            yield address + 1, State(state.registers, state.memory)
        else:
            yield from self._call(address, state, NOT_UNDERSTOOD, links=links)

    def _branch(self, address: int, one: Instruction, state: State) -> Iterator[tuple[int, State]]:
        if taken := state.flags & one.register:
            yield one.number, state._replace(flags=taken)
        if others := state.flags & (ANY_FLAGS ^ one.register):
            state = state._replace(flags=others)
            if taken and self._is_boundary(address + 1) and address not in self._only_ways_out:
                self._unlikely[address] = state
            else:
                yield address + 1, state

    def _take_unlikely_edges(self) -> bool:
        """A branch just before data or a subroutine is taken to be always taken, for a reason that
        the program's values give, unless the routine could then never end."""
        while self._unlikely and not self._pending:
            address, state = self._unlikely.popitem()
            is_meant = self.states[address].flags != ANY_FLAGS or self._tests_a_constant(address)
            if not is_meant and self.exits.isdisjoint(self.reached_from(address)):
                self._only_ways_out.add(address)
                self._arrive(address, address + 1, state)
            elif address + 1 in self._code.instructions and address + 1 not in self.states:
                self.is_understood = False
        return bool(self._pending)

    def _tests_a_constant(self, branch: int) -> bool:
        """One that is loaded just before it, and that makes it branch."""
        code, load = self._code, self._code.instructions.get(branch - 1)
        if not (load and load.opcode == op.LD and code.is_fixed_data(load.number)):
            return False
        return bool(flags_of(code.layout.memory[load.number]) & code.instructions[branch].register)

    def reached_from(self, start: int) -> set[int]:
        reached, pending = {start}, [start]
        while pending:
            new = self.edges.get(pending.pop(), set()) - reached
            reached |= new
            pending += new
        return reached

    @property
    def returns(self) -> dict[int, State]:
        return {
            at: self.states[at] for at in sorted(self.exits) if self._returns(at, self.states[at])
        }

    @property
    def restores(self) -> bool:
        """Whether it returns with a register loaded back as it was, as only a subroutine would."""
        exit, instructions = self.summary.exit, map(self._code.instructions.get, self.states)
        loaded = {one.register for one in instructions if one and one.opcode in (op.LD, op.LDR)}
        return exit is not None and any(map(exit.keeps, loaded))

    def needs_at(self, address: int) -> int:
        """The registers that are computed with there, which no path has set."""
        state, needs = self.states[address], 0
        for value in used(self._code.instructions[address], state):
            needs |= value.unset
        if address in self.calls:
            needs |= state.mask(self._summary_of(self.calls[address]).needs, "unset")
        return needs & 0x7F

    def _summarise(self) -> Generator[None]:
        reads = needs = 0
        loaded: set[Cell | None] = set()
        stored: list[tuple[Cell | None, Value]] = []
        for count, (address, state) in enumerate(self.states.items(), 1):
            one = self._code.instructions[address]
            needs |= self.needs_at(address)
            for value in used(one, state):
                reads |= value.copies
            if address in self.calls:
                reads |= state.mask(self._summary_of(self.calls[address]).reads, "copies")
            elif one.opcode in (op.LD, op.LDR, op.LDI):
                loaded.add(cell_of(one, state, self._code))
            elif one.opcode in (op.ST, op.STR, op.STI):
                stored.append((cell_of(one, state, self._code), state.registers[one.register]))
            if count % _STEPS_PER_YIELD == 0:
                yield
        for cell, value in stored:  # What is stored only to be restored is not read.
            reads |= 0 if cell and cell in loaded else value.copies
        exit = self._exit()
        for number, value in enumerate(exit.registers[:7] if exit else ()):
            reads |= value.copies & ~(1 << number)
        self.summary = Summary(reads & 0x7F, needs, exit, self.is_understood)

    def _exit(self) -> State | None:
        exit: State | None = None
        for address in sorted(self.exits):
            state, one = self.states[address], self._code.instructions[address]
            if self._returns(address, state):
                state = state.with_register(7, state.registers[one.base or 0])
            elif one.opcode == op.TRAP and one.number == lc3.HALT:
                continue
            elif one.opcode != op.RTI:
                if address in self.calls and not self._summary_of(self.calls[address]).exit:
                    continue
                state = State((UNKNOWN,) * 8, state.memory)
            exit = exit.joined(state) if exit else state
        return exit and State(exit.registers, dict(filter(_is_kept, exit.memory.items())))


def _is_kept(item: tuple[Cell, Value]) -> bool:
    cell = item[0]
    return cell.base == ZERO or (cell.base == STACK_POINTER and cell.offset in _STACK_CELLS_KEPT)
