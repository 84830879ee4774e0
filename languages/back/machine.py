"""A running Back program."""

from array import array
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from ..contract.diagnostics import Diagnostic
from ..contract.host import Host
from ..contract.limits import INT64_MAX, MAX_VALUES
from ..contract.machine import ANY_DEPTH, EditError, Snapshot, Status, Stops
from ..contract.pages import InUse
from ..contract.source import Span
from ..contract.typed_code import Snippet
from ..contract.views import (
    Cell,
    Effect,
    Frame,
    MemoryRow,
    Position,
    Region,
    Scope,
    Thread,
    Value,
    Variable,
)
from ..toolkit.address_marks import watched_slot
from ..toolkit.buffers import zeros
from ..toolkit.compiled_machine import CompiledMachine, Suspended
from ..toolkit.integers import integer_value, require_fit
from . import faults, heap_views
from . import opcodes as op
from .bytecode import listing_span
from .code import Code
from .core import Core
from .effects import next_effect
from .layout import HEAP_READ, HEAP_WRITE, RECORD, UNFINISHED, WATCH_READ, WATCH_WRITE
from .state_key import state_key
from .typed_names import NO_NAMES, TypedNames


class _Saved(NamedTuple):
    """Where a thread stood before typed code, and how the scheduler did."""

    place: tuple[int, int, int]
    turn: tuple[int, int, int]


class _Exit(NamedTuple):
    """An `exit` that is set aside while typed code runs, and where it caught each thread."""

    by: int
    pcs: bytes


