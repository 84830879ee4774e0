"""The plumbing between the debugger and a hot loop that keeps its state in numbers and buffers."""

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Mapping, Sequence
from operator import attrgetter
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from ..contract.host import Host
from ..contract.machine import EditError, Machine, Snapshot, Stops
from ..contract.pages import InUse, Pager
from ..contract.typed_code import Snippet
from ..contract.views import Cell, Value
from .address_marks import AddressMarks, single_thread_depth, watched_slot
from .compiled.hot_loop import HotLoop
from .flows import slot_of


class _AnyCore(Protocol):
    steps: int
    marks: AddressMarks


class _AnyStackCore(_AnyCore, Protocol):
    depth: int
    call_depth: int
    stop_depth: int
    watched_slot: int


class Suspended(NamedTuple):
    """A snippet that is running in `thread`, and what `enter` put aside for it."""

    snippet: Snippet
    thread: int
    saved: Any


_Core = TypeVar("_Core", bound=_AnyCore)
_StackCore = TypeVar("_StackCore", bound=_AnyStackCore)


class CompiledMachine(Machine, Generic[_Core]):
    """A machine around a `core`: an object, compiled or not, that has the hot loop and the state.

    The core counts its `steps` and heeds its `marks`, an `AddressMarks`. Name its state in
    `numbers` and `buffers`, and snapshots follow. Extend `arm` for the other stops.

    To run typed code, give `enter` and `leave`, and call `end_typed` after its last step.
    """

    numbers: tuple[str, ...] = ("steps",)
    """The core's attributes that are state, apart from buffers. `heap.count` is one of a part."""
    snapshot_size = 256
    """Roughly how many bytes a snapshot holds outside its buffers."""

    def __init__(self, host: Host, core: _Core) -> None:
        super().__init__(host)
        self.core = core
        self.stops = Stops()
        self.suspended: tuple[Suspended, ...] = ()
        self._pagers: defaultdict[int, Pager] = defaultdict(Pager)
        paths = (path.rpartition(".") for path in self.numbers)
        self._numbers = [(attrgetter(at)(core) if at else core, name) for at, _, name in paths]

    @abstractmethod
    def buffers(self) -> Sequence[InUse]:
        """Each array of the state, with how many of its items are in use, or None for all. They
        always come in the same order, and may grow but never shrink."""

    @property
    def steps(self) -> int:
        return self.core.steps

    @property
    def condition_probe(self) -> HotLoop | None:
        return self.core if isinstance(self.core, HotLoop) else None

    def arm(self, stops: Stops) -> None:
        self.stops = stops
        self.core.marks.arm(stops)
        if loop := self.condition_probe:
            loop.monitor = stops.monitor

    def take_tally(self) -> Mapping[int, int]:
        return self.core.marks.take_tally()

    def snapshot(self) -> Snapshot:
        numbers = [getattr(part, name) for part, name in self._numbers]
        pages = tuple(self._pagers[at].freeze(*used) for at, used in enumerate(self.buffers()))
        return Snapshot((numbers, self.suspended, self.call_result), pages, self.snapshot_size)

    def restore(self, snapshot: Snapshot) -> None:
        numbers, self.suspended, self.call_result = snapshot.state
        for (part, name), number in zip(self._numbers, numbers, strict=True):
            setattr(part, name, number)
        for at, (buffer, _) in enumerate(self.buffers()):
            self._pagers[at].thaw(snapshot.buffers[at], buffer)

    @property
    def typed(self) -> Sequence[Snippet]:
        return [one.snippet for one in self.suspended]

    def begin_typed(self, snippet: Snippet, thread: int) -> None:
        self.suspended += (Suspended(snippet, thread, self.enter(snippet, thread)),)
        self.arm(self.stops)  # For its addresses, which may be new.
        self.run(0)  # It may have no steps at all.

    def end_typed(self) -> None:
        *outer, last = self.suspended
        self.suspended = tuple(outer)
        if last.snippet.call:
            self.call_result = self.result_of(last)
        self.leave(last)

    def enter(self, snippet: Snippet, thread: int) -> Any:
        """Points the thread at the snippet, or raises `EditError`. Returns what `leave` will need
        to put it back, which must never change."""
        raise EditError("code cannot be typed into a program of this language")

    def leave(self, ended: Suspended) -> None:
        raise NotImplementedError

    def result_of(self, ended: Suspended) -> Value | None:
        """Of a call, before it is left."""
        return next(iter(self.stack(ended.thread, 0, 1)), None)


class CompiledStackMachine(CompiledMachine[_StackCore]):
    """One with a single thread, whose core has `depth` values on its stack, `call_depth` calls in.

    The core also stops after a step that leaves it in `stop_depth` calls or fewer, or that writes
    the slot `watched_slot`. Each is -1 for none.
    """

    @abstractmethod
    def stack_value(self, slot: int) -> Value:
        """The value that is `slot` above the bottom of the stack."""

    def arm(self, stops: Stops) -> None:
        super().arm(stops)
        self.core.stop_depth = single_thread_depth(stops)
        self.core.watched_slot = watched_slot(stops)

    def call_depth(self, thread: int) -> int:
        return self.core.call_depth

    def stack_depth(self, thread: int) -> int:
        return self.core.depth

    def stack(self, thread: int, start: int, count: int) -> Sequence[Value]:
        slots = range(self.core.depth)[::-1][start : start + count]
        return [self.stack_value(slot) for slot in slots]

    def read(self, cell: Cell) -> Value | None:
        slot = slot_of(cell, self.core.depth)
        return None if slot is None else self.stack_value(slot)
