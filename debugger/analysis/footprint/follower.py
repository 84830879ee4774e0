"""Replays some steps of one thread, and says what they took and what they left."""

from collections.abc import Sequence
from typing import NamedTuple

from ....languages import Cell, Program, Stops, Value
from ....languages.contract.ability_checks import has_two_levels, is_assembly
from ...engine.timeline import Timeline
from ...replies import Work
from .copies import Copies
from .operands import Operand

_MOST_VALUES = 32
_MOST_STORED = 2
_MOST_BYTES_PRINTED = 200
_STEPS_AFTER_A_LATE_READ = 32


class Footprint(NamedTuple):
    """`arguments` were there before the steps, and were used; `results` are what they left. Both
    are stack values, bottom first, or in an assembly language registers and then stack slots, top
    first. `stored` are the last few variables, or else memory cells, that were written."""

    arguments: Sequence[Operand] = ()
    results: Sequence[Operand] = ()
    stored: Sequence[Operand] = ()
    printed: str = ""


class Follower:
    """It sets out from the present step."""

    def __init__(self, program: Program, timeline: Timeline, thread: int) -> None:
        self._program, self._timeline, self._thread = program, timeline, thread
        self._machine = machine = timeline.machine
        self._is_assembly = is_assembly(program, machine)
        self._depth = machine.stack_depth(thread)
        self._has_stack = self._depth > 0
        self._slots = self._top(_MOST_VALUES)
        cells = machine.data_registers() if self._is_assembly else ()
        self._registers = {cell: machine.read(cell) for cell in cells}
        self._copies = Copies(cells)
        self._links: set[Cell] = set()
        self._output_from = machine.host.output_length
        self._printed = b""
        self._has_skipped = False
        self._read_late: set[Cell] = set()
        self._end = 0
        self._found: Footprint | None = None

    def follow(self, end: int, most_steps: int) -> Work[Footprint]:
        """To step `end`. After `most_steps` it runs at full speed, and compares the outcome."""
        timeline, start = self._timeline, self._timeline.step
        self._end, careful_until = end, start + most_steps
        while timeline.step < end:
            if timeline.step < careful_until:
                self._step()
                if timeline.step == start + 1 < end:
                    self._links.update(self._copies.holds)  # Such as a call's return address.
            elif self._skip():
                yield from timeline.seek(timeline.step - 1)
                careful_until = timeline.step + _STEPS_AFTER_A_LATE_READ
            yield
        return self._found or self._footprint()

    def _step(self) -> None:
        machine, timeline = self._machine, self._timeline
        position, length = machine.position(), machine.host.output_length
        is_own = position is not None and position.thread == self._thread
        if is_own and (effect := machine.effect()):
            self._copies.take_in(effect)
        self._has_stack = self._has_stack or machine.stack_depth(self._thread) > 0

        def arrive() -> None:
            if is_own and machine.host.output_length > length:
                self._printed = (self._printed + machine.host.output(length))[:_MOST_BYTES_PRINTED]
            self._arrive()

        timeline.advance(timeline.step + 1, on_arrival=arrive)

    def _skip(self) -> bool:
        """Returns whether its last step is the first to read a register or a stack slot."""
        timeline, copies, self._has_skipped = self._timeline, self._copies, True
        first = {**self._registers, **self._slots} if self._is_assembly else {}
        untouched = frozenset(first.keys() - copies.holds - copies.used - self._read_late)
        timeline.advance(self._end, Stops(reads=untouched), on_arrival=self._arrive)
        read = timeline.reads & untouched
        self._read_late |= read
        if not read:
            return False
        with timeline.excursion(to=timeline.step - 1):  # It may have been written unseen.
            return any(_same(self._machine.read(cell), first[cell]) for cell in read)

    def _arrive(self) -> None:
        """What the user then edits is no result."""
        if self._timeline.step == self._end:
            self._found = self._footprint()

    def _top(self, count: int) -> dict[Cell, Value | None]:
        """Top first."""
        machine, thread = self._machine, self._thread
        values = enumerate(machine.stack(thread, 0, min(count, _MOST_VALUES)))
        return {machine.stack_cell(thread, index): value for index, value in values}

    def _footprint(self) -> Footprint:
        program, machine = self._program, self._machine
        arguments, results = self._in_registers() if self._is_assembly else self._on_the_stack()
        variables = [one for one in self._copies.holds if one.kind == "variable"]
        cells = variables or [one for one in self._copies.holds if one.kind == "memory"]
        stored = [Operand.at(one, program, machine) for one in cells[-_MOST_STORED:]]
        if self._has_skipped and machine.thread_count() == 1:
            self._printed = machine.host.output(self._output_from)[:_MOST_BYTES_PRINTED]
        printed = self._printed.decode(errors="replace")
        return Footprint(
            arguments, results, () if has_two_levels(program, machine) else stored, printed
        )

    def _differs(self, cell: Cell, first: Value | None) -> bool:
        if self._has_skipped:
            return not _same(self._machine.read(cell), first)
        return self._copies.has_changed(cell)

    def _on_the_stack(self) -> tuple[list[Operand], list[Operand]]:
        """As a stack effect has them: all from the deepest value that was touched."""
        copies, depth = self._copies, self._machine.stack_depth(self._thread)
        now = self._top(_MOST_VALUES) if self._has_skipped else {}
        touched = (
            count
            for count, (cell, first) in enumerate(self._slots.items(), 1)
            if cell in copies.used or cell in copies.holds or not _same(now.get(cell, first), first)
        )
        taken = max(0, self._depth - depth, *touched)
        arguments = list(self._slots.values())[:taken]
        results = list(self._top(depth - self._depth + taken).values())
        return _unnamed(arguments[::-1]), _unnamed(results[::-1])

    def _in_registers(self) -> tuple[list[Operand], list[Operand]]:
        machine, copies = self._machine, self._copies
        left_out = self._links | {machine.stack_pointer if self._has_stack else None}
        registers = {cell: one for cell, one in self._registers.items() if cell not in left_out}
        changed = [cell for cell, first in registers.items() if self._differs(cell, first)]
        slots = self._top(_MOST_VALUES)
        new = machine.stack_depth(self._thread) - self._depth
        pushed = [
            cell
            for index, cell in enumerate(slots)
            if index < new or (cell in self._slots and self._differs(cell, self._slots[cell]))
        ]
        used = copies.used
        if not self._has_skipped:  # Or else, what was saved may have been restored unseen.
            used = used | copies.left_in_memory() | set(map(copies.first_cell, changed + pushed))
        arguments = [Operand(str(cell.key), one) for cell, one in registers.items() if cell in used]
        arguments += _unnamed([one for cell, one in self._slots.items() if cell in used])
        results = [Operand.at(cell, self._program, machine) for cell in changed]
        return arguments, results + _unnamed([slots[cell] for cell in pushed])


def _same(one: Value | None, other: Value | None) -> bool:
    return (one and one.text) == (other and other.text)


def _unnamed(values: Sequence[Value | None]) -> list[Operand]:
    return [Operand("", value) for value in values]
