"""Commands that wait their turn, and the one that is running."""

from collections import deque
from collections.abc import Callable
from time import perf_counter
from typing import Literal, NamedTuple

from ...debugger import CommandError, commands
from ...debugger.replies import Work
from ...debugger.resumable import RUN_TYPED_CODE, ResumableCommand
from ..scheduler import SLICE_SECONDS

# A command that has run this long is one that the user is watching, not typing ahead of.
_LONG_SECONDS = 0.25
_ENDS_A_MOVE = ("restart", "rerun", "reload", "quit")

Sender = Literal["typed", "key", "timeline", "console"]


class Request(NamedTuple):
    line: str
    sender: Sender
    name: str = ""
    direction: int = 0

    @staticmethod
    def of(line: str, sender: Sender) -> "Request":
        try:
            command = commands.parse(line)[0]
        except CommandError:
            return Request(line, sender)  # The session says what is wrong, in its turn.
        return Request(line, sender, command.name, command.direction)


class Job:
    """`command` is set once the session is running it."""

    def __init__(self, request: Request, carry_out: "Callable[[Job], Work[None]]") -> None:
        self.request = request
        self.work = carry_out(self)
        self.began = 0.0
        self.command: ResumableCommand | None = None


class CommandQueue:
    def __init__(self, carry_out: Callable[[Job], Work[None]]) -> None:
        self._carry_out = carry_out
        self.waiting: deque[Job] = deque()
        self.job: Job | None = None

    def __bool__(self) -> bool:
        return bool(self.job or self.waiting)

    def append(self, request: Request) -> None:
        if request.sender == "timeline" or request.name in _ENDS_A_MOVE or self._cuts_in(request):
            self.interrupt()
        elif self.job and self.job.request.name == "origin" and self.job.command:
            self.job.command.pause()  # Its pane takes the search up again.
        elif request.sender == "key" and self._is_backlog(request):
            return
        self.waiting.append(Job(request, self._carry_out))

    def _cuts_in(self, request: Request) -> bool:
        """Typed code needs a machine that stands still, and a long move may never end."""
        is_long = self.job is not None and perf_counter() - self.job.began > _LONG_SECONDS
        return is_long and request.name in (*RUN_TYPED_CODE, "undo")

    def _is_backlog(self, request: Request) -> bool:
        """Whether a move would run so late that it would trail behind a held key."""
        if not (self.job and request.direction):
            return False
        ahead = [one.request for one in (self.job, *self.waiting)].count(request)
        return ahead * max(perf_counter() - self.job.began, SLICE_SECONDS) > _LONG_SECONDS

    def interrupt(self) -> None:
        """Ends the running move, and forgets the moves that wait behind it."""
        self.waiting = deque(one for one in self.waiting if one.began or not one.request.direction)
        for job in (self.job, *self.waiting):
            if job and job.command:
                job.command.pause()

    def stop(self) -> None:
        """`interrupt`, and returns once all that had begun has ended."""
        self.interrupt()
        while self.job or any(one.began for one in self.waiting):
            self.advance()

    def advance(self) -> None:
        """By one burst."""
        self._make_way()
        job = self.job = self.job or self.waiting.popleft()
        job.began = job.began or perf_counter()
        try:
            next(job.work)
        except StopIteration:
            self.job = None

    def _make_way(self) -> None:
        """Lets breakpoints be set and values printed in the midst of a long `continue`."""
        job, waiting = self.job, self.waiting
        if not (job and job.command and job.request.name in ("continue", *RUN_TYPED_CODE)):
            return
        count = next((at for at, one in enumerate(waiting) if one.request.direction), len(waiting))
        if count and perf_counter() - job.began > _LONG_SECONDS and job.command.hold():
            self.job = None
            waiting.insert(count, job)
