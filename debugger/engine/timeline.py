"""A run that can be taken to any of its steps."""

from bisect import bisect_right
from collections import deque
from collections.abc import Callable, Generator, Sequence
from contextlib import contextmanager
from time import perf_counter
from typing import NamedTuple, TypeVar

from ...languages import Cell, Diagnostic, Machine, Snippet, Status, Stops
from ...languages.contract.machine import ANY_DEPTH
from ..replies import Work, finish
from .checkpoints import DEFAULT_BUDGET, Checkpoint, Checkpoints
from .journal import Clock, Event, Input, Journal, Undo

NO_STOPS = Stops()
SOURCE_STEPS = Stops(depth=ANY_DEPTH)
ENDINGS = (Status.EXIT, Status.FAULT, Status.DEADLOCK)

# About how long one burst runs, and so how much running lies between two checkpoints.
_BURST_SECONDS = 0.002
# Taking snapshots may cost one part in this many of the running time.
_RUNNING_PER_SNAPSHOT = 12
# A jump leaves a checkpoint this many steps short of its target, for the steps back that follow.
_RUN_UP = 1024
_WORTH_PREPARING = 32 * _RUN_UP
# How long work in the past goes on before it comes back to the present.
_SECONDS_IN_PAST = 0.008

T = TypeVar("T")


class History(NamedTuple):
    """`budget` is the bytes that snapshots may take. `spacing` fixes the steps between them, which
    otherwise follow the machine's speed."""

    budget: int = DEFAULT_BUDGET
    spacing: int | None = None


class RecordedFuture(NamedTuple):
    """What a recording has yet to give: `events` with their steps, and the step at which it ends.

    `record_event` returns False if the run cannot take the event, which ends that future.
    """

    events: deque[tuple[int, Event]]
    end: int
    record_event: Callable[[Event], bool]


class Unrepeatable(RuntimeError):
    """The machine will not go on to a step that it is said to have reached."""


