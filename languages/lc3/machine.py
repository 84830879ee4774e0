"""A running LC-3 program."""

from collections.abc import Sequence

from ..contract.diagnostics import Diagnostic
from ..contract.host import Host
from ..contract.machine import Snapshot, Status, Stops
from ..contract.pages import InUse
from ..contract.views import (
    Cell,
    Effect,
    Frame,
    MemoryRow,
    Position,
    Region,
    StackFrame,
    Value,
    Variable,
)
from ..toolkit.address_marks import single_thread_depth
from ..toolkit.compiled_machine import CompiledMachine
from . import architecture as lc3
from . import calls, cells
from .core import STATE, Core
from .layout import Layout

_STATUSES = {lc3.READY: Status.READY, lc3.POLLING: Status.POLLING, lc3.WAITING: Status.INPUT}
_SHOWN_REGISTERS = (*cells.REGISTERS[:8], cells.PC, cells.PSR, cells.NZP)
_NEAR_THE_PC = 32


class Lc3Machine(CompiledMachine[Core]):
    """The modules that put things into words are imported late: most runs never need them."""

    numbers = STATE
    snapshot_size = 1024
    replays_input = True
    stack_pointer = cells.REGISTERS[6]

    def __init__(self, layout: Layout, edition: int, host: Host) -> None:
        super().__init__(host, Core(layout.memory, layout.flags, layout.start, edition, host))
        self.layout = layout
        self._watched: list[int] = []
        if fill := layout.fill:
            self.core.nzp = fill.nzp
            for number, word in enumerate(fill.registers):
                if self.core.unset >> number & 1:
                    self.core.registers[number] = word

    def arm(self, stops: Stops) -> None:
        super().arm(stops)
        core = self.core
        core.decoder.forget()
        core.stop_depth = single_thread_depth(stops)
        while self._watched:
            core.watches[self._watched.pop()] = 0
        writes = set(stops.writes)
        if cells.PSR in writes or cells.memory_cell(lc3.PSR_ADDRESS) in writes:
            writes |= {cells.PSR, cells.NZP}
        core.watched_registers = 0
        for watched, flag, shift in ((stops.reads, 1, 0), (writes, 2, 16)):
            for cell in watched:
                if (address := cells.address_of(cell)) is not None:
                    core.watches[address] |= flag
                    self._watched.append(address)
                elif cell in cells.BITS:
                    core.watched_registers |= 1 << cells.BITS[cell] + shift
        # The loop does not follow these, so any step may write them.
        unfollowed = cells.PC in writes or any(cell.kind == "internal" for cell in writes)
        core.stops_at_every_step = unfollowed

    def run(self, count: int) -> Status:
        self.core.run(min(count, 2**62))
        self._warn_of_mistakes()
        return self._finish_run()

    def _warn_of_mistakes(self) -> None:
        if self.core.mistakes:
            from .mistakes import warning

            layout = self._layout_for_messages()
            for kind, pc, *details in self.core.mistakes:
                self._warn_of_mistake(warning(layout, kind, pc, *details), kind, pc)

    def _warn_of_mistake(self, warning: Diagnostic, kind: int, pc: int) -> None:
        self.host.warn(warning, f"lc3 {kind}")

    def _layout_for_messages(self) -> Layout:
        return self.layout

    def _finish_run(self) -> Status:
        core = self.core
        core.mistakes.clear()
        if core.output:
            self.host.write(bytes(core.output))
            core.output.clear()
        return Status.EXIT if core.halted else _STATUSES.get(core.status, Status.FAULT)

    def fault(self) -> Diagnostic:
        from .faults import fault

        return fault(self.core, self._layout_for_messages(), self.core.status)

    def watched_reads(self) -> frozenset[Cell]:
        core = self.core
        if not self.stops.reads:
            return frozenset()
        registers = (cell for cell, bit in cells.BITS.items() if core.touched >> bit & 1)
        addresses = {core.first_read, core.second_read} - {-1}
        return self.stops.reads & {*registers, *map(cells.memory_cell, addresses)}

    def buffers(self) -> list[InUse]:
        core = self.core
        whole = [(core.memory, None), (core.flags, None), (core.registers, None)]
        return [*whole, (core.frames, (core.depth + 1) * lc3.FRAME_SIZE)]

    def restore(self, snapshot: Snapshot) -> None:
        self.core.count_frames(-1)
        super().restore(snapshot)
        self.core.count_frames(1)
        self.core.forget_mistakes()
        self.core.decoder.forget()

    def position(self) -> Position | None:
        core = self.core
        if core.halted:
            return None
        address = lc3.INTERRUPT_ENTRY if core.latched else core.pc
        return Position(0, address, core.depth, not core.flags[core.pc] & lc3.BUNDLED)

    def frames(self, thread: int, limit: int) -> Sequence[Frame]:
        core = self.core
        if core.halted:
            return []
        frames: list[Frame] = []
        address = core.pc
        for level in range(core.depth, max(core.depth - limit, -1), -1):
            name = calls.frame_name(core, self.layout, level)
            frames.append(Frame(name, self.layout.spans.get(address), address))
            address = core.frames[level * lc3.FRAME_SIZE + lc3.SITE]
        return frames

    def call_depth(self, thread: int) -> int:
        return self.core.depth

    def stack_depth(self, thread: int) -> int:
        return max(min(self.core.stack_base, lc3.DEVICES) - self.core.registers[6], 0)

    def stack(self, thread: int, start: int, count: int) -> Sequence[Value]:
        top = self.core.registers[6]
        end = top + min(start + count, self.stack_depth(thread))
        return cells.words_at(self.core, self.layout, range(top + start, end))

    def stack_frames(self, thread: int, start: int, count: int) -> Sequence[StackFrame]:
        core = self.core
        found: list[StackFrame] = []
        if core.depth and not core.halted:
            for level, indexes in calls.stack_frames(core, self.stack_depth(thread)):
                if indexes.start >= start + count:
                    break
                if indexes.stop > start:
                    found.append(StackFrame(calls.frame_name(core, self.layout, level), indexes))
        return found

    def stack_cell(self, thread: int, index: int) -> Cell:
        return cells.memory_cell(self.core.registers[6] + index)

    def replace_stack(self, thread: int, values: Sequence[int]) -> None:
        cells.replace_stack(self.core, values)

    def registers(self) -> Sequence[Variable]:
        values = ((cell, self.read(cell)) for cell in _SHOWN_REGISTERS)
        return [Variable(str(cell.key), value, cell) for cell, value in values if value]

    def regions(self) -> Sequence[Region]:
        return self.layout.regions

    def memory(self, address: int, count: int) -> Sequence[MemoryRow]:
        from .disassembler import disassemble

        core, layout = self.core, self.layout
        rows: list[MemoryRow] = []
        addresses = range(max(address, 0), min(address + count, lc3.MEMORY_SIZE))
        for at, value in zip(addresses, cells.words_at(core, layout, addresses), strict=True):
            text = ""
            if at == core.pc or not self._is_data(at):
                text = disassemble(core.peek(at), at, layout.names)
            rows.append(MemoryRow(at, value, layout.names.get(at, ""), text, layout.spans.get(at)))
        return rows

    def _is_data(self, address: int) -> bool:
        """What the program stored where nothing was loaded is data, unless it is running there."""
        core, loaded = self.core, self.layout.flags[address]
        if loaded & lc3.DATA or core.flags[address] & lc3.ABSENT:
            return True
        return bool(loaded & lc3.ABSENT) and abs(address - core.pc) > _NEAR_THE_PC

    def parts_of(self, cell: Cell) -> Sequence[Cell]:
        return cells.PARTS.get(cell, ())

    def shows_input(self, cell: Cell) -> bool:
        return cell in cells.KEYBOARD

    def cell_named(self, name: str, thread: int) -> Cell | None:
        cell = Cell("register", name.upper())
        return cell if cell in cells.BITS else None

    def probe_key(self, cell: Cell) -> int | None:
        return cells.BITS.get(cell)

    def read(self, cell: Cell) -> Value | None:
        return cells.read(self.core, self.layout, cell)

    def effect(self) -> Effect | None:
        from .effects import NextStep

        return None if self.core.halted else NextStep(self.core, self.layout).effect()

    def write(self, cell: Cell, value: int) -> None:
        cells.write(self.core, cell, value)
