"""One command carried out in slices, which can be paused, or held while breakpoints change."""

from collections.abc import Generator
from contextlib import contextmanager

from . import Session, commands
from .breakpoints.breakpoint import Breakpoint
from .replies import INTERRUPTED, Reply, Work

# How many calls out from where it began each of these ends.
_CALLS_LEFT = {"next": 0, "reverse-next": 0, "finish": 1, "reverse-finish": 1}
_REPEATABLE = ("step", "back")
_COUNT_STOPS = ("continue", "reverse-continue")
RUN_TYPED_CODE = ("eval", "call")
"""Once one of these has begun, it is `continue` that goes on with it."""


def stops_here(session: Session, points: list[Breakpoint]) -> bool:
    if stop := session.navigator.stop_here(points):
        session.stop = stop
    return stop is not None


class ResumableCommand:
    """`reply` is set once it is over. With `whole_line`, it goes on until the line changes."""

    def __init__(self, session: Session, line: str, *, whole_line: bool = False) -> None:
        self._session = session
        self._line = line
        command, argument = commands.parse(line)
        self._name = command.name
        self.direction = command.direction
        self.can_be_held = command.completes == "place" and bool(command.direction)
        self.can_be_held |= not argument and self._name in (*_REPEATABLE, *_CALLS_LEFT)
        self.can_be_held |= self._name in (*_COUNT_STOPS, *RUN_TYPED_CODE)
        self.reply: Reply | None = None
        self._pausing = self._holding = self._held = False
        self._work = self._to_another_line() if whole_line else self._once()

    def advance(self) -> Reply | None:
        if self._pausing or self._holding:
            self._session.interrupt()
        try:
            if self.reply is None:
                next(self._work)
        except StopIteration as done:
            self.reply = done.value
        return self.reply

    def pause(self) -> None:
        self._pausing = True

    def work(self) -> Work[Reply]:
        while (reply := self.advance()) is None:
            yield
        return reply

    def hold(self) -> bool:
        """A move reads the breakpoints as it sets out, so it is ended here, and taken up again by
        the next `advance`. Returns whether other commands may be run in between."""
        self._holding = self.can_be_held
        while self._holding and not self._held and self.reply is None:
            self.advance()
        self._holding = False
        return self._held

    @contextmanager
    def held(self) -> Generator[None]:
        self.hold()
        yield

    def _to_another_line(self) -> Work[Reply]:
        session = self._session
        start = session.span
        while True:
            reply = yield from self._once()
            span = session.span
            if session.stop.reason != "step" or not (start and span and span[:2] == start[:2]):
                return reply
            self._say(reply)
            yield from self._rest()
            if self._pausing:
                session.stop = INTERRUPTED
                return Reply(moved=True)

    def _once(self) -> Work[Reply]:
        session, line = self._session, self._line
        thread = session.thread
        depth = session.machine.call_depth(thread) - _CALLS_LEFT.get(self._name, 0)
        resumed = was_held = False
        while True:
            origin = session.timeline.step
            points = [point for point in session.breakpoints.active() if point.kind == "break"]
            came_from = session.came_from
            reply = yield from session.start(line)
            if was_held:  # It is still the same move.
                session.came_from = came_from
            if not reply.ok:
                return reply
            if self._holding and session.stop.reason == "interrupted" and not self._pausing:
                self._say(reply)
                was_held = True
                left, seen = session.countdown if self._name in _COUNT_STOPS else (1, origin)
                # A search backwards is interrupted at a step that it has yet to look at.
                is_unseen = self.direction < 0 and session.timeline.step != seen
                if is_unseen and stops_here(session, points):
                    if not (left := left - 1):
                        return Reply(moved=True)
                    session.stop = INTERRUPTED
                if self._name in RUN_TYPED_CODE:
                    line = "continue"
                elif self._name in _COUNT_STOPS:
                    line = f"{self._name} {left}" if left > 1 else self._name
                yield from self._rest()
                if self._pausing:
                    return Reply(moved=True)
                if self._name in _CALLS_LEFT and session.timeline.step != origin:
                    line, resumed = self._way_out(thread, depth), True
            elif resumed and session.stop.reason == "step" and self._in(thread, depth):
                self._say(reply)
                line = self._way_out(thread, depth)
            else:
                return reply

    def _in(self, thread: int, depth: int) -> bool:
        machine = self._session.machine
        return thread < machine.thread_count() and machine.call_depth(thread) > max(depth, 0)

    def _way_out(self, thread: int, depth: int) -> str:
        """The command that goes on with a step over or out of calls."""
        if depth < 0:
            return "continue" if self.direction > 0 else "reverse-continue"
        if self._in(thread, depth):
            return "finish" if self.direction > 0 else "reverse-finish"
        return "step" if self.direction > 0 else "back"

    def _rest(self) -> Work[None]:
        """A slice's end between two commands."""
        self._held = True
        yield
        self._held = False

    def _say(self, reply: Reply) -> None:
        for message in reply.messages:
            self._session.say(message)
