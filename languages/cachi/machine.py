"""A running Cachi-Forth program."""

from array import array
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

from ..contract.diagnostics import Diagnostic
from ..contract.host import Host
from ..contract.limits import MAX_VALUES
from ..contract.machine import EditError, Snapshot, Status, Stops
from ..contract.pages import InUse
from ..contract.typed_code import Snippet
from ..contract.views import Cell, Effect, Frame, Point, Position, Scope, Thread, Value, Variable
from ..toolkit.address_marks import watched_slot
from ..toolkit.compiled_machine import CompiledMachine, Suspended
from ..toolkit.flows import for_each
from ..toolkit.integers import INT32_MAX
from .aside import Aside
from .cells import COUNTER, PARAMETER_COUNT, parameter_place
from .code import Code
from .core import Core
from .earlier_runs import EarlierRuns
from .effects import NextStep
from .opcodes import CUT_OFF, FORKED, LIVE, NOWHERE, PRUNED, UNDEFINED
from .storage import Storage

# Room to add it to a step number, within 64 bits.
_MOST_STEPS = 2**62


class CachiMachine(CompiledMachine[Core]):
    numbers = (
        *("steps", "counter", "random", "current", "newest", "free_node", "free_frame"),
        *("node_count", "frame_count", "thread_count", "output_count", "deadline", "line_start"),
    )
    snapshot_size = 2048

    def __init__(
        self, code: Code, host: Host, earlier: EarlierRuns, seed: int, max_steps: int
    ) -> None:
        super().__init__(host, Core(code, earlier, seed))
        self._code = code
        self._earlier = earlier
        self._max_steps = self.core.deadline = min(max_steps, _MOST_STEPS)
        self._first_symbols = len(code.symbols)
        self._typed_into: set[int] = set()
        self._storage = Storage(self.core)
        self.core.begin(code.program.start)
        self._over = self._has_ended()
        if self._over:
            host.write(b"\n")

    def arm(self, stops: Stops) -> None:
        super().arm(stops)
        core = self.core
        core.stop_depth = min(stops.depth, INT32_MAX)
        core.stop_thread = NOWHERE if stops.thread is None else stops.thread
        core.watched_slot = watched_slot(stops)
        core.watched_thread = next((c.thread for c in stops.writes if c.kind == "stack"), NOWHERE)
        calls = [parameter_place(cell)[1] for cell in stops.writes if cell.kind == "internal"]
        core.shallowest_watched_call = min(calls, default=NOWHERE)
        core.deepest_watched_call = max(calls, default=NOWHERE)
        core.watching_reads = COUNTER in stops.reads
        core.watching_writes = COUNTER in stops.writes

    def run(self, count: int) -> Status:
        core = self.core
        if self._over:
            core.counter_was_read = False
            return Status.EXIT
        printed = core.output_count
        core.clock = self._clock()
        self._storage.make_room()
        core.run(min(count, core.deadline - core.steps))
        if core.output_count > printed:
            numbers = " ".join(
                map(str, memoryview(core.output_values)[printed : core.output_count])
            )
            self.host.write(f"{' ' if printed > core.line_start else ''}{numbers}".encode())
        was_typed = bool(self.suspended)
        while self.suspended and self._has_ended():
            if core.current == NOWHERE:
                self.end_typed()
            else:
                self._cut_off_typed()
        self._over = self._has_ended()
        # The program always closes its line. Code typed after it does only if it has output.
        if self._over and (not was_typed or core.output_count > core.line_start):
            self.host.write(b"\n")
            core.line_start = core.output_count
        return Status.EXIT if self._over else Status.READY

    def _clock(self) -> int:
        return self.host.clock % 10

    def _has_ended(self) -> bool:
        """Of the typed code that is running, or else of the program."""
        return self.core.current == NOWHERE or bool(self.exit_note())

    def fault(self) -> Diagnostic:
        raise AssertionError("no step of Cachi-Forth faults")

    def exit_note(self) -> str:
        if self.core.current == NOWHERE:
            return ""
        if limit := self._storage.passed_limit():
            return f"stopped at the limit of {limit}"
        if self.steps >= self.core.deadline:
            return f"stopped at the step limit of {self._max_steps:,}; --max-steps raises it"
        return ""

    def carry_over(self) -> Mapping[str, int | str]:
        core = self.core
        return self._earlier.followed_by(memoryview(core.output_values)[: core.output_count])

    def watched_reads(self) -> frozenset[Cell]:
        return frozenset([COUNTER] if self.core.counter_was_read else ())

    def buffers(self) -> list[InUse]:
        return [*self._storage.buffers(), (self.core.bodies, None)]

    def restore(self, snapshot: Snapshot) -> None:
        newer = memoryview(self.core.bodies)[self._first_symbols :]
        newer[:] = array("i", [UNDEFINED]) * len(newer)  # The snapshot may be older than these.
        super().restore(snapshot)
        self.core.counter_was_read = False
        self._over = self._has_ended()

    def enter(self, snippet: Snippet, thread: int) -> Aside:
        core = self.core
        if not self._exists(thread):
            raise EditError(f"there is no thread {thread}")
        if limit := self._storage.passed_limit():
            raise EditError(f"no code can run past the limit of {limit}; `undo`, or go back")
        aside = Aside.of(core, thread, self._over)
        core.take_in(self._code, snippet.start)
        core.begin_alone(thread, snippet.start.start)
        core.deadline = core.steps + self._max_steps
        self._typed_into.add(thread)
        self._over = False
        return aside

    def leave(self, ended: Suspended) -> None:
        ended.saved.put_back(self.core, ended.thread)

    def _cut_off_typed(self) -> None:
        core, snippet = self.core, self.suspended[-1].snippet
        span = self._code.span(core.addresses[core.current])
        warning = Diagnostic(f"the typed code {self.exit_note()}", span, "warning")
        self.host.warn(warning, f"cut off {snippet.start.start}")
        core.cut_off()
        self.end_typed()
        if snippet.call:
            self.call_result = None

    def position(self) -> Position | None:
        if self._over:
            return None
        thread = self.core.current
        return Position(thread, self.core.addresses[thread], self.call_depth(thread), True)

    def frames(self, thread: int, limit: int) -> Sequence[Frame]:
        if not self._is_live(thread):
            return []
        frames: list[Frame] = []
        address = self.core.addresses[thread]
        for call in islice(self._calls(thread), limit):
            frames.append(Frame(self._frame_name(call, address), self._code.span(address), address))
            address = self.core.openers[call]
        return frames

    def _calls(self, thread: int) -> Iterator[int]:
        """The frames of the thread's calls, innermost first, and then 0 for the top level."""
        core = self.core
        call = core.calls[core.frames[thread]]
        while call:
            yield call
            call = core.calls[core.enclosing[call]]
        yield 0

    def _frame_name(self, call: int, address: int) -> str:
        code = self._code
        name = code.function_name(address)
        if call:
            caller, definition = self.core.openers[call], code.owners[address]
            if label := code.lexemes[caller].label or code.lexemes[definition].label:
                name += f":{label}"
        block = code.labelled_blocks[address]
        return name if block == NOWHERE else f"{name} in {code.texts[block]}"

    def call_depth(self, thread: int) -> int:
        core = self.core
        return core.call_depths[core.frames[thread]] if self._exists(thread) else 0

    def stack_depth(self, thread: int) -> int:
        return self.core.depths[thread] if self._exists(thread) else 0

    def stack(self, thread: int, start: int, count: int) -> Sequence[Value]:
        if start >= self.stack_depth(thread):
            return []
        core = self.core
        node = core.node_under(core.tops[thread], start)
        values: list[Value] = []
        while node and len(values) < count:
            values.append(_value(core.values[node]))
            node = core.below[node]
        return values

    def thread_count(self) -> int:
        return self.core.thread_count

    def live_thread_count(self) -> int:
        core = self.core
        if self._over:
            return 0
        if not (self.suspended and self.suspended[0].saved.was_over):
            return core.states[: core.thread_count].count(LIVE)
        first: int = self.suspended[0].saved.thread_count
        revived = {one.thread for one in self.suspended if one.thread < first}
        return sum(map(self._is_live, revived)) + core.states[first : core.thread_count].count(LIVE)

    def thread(self, thread: int) -> Thread:
        core, code = self.core, self._code
        parent = core.parents[thread] if thread else None
        name, state, children = f"#{thread}", core.states[thread], self._children(thread)
        if self._is_live(thread):
            span = code.span(core.addresses[thread])
            return Thread(thread, name, "ready", span, parent=parent, children=children)
        if state == FORKED:
            detail = f"forked {code.operands[core.addresses[thread]]}"
        else:
            detail = {LIVE: "cut off", CUT_OFF: "cut off", PRUNED: "pruned"}.get(state, "finished")
        return Thread(thread, name, "done", None, detail, None, parent, children)

    def _children(self, thread: int) -> Sequence[int]:
        core = self.core
        if thread in self._typed_into:  # It may have forked any number of times.
            parents = memoryview(core.parents)[: core.thread_count]
            return tuple(child for child, parent in enumerate(parents) if parent == thread)
        if core.states[thread] != FORKED:
            return ()
        first = core.first_children[thread]
        return tuple(range(first, first + self._code.operands[core.addresses[thread]]))

    def chart(self) -> Sequence[Point]:
        core = self.core
        values, steps = core.output_values, core.output_steps
        threads, addresses = core.output_threads, core.output_addresses

        def point(row: int) -> Point:
            word = self._code.function_name(addresses[row])
            return Point(values[row], steps[row], threads[row], word)

        return for_each(range(core.output_count), point)

    def scopes(self, thread: int) -> Sequence[Scope]:
        core = self.core
        shared = Scope("Shared", (Variable(str(COUNTER.key), _value(core.counter), COUNTER),))
        if not self._is_live(thread) or not self.call_depth(thread):
            return [shared]
        parameters = tuple(
            Variable(f"#p{index + 1}", _value(core.values[core.parameter_node(thread, index)]))
            for index in range(PARAMETER_COUNT)
        )
        return [Scope("Parameters", parameters), shared]

    def cell_named(self, name: str, thread: int) -> Cell | None:
        return COUNTER if name == COUNTER.key else None

    def probe_key(self, cell: Cell) -> int | None:
        return 0

    def read(self, cell: Cell) -> Value | None:
        if cell == COUNTER:
            return _value(self.core.counter)
        if cell.kind == "internal":
            return self._read_parameter(cell)
        index = self._stack_index(cell)
        return None if index is None else self.stack(cell.thread, index, 1)[0]

    def _read_parameter(self, cell: Cell) -> Value | None:
        core = self.core
        level, depth, index = parameter_place(cell)
        if level != len(self.suspended):
            return None
        # Once the caller has forked, the call lives on in its descendants.
        for thread in filter(self._exists, (cell.thread, core.current)):
            call = next(call for call in self._calls(thread) if core.call_depths[call] <= depth)
            if call and core.call_depths[call] == depth and core.callers[call] == cell.thread:
                return _value(core.values[core.node_under(core.arguments[call], index)])
        return None

    def effect(self) -> Effect | None:
        if self._over:
            return None
        return NextStep(self._code, self.core, self._clock(), len(self.suspended)).effect()

    def write(self, cell: Cell, value: int) -> None:
        core, index = self.core, self._stack_index(cell)
        if index is None and cell != COUNTER:
            raise EditError("in Cachi-Forth, only `bits` and a value on a stack can be set")
        if not 0 <= value <= INT32_MAX:
            raise EditError(f"the value must be from 0 to {INT32_MAX}")
        if index is None:
            core.counter = value
            return
        if not self._storage.make_room_for_values(index + 1):
            raise EditError(f"the stacks are too near their limit of {MAX_VALUES:,} values")
        core.replace(cell.thread, index, value)

    def replace_stack(self, thread: int, values: Sequence[int]) -> None:
        if not all(0 <= value <= INT32_MAX for value in values):
            raise EditError(f"each value must be from 0 to {INT32_MAX}")
        if not self._storage.make_room_for_values(len(values)):
            raise EditError(f"the stacks are too near their limit of {MAX_VALUES:,} values")
        self.core.replace_stack(thread, list(values))

    def schedule(self, thread: int) -> None:
        if not self._exists(thread):
            raise EditError(f"there is no thread {thread}")
        if not self._is_live(thread):
            raise EditError(f"thread {thread} has ended ({self.thread(thread).detail})")
        if self.suspended and not _takes_part(thread, self.suspended[-1]):
            raise EditError(f"thread {thread} waits until the typed code has ended")
        self.core.current = thread

    def _exists(self, thread: int) -> bool:
        return 0 <= thread < self.core.thread_count

    def _is_live(self, thread: int) -> bool:
        if self._over or not self._exists(thread) or self.core.states[thread] != LIVE:
            return False
        if self.suspended and self.suspended[0].saved.was_over:
            return any(_takes_part(thread, one) for one in self.suspended)
        return True

    def _stack_index(self, cell: Cell) -> int | None:
        """How far below the top it is, if it is on a stack."""
        kind, slot, thread = cell
        depth = self.stack_depth(thread)
        if kind == "stack" and isinstance(slot, int) and 0 <= slot < depth:
            return depth - 1 - slot
        return None


def _takes_part(thread: int, typed: Suspended) -> bool:
    return thread == typed.thread or thread >= typed.saved.thread_count


def _value(number: int) -> Value:
    return Value(str(number), number)
