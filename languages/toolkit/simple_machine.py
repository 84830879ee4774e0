"""The running half of the contract, ready made for a language that puts brevity before speed."""

from abc import abstractmethod
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Generic, NamedTuple, TypeVar

from ..contract.diagnostics import Diagnostic
from ..contract.host import Host
from ..contract.language import Site
from ..contract.machine import EditError, Machine, Snapshot, Status, Stops
from ..contract.views import Cell, Effect, Frame, Position, Value

_State = TypeVar("_State")


class Step(NamedTuple, Generic[_State]):
    """One step: the state after it, what it does and prints, and the bytes of input it uses."""

    state: _State
    effect: Effect
    output: bytes = b""
    taken: int = 0


class Fault(Exception):
    """The next step is an error. The message says why."""


class InputNeeded(Exception):
    """The next step needs more input than `Host.peek` has, and the input is not closed."""


class SimpleMachine(Machine, Generic[_State]):
    """A machine with one thread, whose whole `state` is one value that is replaced, never changed.

    Write `step`, `next_site` and `values`. Stops, watches, tallies and snapshots follow from them.
    """

    def __init__(self, host: Host, state: _State) -> None:
        super().__init__(host)
        self.state = state
        self._steps = 0
        self._stops = Stops()
        self._tally: Counter[int] = Counter()
        self._watched_reads: frozenset[Cell] = frozenset()
        self._fault = Diagnostic("", None)

    @abstractmethod
    def step(self) -> Step[_State]:
        """Works out the next step and changes nothing, as it is also called just to look ahead.
        Raises `Fault` or `InputNeeded`."""

    @abstractmethod
    def next_site(self) -> Site | None:
        """The token that runs next, or None once the program has ended."""

    @abstractmethod
    def values(self) -> Sequence[int]:
        """The stack, bottom first."""

    def callers(self) -> Sequence[Site]:
        """The calls that have not returned, outermost first."""
        return ()

    def edited(self, cell: Cell, value: int) -> _State:
        """The state with `value` in `cell`, which `read` has found. Raises `EditError`."""
        raise EditError("this language's values cannot be set")

    @property
    def steps(self) -> int:
        return self._steps

    def arm(self, stops: Stops) -> None:
        self._stops = stops

    def run(self, count: int) -> Status:
        stops, site = self._stops, self.next_site()
        self._watched_reads = frozenset()
        for _ in range(count):
            if site is None:
                break
            try:
                step = self.step()
            except InputNeeded:
                return Status.INPUT
            except Fault as fault:
                self._fault = Diagnostic(str(fault), site.span)
                return Status.FAULT
            self.state = step.state
            self._steps += 1
            self.host.take(step.taken)
            self.host.write(step.output)
            if stops.tally:
                self._tally[site.address] += 1
            self._watched_reads = stops.reads.intersection(step.effect.reads)
            site = self.next_site()
            if site and self._must_stop(step.effect, site):
                break
        return Status.READY if site else Status.EXIT

    def _must_stop(self, done: Effect, site: Site) -> bool:
        stops = self._stops
        return (
            site.address in stops.addresses
            or bool(self._watched_reads)
            or any(flow.target in stops.writes for flow in done.flows)
            or self.call_depth(0) <= stops.depth
        )

    def fault(self) -> Diagnostic:
        return self._fault

    def watched_reads(self) -> frozenset[Cell]:
        return self._watched_reads

    def take_tally(self) -> Mapping[int, int]:
        tally, self._tally = self._tally, Counter()
        return tally

    def snapshot(self) -> Snapshot:
        size = 256 + 40 * (len(self.values()) + self.call_depth(0))
        return Snapshot((self._steps, self.state), size=size)

    def restore(self, snapshot: Snapshot) -> None:
        self._steps, self.state = snapshot.state

    def position(self) -> Position | None:
        site = self.next_site()
        return Position(0, site.address, self.call_depth(0), in_source=True) if site else None

    def frames(self, thread: int, limit: int) -> Sequence[Frame]:
        site = self.next_site()
        sites = [site, *reversed(self.callers())] if site else []
        return [Frame(one.word, one.span, one.address) for one in sites[:limit]]

    def call_depth(self, thread: int) -> int:
        return len(self.callers())

    def stack_depth(self, thread: int) -> int:
        return len(self.values())

    def stack(self, thread: int, start: int, count: int) -> Sequence[Value]:
        values = self.values()
        end = max(len(values) - start, 0)
        return [Value(str(value), value) for value in reversed(values[max(end - count, 0) : end])]

    def read(self, cell: Cell) -> Value | None:
        values = self.values()
        if cell.kind == "stack" and isinstance(cell.key, int) and 0 <= cell.key < len(values):
            return Value(str(values[cell.key]), values[cell.key])
        return None

    def effect(self) -> Effect | None:
        try:
            return self.step().effect if self.next_site() else None
        except InputNeeded:
            return Effect("waits for input")
        except Fault as fault:
            return Effect(str(fault))

    def write(self, cell: Cell, value: int) -> None:
        if self.read(cell) is None:
            raise EditError("there is no value there to set")
        self.state = self.edited(cell, value)
