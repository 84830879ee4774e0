"""Decides whether the step just reached is a stop. The answer never depends on the direction."""

from collections import defaultdict
from collections.abc import Callable, Generator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from ...languages import Diagnostic, Position, Program, Stops, Value
from ..breakpoints.breakpoint import Breakpoint, Template
from ..expressions.evaluation import Evaluator
from ..expressions.old_values import OldValues
from ..expressions.values import brief
from ..replies import CommandError
from .journal import Input
from .stop_filter import StopFilter
from .timeline import Timeline

NEVER = 2**62
_LONGEST_SHOWN = 120


class Goal(NamedTuple):
    """Where a move is heading: a source step `depth` calls deep at most, or one of `addresses`.
    If `thread` is given, only in that thread, or going forward at its end."""

    depth: int = -1
    addresses: frozenset[int] = frozenset()
    thread: int | None = None
    leaving: bool = False
    """Whether the start of an expanded word counts as being in its caller."""


class Hit(NamedTuple):
    """`detail` is a logpoint's text, or tells of a watch's change from `old` to `new`."""

    point: Breakpoint
    detail: str = ""
    old: Value | None = None
    new: Value | None = None


class StopChecker:
    """Has the machine stop wherever a stop is possible, and then looks whether it is one.

    Call `begin` at any step, then `hits` after every burst of one unbroken run from there. The
    ledger of each point that is counting must have its count at that step.

    Where the machine allows, a `StopFilter` rules most steps out before Python sees them.

    It sees a step as it was before any input came there. So a key shows in the step that follows
    its arrival, whether the run waited for it or is being replayed.
    """

    def __init__(
        self,
        program: Program,
        timeline: Timeline,
        points: Sequence[Breakpoint],
        goal: Goal,
        on_bad_condition: Callable[[Breakpoint, CommandError], None] | None = None,
    ) -> None:
        self._on_bad_condition = on_bad_condition or self._warn
        self._program = program
        self._timeline = timeline
        self._machine = timeline.machine
        self._goal = goal
        self._old_values = OldValues(timeline)
        self._points = points
        self._watches = [point for point in points if point.watched]
        self._watches_input = any(
            w.cell and self._machine.shows_input(w.cell) for w in self._watches
        )
        self._values: list[Value | None] = []
        self._hit_counts: dict[Breakpoint, int] = {}
        self._warned: set[Breakpoint] = set()
        self._plan()

    def _plan(self) -> None:
        self._by_address: dict[int, list[Breakpoint]] = defaultdict(list)
        self._by_step: dict[int, list[Breakpoint]] = defaultdict(list)
        for point in self._points:
            if (step := point.ledger.only_step) is not None:
                self._by_step[step].append(point)
            elif point.place:
                for address in point.place.addresses:
                    self._by_address[address].append(point)
        live = [point for point in self._points if point.ledger.only_step is None]
        self._counting = [point for point in live if point.hits]
        self._filter = None
        is_selective = any(p.watched or p.condition or p.hits or p.thread is not None for p in live)
        if is_selective and self._machine.condition_probe:
            self._filter = StopFilter(self._program, self._machine, live, self._goal.addresses)
        self.stops = Stops(
            addresses=self._goal.addresses.union(self._by_address),
            reads=frozenset(w.cell for w in self._watches if w.cell and w.kind == "rwatch"),
            writes=frozenset(w.cell for w in self._watches if w.cell and w.kind == "watch"),
            depth=self._goal.depth,
            thread=self._goal.thread,
            monitor=self._filter.monitor if self._filter else None,
        )

    def begin(self) -> None:
        now = self._machine.steps
        self._hit_counts = {point: point.ledger.before(now)[1] for point in self._counting}
        with self._before_input():
            self._read_watched()
            if self._filter:
                self._filter.begin(self._hit_counts, self._warned)

    def place_hits(self) -> list[Hit]:
        """The breakpoints at this step, outside a run. Their ledgers must reach the step before."""
        now = self._machine.steps
        counting = (point for point in self._counting if point.place or not now)
        self._hit_counts = {point: point.ledger.before(now - 1)[1] for point in counting}
        with self._before_input():
            hits = self._place_hits(self._machine.position())
        self._note_counts()
        return hits

    def horizon(self) -> int:
        """The next step that must be looked at though the machine would not stop there."""
        now = self._machine.steps
        if not self._filter and (
            any(watch.cell is None for watch in self._watches)
            or (self._watches_input and self._input_comes())
        ):
            return now + 1
        return min((step for step in self._by_step if step > now), default=NEVER)

    def _input_comes(self) -> bool:
        """Whether input has come at this step, or a recording is about to give some."""
        future = self._timeline.future
        due = future and future.events and future.events[0][0] == self._machine.steps
        return bool(due or self._bytes_just_given())

    def _bytes_just_given(self) -> int:
        """Input at step 0 is how the run begins, and no change."""
        now = self._machine.steps
        events = self._timeline.journal.at(now) if now else ()
        return sum(len(event.data) for event in events if isinstance(event, Input))

    @contextmanager
    def _before_input(self) -> Generator[None]:
        host = self._machine.host
        state = host.snapshot()
        host.restore(state._replace(input_given=state.input_given - self._bytes_just_given()))
        try:
            yield
        finally:
            host.restore(state)

    def at_goal(self, position: Position | None) -> bool:
        depth, addresses, thread, leaving = self._goal
        if position is None or thread not in (None, position.thread):
            return False
        shallow = position.depth - leaving * position.entered <= depth
        return (position.in_source and shallow) or position.address in addresses

    def goal_thread_ended(self) -> bool:
        thread = self._goal.thread
        if thread is None or self._goal.depth < 0:
            return False
        return self._machine.thread(thread).state == "done"

    def hits(self, position: Position | None) -> list[Hit]:
        if not (self._points and self._bytes_just_given()):
            return self._hits(position)
        with self._before_input():
            return self._hits(position)

    def _hits(self, position: Position | None) -> list[Hit]:
        now, passing = self._machine.steps, self._filter
        if passing:
            # Replaying an event makes the machine forget what its last step read.
            has_read = self.stops.reads and self._timeline.reads and self._timeline.journal.at(now)
            is_over = now not in self._by_step and not has_read and passing.rules_out(position)
            self._hit_counts = {p: passing.hits_before(p, now + is_over) for p in self._counting}
            if is_over:
                self._note_counts()
                return []
            if passing.has_changed_before(now):
                # The machine ran past changes that did not count. Only its last step's may.
                with self._timeline.excursion(to=now - 1), self._before_input():
                    self._read_watched()
        found = self._watch_hits(position) + self._place_hits(position)
        self._note_counts()
        if any(point.ledger.only_step is not None for point in self._counting):
            self._plan()  # It need not slow the machine down any more.
        if self._filter:
            self._filter.begin(self._hit_counts, self._warned)
        return found

    def _note_counts(self) -> None:
        for point, count in self._hit_counts.items():
            point.ledger.note(self._machine.steps, count)

    def _place_hits(self, position: Position | None) -> list[Hit]:
        if position is None:
            return []
        points = self._by_step.get(self._machine.steps, []) + [
            point
            for point in self._by_address.get(position.address, ())
            if point.thread in (None, position.thread) and self._passes(point, position.thread)
        ]
        return [Hit(point, self._fill(point.template, position.thread)) for point in points]

    def _watch_hits(self, position: Position | None) -> list[Hit]:
        found: list[Hit] = []
        before = self._values
        self._read_watched()
        for watch, old, new in zip(self._watches, before, self._values, strict=True):
            reading = watch.kind == "rwatch"
            is_hit = watch.cell in self._timeline.reads if reading else _differ(old, new)
            running = position.thread if position else 0
            if is_hit and self._passes(watch, running if watch.thread is None else watch.thread):
                assert watch.watched
                change = f"read: {_shown(new)}" if reading else f"{_shown(old)} → {_shown(new)}"
                found.append(Hit(watch, f"{watch.watched.text} {change}", old, new))
        return found

    def _read_watched(self) -> None:
        self._values = [self._watched_value(watch) for watch in self._watches]

    def _evaluator(self, thread: int) -> Evaluator:
        return Evaluator(self._program, self._machine, thread, self._old_values)

    def _watched_value(self, watch: Breakpoint) -> Value | None:
        if watch.cell:
            return self._machine.read(watch.cell)
        assert watch.watched
        thread = watch.thread or 0
        if thread >= self._machine.thread_count():
            return None
        try:
            return self._evaluator(thread).value(watch.watched.tree)
        except CommandError:
            return None

    def _passes(self, point: Breakpoint, thread: int) -> bool:
        if point.condition:
            try:
                evaluator = self._evaluator(thread)
                if not evaluator.number(point.condition.tree):
                    return False
            except CommandError as error:
                self._on_bad_condition(point, error)
                self._warned.add(point)
                return False
        if not point.hits:
            return True
        self._hit_counts[point] += 1
        if self._hit_counts[point] != point.hits.next_stop(self._hit_counts[point] - 1):
            return False
        if point.place and point.hits.relation == "==":
            point.ledger.only_step = self._machine.steps
        return True

    def _warn(self, point: Breakpoint, error: CommandError) -> None:
        text = f"the condition of breakpoint {point.number} counts as false where {error}"
        self._machine.host.warn(Diagnostic(text, None, "warning"), f"if {point.number}")

    def _fill(self, template: Template | None, thread: int) -> str:
        if not template:
            return ""
        shown = self._evaluator(thread).shown
        return "".join(
            part if isinstance(part, str) else shown(part.tree) for part in template.parts
        )


def _differ(old: Value | None, new: Value | None) -> bool:
    return (old and old.text) != (new and new.text)


def _shown(value: Value | None) -> str:
    return brief(value, _LONGEST_SHOWN) if value else "nothing"