class BackMachine(CompiledMachine[Core]):
    numbers = (
        *("steps", "stacked", "mailed", "exited_by", "exit_code", "stacks.used", "mail.used"),
        *("scheduler.current", "scheduler.turn", "scheduler.random"),
        *("heap.count", "heap.live_cells", "heap.frees", "heap.next_address", "heap.used"),
    )
    snapshot_size = 1536
    replays_input = True

    def __init__(
        self,
        code: Code,
        host: Host,
        quantum: int,
        random: int,
        snippets: Callable[[], Sequence[Snippet]],
    ) -> None:
        """`snippets` gives all that have been typed in the run, also at later steps."""
        super().__init__(host, Core(code, quantum, random, host.input))
        self._code = code
        self._misused: set[int] = set()
        self._snippets = snippets
        self._names = NO_NAMES
        self._exit: _Exit | None = None
        self._watched_variables: dict[int, Cell] = {}

    def arm(self, stops: Stops) -> None:
        core = self.core
        core.take_in_code()
        super().arm(stops)
        core.stop_depth = min(stops.depth, ANY_DEPTH)
        core.stop_thread = -1 if stops.thread is None else stops.thread
        core.watched_slot = watched_slot(stops)
        stacks = (cell.thread for cell in stops.writes if cell.kind == "stack")
        core.watched_thread = next(stacks, -1)
        for slot in self._watched_variables:
            core.variable_watches[slot] = 0
        self._watched_variables = {}
        watches: list[int] = []
        for cells, writing in ((stops.reads, False), (stops.writes, True)):
            for cell in cells:
                if (slot := self._variable_slot(cell)) is not None:
                    core.variable_watches[slot] |= WATCH_WRITE if writing else WATCH_READ
                    self._watched_variables[slot] = cell
                elif isinstance(cell.key, int) and 0 <= cell.key <= INT64_MAX:
                    if cell.kind == "memory":
                        watches += HEAP_WRITE if writing else HEAP_READ, cell.key
                    elif cell.kind == "internal" and writing:
                        watches += cell.thread, cell.key
        core.watches = array("q", [len(watches) // 2, *watches])

    def run(self, count: int) -> Status:
        core = self.core
        refused = core.run(min(count, 2**62))
        if core.printed_count:
            printed = memoryview(core.printed)[: core.printed_count]
            pairs = zip(printed[::2], printed[1::2], strict=True)
            text = "".join(chr(n) if opcode == op.EMIT else str(n) for opcode, n in pairs)
            self.host.write(text.encode())
            core.printed_count = 0
        if core.misused_at >= 0:
            self._misused.add(core.misused_at)
            self.host.warn(heap_views.misuse(core, core.misused_at, core.misused), "heap")
        if self.suspended:
            self._end_finished_snippets()
        if refused:
            waits = self._next_opcode() == op.INPUT and core.scan_number() == UNFINISHED
            return Status.INPUT if waits else Status.FAULT
        if core.can_run():
            return Status.READY
        stuck = core.exited_by < 0 and any(map(core.lacks, range(core.thread_count)))
        return Status.DEADLOCK if stuck else Status.EXIT

    def _next_opcode(self) -> int:
        return self._code.opcodes[self.core.pcs[self.core.scheduler.current]]

    def fault(self) -> Diagnostic:
        if not self.core.can_run():
            return faults.deadlock(self.core)
        fault = faults.next_fault(self.core, self.host)
        assert fault, "the next step does not fault"
        return fault

    def exit_code(self) -> int:
        return self.core.exit_code

    def watched_reads(self) -> frozenset[Cell]:
        core = self.core
        if core.read_slot in self._watched_variables:
            return frozenset([self._watched_variables[core.read_slot]])
        return frozenset([Cell("memory", core.read_address)] if core.read_address >= 0 else [])

    def buffers(self) -> list[InUse]:
        core, heap = self.core, self.core.heap
        whole = [core.pcs, core.loop_at, core.loop_end, core.received, core.variables]
        for rows in (core.stacks, core.mail):
            whole += rows.bases, rows.starts, rows.ends, rows.limits
        return [
            *((buffer, None) for buffer in (*whole, core.scheduler.tree)),
            *((part.cells, part.used) for part in (core.stacks, core.mail, heap)),
            (heap.blocks, heap.count * RECORD),
        ]

    def snapshot(self) -> Snapshot:
        taken = super().snapshot()
        return taken._replace(state=(taken.state, self._names, self._exit))

    def restore(self, snapshot: Snapshot) -> None:
        state, self._names, self._exit = snapshot.state
        if self._code.typed_slots:  # The snapshot may be older than these variables.
            memoryview(self.core.variables)[:] = zeros("q", len(self.core.variables))
        super().restore(snapshot._replace(state=state))
        while self._misused:  # The host knows which of these it has been told of.
            self.core.forget_misuse(self._misused.pop())

    def enter(self, snippet: Snippet, thread: int) -> _Saved:
        core, scheduler = self.core, self.core.scheduler
        core.take_in_code()
        turn = scheduler.current, scheduler.turn, scheduler.random
        if core.exited_by >= 0:
            self._set_exit_aside()
        place = core.pcs[thread], core.loop_at[thread], core.loop_end[thread]
        self._names = snippet.names
        core.pcs[thread] = snippet.start.start
        scheduler.current, scheduler.turn = thread, scheduler.quantum
        core.review(thread)
        return _Saved(place, turn)

    def _set_exit_aside(self) -> None:
        """The threads stay ended, unless code is typed into them."""
        core = self.core
        self._exit, core.exited_by = _Exit(core.exited_by, bytes(core.pcs)), -1
        for thread in range(core.thread_count):
            core.pcs[thread] = self._code.addresses(thread).stop
            core.review(thread)

    def _end_finished_snippets(self) -> None:
        """Those of different threads may end in any order, and an `exit` ends them all."""
        core = self.core
        for one in reversed(self.suspended):
            if core.exited_by >= 0 or core.pcs[one.thread] == one.snippet.start.stop:
                self.suspended = (*(other for other in self.suspended if other is not one), one)
                self.end_typed()

    def leave(self, ended: Suspended) -> None:
        core, scheduler, thread = self.core, self.core.scheduler, ended.thread
        saved: _Saved = ended.saved
        core.pcs[thread], core.loop_at[thread], core.loop_end[thread] = saved.place
        scheduler.current, scheduler.turn, scheduler.random = saved.turn
        core.review(thread)
        if self._exit and not self.suspended:
            memoryview(core.pcs)[:] = array("q", self._exit.pcs)
            if core.exited_by < 0:
                core.exited_by = self._exit.by
            self._exit = None

    def result_of(self, ended: Suspended) -> Value | None:
        return super().result_of(ended) if self.core.exited_by < 0 else None

    def position(self) -> Position | None:
        if not self.core.can_run():
            return None
        thread = self.core.scheduler.current
        pc = self.core.pcs[thread]
        depth = self._code.depths[pc]
        return Position(thread, pc, depth, True, depth - self._code.floors[pc])

    def _pc(self, thread: int) -> int | None:
        """None once the thread has ended."""
        pc = self.core.pcs[thread]
        return None if self.core.exited_by >= 0 or self._code.opcodes[pc] == op.END else pc

    def frames(self, thread: int, limit: int) -> Sequence[Frame]:
        if (pc := self._pc(thread)) is None:
            return []
        return self._code.frames(pc)[::-1][:limit]

    def call_depth(self, thread: int) -> int:
        pc = self._pc(thread)
        return 0 if pc is None else self._code.depths[pc]

    def stack_depth(self, thread: int) -> int:
        return self.core.stacks.size(thread)

    def stack(self, thread: int, start: int, count: int) -> Sequence[Value]:
        stacks = self.core.stacks
        places = range(stacks.starts[thread], stacks.ends[thread])[::-1][start : start + count]
        return [integer_value(stacks.cells[place], 64) for place in places]

    def thread_count(self) -> int:
        return len(self._code.threads)

    def thread(self, thread: int) -> Thread:
        core, name = self.core, self._code.threads[thread].name
        mail = core.mail.size(thread) // 2
        if (pc := self._pc(thread)) is None:
            detail = ""
            if thread == core.exited_by:
                detail = f"exit {core.exit_code}"
            elif self._code.opcodes[core.pcs[thread]] != op.END:
                detail = "ended by another thread's exit"
            return Thread(thread, name, "done", None, detail, mail)
        span = self._code.instructions[pc].span
        if core.lacks(thread):
            return Thread(thread, name, "blocked", span, faults.waiting(core, thread), mail)
        return Thread(thread, name, "ready", span, "", mail)

    def ready_threads(self) -> Mapping[int, int]:
        core = self.core
        threads = range(core.thread_count if core.exited_by < 0 else 0)
        return {thread: core.pcs[thread] for thread in filter(core.scheduler.is_ready, threads)}

    def state_key(self) -> bytes:
        return state_key(self.core)

    def mailbox(self, thread: int, count: int) -> Sequence[Value]:
        mail, threads = self.core.mail, self._code.threads
        return [
            Value(str(mail.cells[at]), mail.cells[at], f"from {threads[mail.cells[at + 1]].name}")
            for at in range(mail.starts[thread], mail.ends[thread], 2)[:count]
        ]

    def lower_span(self, thread: int) -> Span | None:
        pc = self._pc(thread)
        return None if pc is None or pc >= self._code.typed_start else listing_span(self._code, pc)

    def scopes(self, thread: int) -> Sequence[Scope]:
        values, slots = self.core.variables, self._code.variables[thread]
        variables = tuple(
            Variable(name, integer_value(values[slot], 64), Cell("variable", name, thread))
            for name, slot in (*slots.items(), *self._names.variables_of(thread).items())
        )
        return [Scope("Variables", variables)]

    def regions(self) -> Sequence[Region]:
        return heap_views.regions(self.core)

    def memory(self, address: int, count: int) -> Sequence[MemoryRow]:
        return heap_views.rows(self.core, address, count)

    def cell_named(self, name: str, thread: int) -> Cell | None:
        cell, snippets = Cell("variable", name, thread), self._snippets()
        latest: TypedNames = snippets[-1].names if snippets else self._names
        is_known = self.probe_key(cell) is not None or name in latest.variables_of(thread)
        return cell if is_known else None

    def probe_key(self, cell: Cell) -> int | None:
        """None for a variable of typed code: the probe cannot tell whether it exists yet."""
        is_typed = (cell.thread, cell.key) in self._code.typed_slots
        return None if is_typed else self._variable_slot(cell)

    def read(self, cell: Cell) -> Value | None:
        place = self._place(cell)
        return place and integer_value(place[0][place[1]], 64)

    def effect(self) -> Effect | None:
        return next_effect(self.core, self.host) if self.core.can_run() else None

    def write(self, cell: Cell, value: int) -> None:
        place = self._place(cell)
        if place is None:
            raise EditError("only a stack value, a variable or a live heap cell can be set")
        require_fit(value, 64)
        place[0][place[1]] = value
        if cell.kind == "stack":
            self.core.review(cell.thread)

    def replace_stack(self, thread: int, values: Sequence[int]) -> None:
        for value in values:
            require_fit(value, 64)
        if self.core.stacked - self.stack_depth(thread) + len(values) > MAX_VALUES:
            raise EditError(f"the stacks would pass their limit of {MAX_VALUES:,} values")
        self.core.replace_stack(thread, list(values))

    def schedule(self, thread: int) -> None:
        if not 0 <= thread < self.thread_count():
            raise EditError(f"there is no thread {thread}")
        seen = self.thread(thread)
        if seen.state != "ready":
            reason = "has ended" if seen.state == "done" else seen.detail
            raise EditError(f"{faults.thread_title(self.core, thread)} cannot run: it {reason}")
        scheduler = self.core.scheduler
        scheduler.current, scheduler.turn = thread, scheduler.quantum

    def _variable_slot(self, cell: Cell) -> int | None:
        if cell.kind != "variable" or not 0 <= cell.thread < self.thread_count():
            return None
        return self._code.slot(cell.thread, str(cell.key))

    def _place(self, cell: Cell) -> "tuple[array[int], int] | None":
        """The buffer that holds a cell, and its index there."""
        core, (kind, key, thread) = self.core, cell
        if (slot := self._variable_slot(cell)) is not None:
            exists = key in self._code.variables[thread] or key in self._names.variables_of(thread)
            return (core.variables, slot) if exists else None
        if isinstance(key, str) or not (0 <= key <= INT64_MAX and 0 <= thread < core.thread_count):
            return None
        if kind == "stack" and key < core.stacks.size(thread):
            return core.stacks.cells, core.stacks.starts[thread] + key
        if kind == "memory" and (index := core.heap.locate(key)) >= 0:
            return core.heap.cells, index
        if kind == "internal":
            index = 2 * (key - core.received[thread])
            if 0 <= index < core.mail.size(thread):
                return core.mail.cells, core.mail.starts[thread] + index
        return None
