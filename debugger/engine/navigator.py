"""Runs forwards or backwards to the next stop."""

from collections.abc import Callable, Sequence
from time import perf_counter

from ...languages import Diagnostic, Program, Status
from ...languages.contract.limits import MAX_KEPT_OUTPUT_BYTES
from ..breakpoints.breakpoint import Breakpoint
from ..replies import Interrupted, Message, Stop, Work, finish
from .scan_windows import STOPS_PER_WINDOW, ScanWindows
from .stop_checker import NEVER, Goal, Hit, StopChecker
from .timeline import Timeline

_Candidate = tuple[int, Sequence[Hit]]
"""A step, and what is hit there: nothing, if it only meets the goal."""
_GOING_ON = (Status.READY, Status.POLLING)
_NO_GOAL = Goal()


class Navigator:
    """Moves along one timeline.

    `stop_when_polling` makes a program that polls in vain count as waiting for input; otherwise
    it runs on, and `polling` becomes true for the front end to notice. With `names_loops`, a run
    that reaches `max_steps` is warned of the lines that it was circling.
    """

    def __init__(
        self,
        program: Program,
        timeline: Timeline,
        say: Callable[[Message], None],
        *,
        max_steps: int | None,
        stop_when_polling: bool,
    ) -> None:
        self._program = program
        self._timeline = timeline
        self._say = say
        self.max_steps = NEVER if max_steps is None else max_steps
        self.stop_when_polling = stop_when_polling
        self.polling = False
        self.names_loops = True
        self.on_departure: Callable[[], None] = lambda: None
        """It is called as each forward move begins."""

    def forward(
        self, points: Sequence[Breakpoint], goal: Goal, *, count: int = 1, until: int = NEVER
    ) -> Work[Stop]:
        """To the `count`th meeting with `goal`, or to step `until`, unless something stops it.
        Without `until`, a move that begins inside typed code also ends where that does."""
        origin = self._timeline.step
        self.on_departure()
        if points or goal != _NO_GOAL:
            yield from self._count_hits(points, origin)
            stop = yield from self._run_on(points, goal, count, until)
        else:
            stop = yield from self._run_freely(until)
        if stop.reason != "input":
            self._timeline.prepare_way_back(origin)
        if stop.reason == "limit" and self._timeline.step > origin and self.names_loops:
            self._name_the_loop()
        return stop

    def _name_the_loop(self) -> None:
        from ...languages.reporting.circling import circling  # Not needed to open a session.

        machine = self._timeline.machine
        if lines := circling(self._program, machine):
            machine.host.warn(Diagnostic(f"at the limit, the run was {lines}", None, "warning"))

    def _run_freely(self, until: int) -> Work[Stop]:
        """`_run_on` with nothing to look for. In a test's short runs, looking costs the most."""
        timeline, machine = self._timeline, self._timeline.machine
        typed = machine.typed[-1] if machine.typed and until == NEVER else None
        while True:
            before, self.polling = machine.steps, False
            full = machine.host.output_length > MAX_KEPT_OUTPUT_BYTES
            status = timeline.advance(before if full else min(until, self.max_steps))
            if (now := machine.steps) > before and status in _GOING_ON:  # noqa: SIM102
                if now >= until or (typed is not None and typed not in machine.typed):
                    return Stop("step")
            if stop := self._obstacle(status):
                return stop
            yield

    def _run_on(
        self, points: Sequence[Breakpoint], goal: Goal, count: int, until: int
    ) -> Work[Stop]:
        timeline, machine = self._timeline, self._timeline.machine
        checker = StopChecker(self._program, timeline, points, goal)
        checker.begin()
        limit = min(until, self.max_steps)
        typed = machine.typed[-1] if machine.typed and until == NEVER else None
        while True:
            before, self.polling = machine.steps, False
            full = machine.host.output_length > MAX_KEPT_OUTPUT_BYTES
            status = timeline.advance(
                before if full else min(limit, checker.horizon()), checker.stops
            )
            if machine.steps > before:
                position = machine.position()
                hits = checker.hits(position)
                is_back = typed is not None and typed not in machine.typed
                # Coming back to a breakpoint from typed code is not running into it.
                if hits := self._logged([hit for hit in hits if hit.point.watched or not is_back]):
                    return self._stop_for(hits, machine.steps - 1)
                count -= checker.at_goal(position)
                arrived = not count or machine.steps >= until or checker.goal_thread_ended()
                if (arrived or is_back) and status in _GOING_ON:
                    return Stop("step")
            if stop := self._obstacle(status):
                return stop
            yield

    def backward(
        self, points: Sequence[Breakpoint], goal: Goal, *, count: int = 1, until: int = 0
    ) -> Work[Stop]:
        """`forward` in a mirror. It scans ever earlier windows of the past, each one forwards."""
        timeline, origin = self._timeline, self._timeline.step
        stopping = [point for point in points if point.kind != "log"]
        yield from self._count_hits(stopping, origin)
        stopping = [point for point in stopping if not point.awaits_hits(origin)]
        checker = StopChecker(self._program, timeline, stopping, goal)
        # One step further, so that the arrival at `until` is itself looked at.
        windows = ScanWindows(timeline, max(until - 1, 0), origin)
        can_stop = bool(stopping) or goal != _NO_GOAL
        try:
            while can_stop and windows.remain:
                start, end = windows.start, windows.end
                began = perf_counter()
                yield from self._count_hits(stopping, start)
                yield from timeline.seek(start)
                arrived = perf_counter()
                found = yield from self._scan(checker, end, count + STOPS_PER_WINDOW)
                if timeline.step < end:
                    windows.narrow(timeline.step)
                    continue
                for step, hits in reversed(found):
                    if until <= step < origin and (hits or not (count := count - 1)):
                        yield from timeline.seek(step)
                        if step and hits and hits[0].point.watched:
                            hits = [*hits, *(yield from self._hits_here(stopping))]
                        return self._stop_for(hits, step) if hits else Stop("step")
                windows.leave(start, (arrived - began) / max(perf_counter() - arrived, 1e-6))
        except Interrupted:
            yield from timeline.seek(windows.end)
            raise
        yield from timeline.seek(until)
        return Stop("step" if until else "start")

    def jump(self, target: int) -> Work[Stop]:
        """To a step of the past or the future, past all breakpoints."""
        timeline = self._timeline
        yield from timeline.seek(min(target, timeline.furthest))
        if target > timeline.step:
            return (yield from self.forward((), Goal(), until=target))
        if timeline.ended:
            return self._ending(timeline.ended)
        return Stop("step" if target else "start")

    def stop_here(self, points: Sequence[Breakpoint]) -> Stop | None:
        """For those of `points` that are at this very step, which a move never looks at."""
        hits = self._logged(finish(self._hits_here(points))) if points else ()
        return self._stop_for(hits, self._timeline.step) if hits else None

    def _hits_here(self, points: Sequence[Breakpoint]) -> Work[list[Hit]]:
        places = [point for point in points if point.place]
        yield from self._count_hits(places, self._timeline.step - 1)
        return StopChecker(self._program, self._timeline, places, Goal()).place_hits()

    def _scan(self, checker: StopChecker, end: int, most: int) -> Work[list[_Candidate]]:
        """Where a backward run could stop, in order. Ends early if it finds `most` of them."""
        timeline, machine = self._timeline, self._timeline.machine
        checker.begin()
        found: list[_Candidate] = []
        while machine.steps < end and len(found) < most:
            timeline.advance(min(end, checker.horizon()), checker.stops)
            position = machine.position()
            hits = checker.hits(position)
            # Going back, a watch stops just before the access.
            if watches := [hit for hit in hits if hit.point.watched]:
                found.append((machine.steps - 1, watches))
            if len(hits) > len(watches) or checker.at_goal(position):
                found.append((machine.steps, hits[len(watches) :]))
            yield
        return found

    def _count_hits(self, points: Sequence[Breakpoint], to: int) -> Work[None]:
        """Gives each ledger its count at step `to`."""
        timeline = self._timeline
        for point in points:
            known, _ = point.ledger.before(to)
            if known == to or not point.is_counting:
                continue
            with timeline.excursion():
                yield from timeline.seek(max(known, 0))
                checker = StopChecker(self._program, timeline, [point], Goal())
                if known < 0:
                    checker.place_hits()
                checker.begin()
                while timeline.step < to and point.is_counting:
                    # Scans set out from checkpoints, so that is where counts are wanted.
                    limit = min(to, checker.horizon(), timeline.checkpoints.after(timeline.step))
                    timeline.advance(limit, checker.stops)
                    checker.hits(timeline.machine.position())
                    yield

    def _logged(self, hits: Sequence[Hit]) -> list[Hit]:
        """Prints the logpoints among `hits`, and returns the others."""
        for point, text, *_ in hits:
            if point.kind == "log":
                self._say(Message("log", text))
        return [hit for hit in hits if hit.point.kind != "log"]

    def _stop_for(self, hits: Sequence[Hit], access: int) -> Stop:
        details = (
            f"watch {point.number}: {detail}" if point.watched else f"breakpoint {point.number}"
            for point, detail, *_ in hits
        )
        stop = Stop("breakpoint", ", ".join(details), tuple(hit.point.number for hit in hits))
        return stop._replace(reason="watch", access=access) if hits[0].point.watched else stop

    def _obstacle(self, status: Status) -> Stop | None:
        timeline = self._timeline
        # Before the exit, since the last step's output may have been cut off.
        if timeline.machine.host.output_length > MAX_KEPT_OUTPUT_BYTES:
            return Stop("limit", f"reached the {MAX_KEPT_OUTPUT_BYTES >> 20} MiB limit on output")
        if status is Status.INPUT:
            return Stop("input", "waiting for input")
        if status is Status.POLLING:
            if timeline.step == timeline.furthest:
                self.polling = True
                if self.stop_when_polling:
                    return Stop("input", "polling for input")
        elif status is not Status.READY:
            return self._ending(status)
        if timeline.step >= self.max_steps:
            return Stop("limit", f"reached the limit of {self.max_steps:,} steps")
        return None

    def _ending(self, status: Status) -> Stop:
        if fault := self._timeline.fault:
            return Stop("fault" if status is Status.FAULT else "deadlock", fault.message)
        code, note = self._timeline.machine.exit_code(), self._timeline.machine.exit_note()
        return Stop("exit", note or (f"finished with exit code {code}" if code else "finished"))