class Timeline:
    """Owns a machine, its journal and its checkpoints.

    `ending` is how the run ends at step `furthest`, if it is known to; `fault` is then the reason,
    unless the end is an exit. `reads` are the watched cells that the last step read. The `clock`,
    if there is one, is read and journalled only when the run breaks new ground. There, a
    `future` comes first, until any other event happens. `on_event` hears of every new event.
    """

    def __init__(
        self, machine: Machine, history: History, clock: Callable[[], float] | None = None
    ) -> None:
        self.clock = clock
        self.future: RecordedFuture | None = None
        self.on_event: Callable[[int, Event | Undo], None] = lambda step, event: None
        self.machine = machine
        self.journal = Journal()
        self.furthest = 0
        self.ending: Status | None = None
        self.fault: Diagnostic | None = None
        self.reads: frozenset[Cell] = frozenset()
        self._events_applied = 0
        self._armed: Stops | None = NO_STOPS
        self._tallies = False
        self._spacing = history.spacing
        self._burst = history.spacing or 1000
        self._snapshot_seconds = 0.0
        self._unsaved_seconds = 0.0
        self._unsaved_since = 0
        self.checkpoints = Checkpoints(self._checkpoint(), history.budget)
        self._note(machine.run(0))

    @property
    def step(self) -> int:
        return self.machine.steps

    @property
    def ended(self) -> Status | None:
        """The ending, if the run stands at it."""
        return self.ending if self.step == self.furthest else None

    def typed_in(self, thread: int) -> Snippet | None:
        """The typed code that the thread is running. Its calls count from 0 again."""
        return self.journal.snippet_in(thread, self.machine.typed)

    def advance(
        self,
        limit: int,
        stops: Stops = NO_STOPS,
        *,
        bursts: int = 1,
        on_arrival: Callable[[], None] | None = None,
    ) -> Status:
        """Runs a short burst, or several as one, towards step `limit`, replaying the journal.
        `on_arrival` sees the machine as its last step left it, before that step's events."""
        machine = self.machine
        if stops is not self._armed:
            machine.arm(stops._replace(tally=True) if self._tallies else stops)
            self._armed = stops
        start = machine.steps
        if limit > start == self.furthest:
            self._break_new_ground()
        if future := self.future:
            limit = min(limit, future.events[0][0] if future.events else max(future.end, start + 1))
        began = perf_counter()
        status = self._run_to_an_event(min(limit, start + self._burst * bursts))
        seconds = perf_counter() - began
        if stops.reads:
            self.reads = machine.watched_reads()
        if on_arrival:
            on_arrival()
        if self._apply_due_events():
            status = machine.run(0)
        self._note(status)
        self._pace(machine.steps - start, seconds)
        return status

    def share_journal(self, other: "Timeline") -> None:
        """Makes this new timeline, of the same program, replay the run of `other`."""
        self.journal = other.journal
        self.machine.host.input.data[:] = other.machine.host.input.data
        self.advance(0)  # For the events of step 0.

    def seek(self, target: int) -> Work[None]:
        """Goes to a step that has been reached before."""
        nearest = self.checkpoints.at_or_before(target)
        if not nearest.step <= self.step <= target:
            self._restore(nearest)
        if target - nearest.step > 2 * _RUN_UP and self.step <= target - _RUN_UP:
            yield from self.replay(target - _RUN_UP)
            self._save()
        yield from self.replay(target)

    def replay(self, target: int, stops: Stops = NO_STOPS) -> Work[None]:
        """Runs every step from here to `target`, where `seek` would skip to a checkpoint."""
        while (before := self.step) < target:
            self.advance(target, stops)
            if self.step == before:
                raise Unrepeatable(f"the machine did not repeat its run at step {before}")
            yield

    def prepare_way_back(self, origin: int) -> None:
        """After running on from `origin`, leaves a checkpoint close by, as a jump does, if that
        costs less than twice the move and is over in a moment."""
        now = self.step
        nearest = self.checkpoints.at_or_before(max(0, now - _RUN_UP))
        quick = self._snapshot_seconds < _BURST_SECONDS
        if quick and _WORTH_PREPARING < now - nearest.step < 2 * (now - origin):
            with self.excursion():
                self._restore(nearest)
                finish(self.replay(now - _RUN_UP))
                self._save()

    def record(self, event: Event, *, is_applied: bool = False) -> int:
        """Applies and journals `event` now. Returns how many steps of future that drops."""
        if not is_applied:
            event.apply(self.machine)
        step, self.future = self.machine.steps, None
        dropped = self.furthest - step
        self.journal.add(step, event)
        self._events_applied = len(self.journal.events)
        self.checkpoints.drop_after(step)
        self.forget_future()
        self.on_event(step, event)
        return dropped

    @contextmanager
    def expecting(self, typed: Sequence[tuple[int, Input]]) -> Generator[None]:
        """Journals input for steps beyond the furthest, so that the run need not stop for each.
        Whatever the body does not reach is dropped again. `on_event` hears of none of it."""
        journal = self.journal
        given = journal.input_ends[-1] if journal.events else 0
        self.machine.host.input.data[given:] = b"".join(event.data for _, event in typed)
        for step, event in typed:
            journal.add(step, event)
        try:
            yield
        finally:
            journal.drop_last(len(journal.steps) - bisect_right(journal.steps, self.furthest))

    def forget_future(self) -> None:
        """Makes this step the furthest."""
        self.furthest, self.ending, self.fault = self.step, None, None
        self._note(self.machine.run(0))

    def forget_events(self, count: int) -> None:
        """Undoes the last `count` events, and stands at some step that they did not touch."""
        if count:
            step = self.journal.steps[-count]
            self.journal.drop_last(count)
            self.checkpoints.drop_after(step)
            if self.checkpoints.at_or_before(step).events_applied > len(self.journal.events):
                self.checkpoints.drop_after(step - 1)
            self._restore(self.checkpoints.at_or_before(step))
            self.forget_future()

    def recover(self) -> None:
        """Takes back any change to the machine that is not in the journal."""
        step = self.step
        self._restore(self.checkpoints.at_or_before(step))
        finish(self.replay(step))

    def rewind(self) -> None:
        """Forgets the whole run, and stands before its first event."""
        self.journal.drop_last(len(self.journal.events))
        self.checkpoints.drop_after(0)
        self._restore(self.checkpoints.at_or_before(0))
        self.forget_future()

    def keep_tally(self) -> None:
        """Has the machine count all steps by address from now on, replayed ones too."""
        self._tallies, self._armed = True, None

    def take_back(self, index: int) -> None:
        """Undoes the events from the `index`th on, and stands where that one happened."""
        step = self.journal.steps[index]
        undo = Undo(bisect_right(self.journal.steps, step) - index)
        clock, self.clock, self.future = self.clock, None, None
        self.forget_events(len(self.journal.events) - index)
        finish(self.replay(step))
        self.clock = clock
        self.on_event(step, undo)

    @contextmanager
    def excursion(self, to: int | None = None) -> Generator[None]:
        """Comes back to the present step, whatever the body does, which may start at step `to`."""
        present = self._checkpoint()
        try:
            if to is not None:
                finish(self.seek(to))
            yield
        finally:
            self._restore(present)

    def run_in_past(self, work: Work[T], least: float = 0) -> Work[T]:
        """Does `work`, which moves about in the past, and is back between its slices. So others
        may look and move meanwhile, as long as they leave that past as it is. A slice takes the
        `least` seconds, if given, or more if coming back is slow."""
        away: Checkpoint | None = None
        while True:
            with self.excursion():
                if away:
                    self._restore(away)
                seconds = max(
                    least or _SECONDS_IN_PAST, _RUNNING_PER_SNAPSHOT * self._snapshot_seconds
                )
                deadline = perf_counter() + seconds
                try:
                    next(work)
                    while perf_counter() < deadline:
                        next(work)
                except StopIteration as done:
                    return done.value
                away = self._checkpoint()
            yield

    def _run_to_an_event(self, limit: int) -> Status:
        """Or past it, if it is input that the machine can replay by itself."""
        machine, journal, tape = self.machine, self.journal, self.machine.host.input
        first = self._events_applied
        ours = journal.end_of_typing(first) if machine.replays_input else first
        if ours < len(journal.steps):
            limit = min(limit, journal.steps[ours])
        tape.expect(journal.steps, journal.input_ends, first, ours)
        status = machine.run(limit - machine.steps)
        self._events_applied = tape.arrived
        tape.expect([], [], 0, 0)
        return status

    def _break_new_ground(self) -> None:
        if future := self.future:
            events, holds = future.events, True
            while holds and events and events[0][0] == self.step:
                holds = future.record_event(events.popleft()[1])
            self.future = future if holds and (events or self.step < future.end) else None
            if self.future:
                return
        if self.clock and not self.ending and (now := int(self.clock())) != self.machine.host.clock:
            self.record(Clock(now))

    def _note(self, status: Status) -> None:
        self.furthest = max(self.furthest, self.machine.steps)
        if status in ENDINGS:
            self.ending = status
            self.fault = None if status is Status.EXIT else self.machine.fault()

    def _apply_due_events(self) -> bool:
        journal, first = self.journal, self._events_applied
        while (
            self._events_applied < len(journal.steps)
            and journal.steps[self._events_applied] == self.machine.steps
        ):
            journal.events[self._events_applied].apply(self.machine)
            self._events_applied += 1
        return self._events_applied > first

    def _pace(self, ran: int, seconds: float) -> None:
        """Fits the next burst to the machine's speed, and takes a checkpoint when one is due."""
        if self._spacing:
            if self.step - self.checkpoints.at_or_before(self.step).step >= self._spacing:
                self._save()
            return
        if seconds > 2 * _BURST_SECONDS:
            self._burst = max(1, self._burst // 8, int(ran * _BURST_SECONDS / seconds))
        elif ran >= self._burst and seconds < _BURST_SECONDS / 2:
            self._burst *= 2
        self._unsaved_seconds += seconds
        if self._unsaved_seconds > max(
            _BURST_SECONDS, _RUNNING_PER_SNAPSHOT * self._snapshot_seconds
        ):
            if self.checkpoints.at_or_before(self.step).step <= self._unsaved_since:
                self._save()
            self._unsaved_seconds, self._unsaved_since = 0.0, self.step

    def _save(self) -> None:
        if self.checkpoints.at_or_before(self.step).step != self.step:
            began = perf_counter()
            self.checkpoints.add(self._checkpoint())
            # One slow save, such as a thinning, must not open a long gap.
            self._snapshot_seconds = min(perf_counter() - began, 2 * self._snapshot_seconds + 1e-4)

    def _checkpoint(self) -> Checkpoint:
        machine = self.machine
        return Checkpoint(
            machine.steps, machine.snapshot(), machine.host.snapshot(), self._events_applied
        )

    def _restore(self, checkpoint: Checkpoint) -> None:
        self.machine.host.restore(checkpoint.host)
        self.machine.restore(checkpoint.machine)
        self._events_applied = checkpoint.events_applied
        self._apply_due_events()
        self._unsaved_seconds, self._unsaved_since = 0.0, checkpoint.step
