"""Decides whether the step just reached is a stop. The answer never depends on the direction."""

from collections import defaultdict
from collections.abc import Generator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from ...languages import Diagnostic, Position, Program, Stops, Value
from ..breakpoints.breakpoint import Breakpoint, Template
from ..expressions.conditions import any_may_hold, compile_condition, span_of
from ..expressions.evaluation import Evaluator
from ..replies import CommandError
from .journal import Input
from .timeline import Timeline

NEVER = 2**62


class Goal(NamedTuple):
    """Where a move is heading: a source step `depth` calls deep at most, or one of `addresses`.
    If `thread` is given, only in that thread, or going forward at its end."""

    depth: int = -1
    addresses: frozenset[int] = frozenset()
    thread: int | None = None
    leaving: bool = False
    """Whether the start of an expanded word counts as being in its caller."""


class Hit(NamedTuple):
    """`detail` is a watch's change, or a logpoint's text."""

    point: Breakpoint
    detail: str = ""


class StopChecker:
    """Has the machine stop wherever a stop is possible, and then looks whether it is one.

    Call `begin` at any step, then `hits` after every burst of one unbroken run from there.

    It sees a step as it was before any input came there. So a key shows in the step that follows
    its arrival, whether the run waited for it or is being replayed.
    """

    def __init__(
        self, program: Program, timeline: Timeline, points: Sequence[Breakpoint], goal: Goal
    ) -> None:
        self._program = program
        self._timeline = timeline
        self._machine = timeline.machine
        self._goal = goal
        self._points = points
        self._watches = [point for point in points if point.watched]
        self._counted = [point for point in points if point.hits]
        # A watched expression is looked at after every step, unless the machine tests its `if`.
        ifs = [watch.condition for watch in self._watches if watch.cell is None]
        can_test = self._machine.follows_stack
        compiled = [compile_condition(one.tree) if one and can_test else None for one in ifs]
        self._every_step = not all(compiled)
        self._conditions = [] if self._every_step else [one for one in compiled if one]
        self._watches_input = any(
            w.cell and self._machine.shows_input(w.cell) for w in self._watches
        )
        self._values_step = 0
        self._values: list[Value | None] = []
        self._plan()

    def _plan(self) -> None:
        self._by_address: dict[int, list[Breakpoint]] = defaultdict(list)
        self._by_step: dict[int, list[Breakpoint]] = defaultdict(list)
        for point in self._points:
            if (step := point.only_step) is not None:
                self._by_step[step].append(point)
            elif point.place:
                for address in point.place.addresses:
                    self._by_address[address].append(point)
        self.stops = Stops(
            addresses=self._goal.addresses.union(self._by_address),
            reads=frozenset(w.cell for w in self._watches if w.cell and w.kind == "rwatch"),
            writes=frozenset(w.cell for w in self._watches if w.cell and w.kind == "watch"),
            depth=self._goal.depth,
            thread=self._goal.thread,
            stack_depths=span_of(self._conditions, "depth"),
            tops=span_of(self._conditions, "top"),
        )

    def begin(self) -> None:
        with self._before_input():
            self._values = [self._watched_value(watch) for watch in self._watches]
        self._values_step = self._machine.steps

    def horizon(self) -> int:
        """The next step that must be looked at though the machine would not stop there."""
        now = self._machine.steps
        if self._every_step or (self._watches_input and self._input_comes()):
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
        found = self._watch_hits(position) if self._watches else []
        found += self.place_hits(position)
        for point in self._counted:
            point.ledger.counted_to = max(point.ledger.counted_to, self._machine.steps)
        return found

    def place_hits(self, position: Position | None) -> list[Hit]:
        if position is None:
            return []
        points = self._by_step.get(self._machine.steps, []) + [
            point
            for point in self._by_address.get(position.address, ())
            if point.thread in (None, position.thread) and self._passes(point, position.thread)
        ]
        if any(point.only_step is not None for point in points):
            self._plan()  # It need not slow the machine down any more.
        return [Hit(point, self._fill(point.template, position.thread)) for point in points]

    def _watch_hits(self, position: Position | None) -> list[Hit]:
        now = self._machine.steps
        ruled_out = bool(self._conditions) and not any_may_hold(self._conditions, self._machine)
        if self._conditions and not ruled_out and now > self._values_step + 1:
            # The machine ran past changes that could not count. Only its last step's may.
            with self._timeline.excursion(to=now - 1):
                self.begin()
        if not ruled_out:
            self._values_step = now
        found: list[Hit] = []
        for index, watch in enumerate(self._watches):
            if ruled_out and watch.cell is None:
                continue
            old, new = self._values[index], self._watched_value(watch)
            self._values[index] = new
            reading = watch.kind == "rwatch"
            is_hit = watch.cell in self._timeline.reads if reading else _differ(old, new)
            running = position.thread if position else 0
            if is_hit and self._passes(watch, running if watch.thread is None else watch.thread):
                assert watch.watched
                change = f"read: {_shown(new)}" if reading else f"{_shown(old)} → {_shown(new)}"
                found.append(Hit(watch, f"{watch.watched.text} {change}"))
        return found

    def _watched_value(self, watch: Breakpoint) -> Value | None:
        if watch.cell:
            return self._machine.read(watch.cell)
        assert watch.watched
        thread = watch.thread or 0
        if thread >= self._machine.thread_count():
            return None
        try:
            return Evaluator(self._program, self._machine, thread).value(watch.watched.tree)
        except CommandError:
            return None

    def _passes(self, point: Breakpoint, thread: int) -> bool:
        if point.condition:
            try:
                evaluator = Evaluator(self._program, self._machine, thread)
                if not evaluator.number(point.condition.tree):
                    return False
            except CommandError as error:
                text = f"the condition of breakpoint {point.number} counts as false where {error}"
                self._machine.host.warn(Diagnostic(text, None, "warning"), f"if {point.number}")
                return False
        return not point.hits or point.hits.accepts(point.ledger.number_of(self._machine.steps))

    def _fill(self, template: Template | None, thread: int) -> str:
        if not template:
            return ""
        shown = Evaluator(self._program, self._machine, thread).shown
        return "".join(
            part if isinstance(part, str) else shown(part.tree) for part in template.parts
        )


def _differ(old: Value | None, new: Value | None) -> bool:
    return (old and old.text) != (new and new.text)


def _shown(value: Value | None) -> str:
    return value.text if value else "nothing"
