"""Queues commands, and runs them in slices so that the screen stays live."""

import asyncio
from collections import deque
from collections.abc import Callable, Sequence
from time import monotonic
from typing import Literal, NamedTuple

from ...debugger import CommandError, Session, commands
from ...debugger.replies import Reply, Work
from ...languages import Diagnostic, Language, Options, Source
from ...languages.contract.source import SourceError, reread
from ..preferences.keys import with_keys
from .changes import Before
from .loader import Loader
from .notes import Note, internal_error
from .throttle import REST_SECONDS, Throttle

SLICE_SECONDS = 0.01
# A program that only waits for a key changes little that is worth painting.
_IDLE_PAINT_SECONDS = 0.5
# A command that has run this long is one that the user is watching, not typing ahead of.
_LONG_SECONDS = 0.25
_ENDS_A_MOVE = ("restart", "rerun", "reload", "quit")
_NEW_RUN = ("restart", "rerun", "outcome")
# What a user means by "run my program". After a save with errors, that is not what would run.
_RUN_THE_PROGRAM = ("continue", "explore", *_NEW_RUN)
_TAKE_NO_STEP = ("thread", "schedule")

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


class Job(NamedTuple):
    request: Request
    work: Work[Reply]
    began: float
    before: Before | None


class Runner(Loader):
    def __init__(
        self,
        language: Language,
        sources: Sequence[Source],
        options: Options,
        *,
        input: bytes | None = None,
        record: str | None = None,
        session: Session | None = None,
    ) -> None:
        super().__init__(language, sources, options, input=input, record=record, session=session)
        self.on_quit: Callable[[], None] = lambda: None
        self.may_reload: Callable[[], bool] = lambda: True
        self._waiting: deque[Request] = deque()
        self._job: Job | None = None
        self._interrupting = False
        self._last_move = Request.of("continue", "key")
        self._next_slice: asyncio.TimerHandle | None = None
        self._changed_at = 0.0
        self._warnings_seen = 0, 0

    @property
    def new_warnings(self) -> Sequence[Diagnostic]:
        """Those of the last move; before any, those of loading."""
        if not (session := self.session):
            return ()
        run_number, count = self._warnings_seen
        if run_number == session.run_number:
            return session.run_warnings[count:]
        return session.run_warnings if session.furthest else session.program.warnings

    @property
    def accepts_keys(self) -> bool:
        """Whether typing to the program makes sense here, asked for or not."""
        session = self.session
        if not session or session.machine.host.input_closed or session.ended:
            return False
        return self.wants_keys or self.language.reads_keys or session.has_had_input

    @property
    def busy(self) -> bool:
        return self._has_work

    @property
    def _has_work(self) -> bool:
        return bool(self._job or self._waiting)

    @property
    def running(self) -> bool:
        """Whether a command has outlasted its first slice."""
        return self._job is not None

    @property
    def doing(self) -> str:
        """The name of the command that is running."""
        return self._job.request.name if self._job else ""

    @property
    def backwards(self) -> bool:
        return bool(self._job and self._job.request.direction < 0)

    @property
    def by_machine_step(self) -> bool:
        """Whether the last move was one that goes into bundled code on purpose."""
        return self._last_move.name in ("stepi", "backi")

    def submit(self, line: str, sender: Sender = "key") -> None:
        """Runs a command line: at once if it is quick and nothing else is running."""
        request = Request.of(line, sender)
        if request.direction and self.wants_keys and not self._job:
            self.wants_keys = False  # So that the keyboard is handed over anew.
            self.on_change()
        if sender == "timeline" or request.name in _ENDS_A_MOVE:
            self.interrupt()
        elif sender == "key" and self._is_backlog(request):
            return
        self._waiting.append(request)
        if not self._next_slice:
            self._run_slice()

    def _is_backlog(self, request: Request) -> bool:
        """Whether a move would run so late that it would trail behind a held key."""
        if not (self._job and request.direction):
            return False
        ahead = self._waiting.count(request) + (request == self._job.request)
        return ahead * max(monotonic() - self._job.began, SLICE_SECONDS) > _LONG_SECONDS

    def _make_way(self) -> None:
        """Lets breakpoints be set and values printed in the midst of a long `continue`."""
        job, waiting = self._job, self._waiting
        if not job or job.request.name != "continue" or monotonic() - job.began < _LONG_SECONDS:
            return
        count = next((at for at, one in enumerate(waiting) if one.direction), len(waiting))
        if count and not self._interrupting:
            self._interrupt_job()
            waiting.insert(count, job.request._replace(sender="key"))

    def interrupt(self) -> None:
        """Ends the running move, and forgets the moves that wait behind it."""
        self._waiting = deque(one for one in self._waiting if not one.direction)
        self._interrupt_job()

    def _interrupt_job(self) -> None:
        if self._job and self.session:
            self._interrupting = True
            self.session.interrupt()

    def load(self, sources: Sequence[Source]) -> None:
        """Starts afresh on `sources`. If they have errors, any old run goes on."""
        self._end_job()
        self._load(sources)

    def _end_job(self) -> None:
        self.interrupt()
        while self._job:
            self._advance(self._job)

    def close(self) -> None:
        """A move that is running ends first, so that a recording has it."""
        self._end_job()
        self._cancel_slice()

    def _cancel_slice(self) -> None:
        if self._next_slice:
            self._next_slice.cancel()

    def _run_slice(self) -> None:
        self._cancel_slice()
        deadline, throttle, wanted = monotonic() + SLICE_SECONDS, Throttle(), self.wants_keys
        self._make_way()
        while self._has_work and monotonic() < deadline and not throttle.rest:
            job = self._job or self._begin(self._waiting.popleft())
            with throttle.watching(self.session):
                self._advance(job)
            if not self._job or job.request.name == "goto":
                throttle.rest = 0
        if throttle.rest:
            self.wants_keys |= self.accepts_keys or throttle.polled
        loop, rest = asyncio.get_running_loop(), throttle.rest or REST_SECONDS
        self._next_slice = loop.call_later(rest, self._run_slice) if self._has_work else None
        idle = wanted and throttle.rest and not (throttle.wrote or self._notes)
        if not idle or monotonic() - self._changed_at > _IDLE_PAINT_SECONDS:
            self._changed_at = monotonic()
            self.on_change()

    def _begin(self, request: Request) -> Job:
        if request.sender == "typed":
            self._notes.append(Note("command", request.line))
        before, self._interrupting = None, False
        if self.session:
            before = Before.of(self.session)
            if request.direction:
                self._warnings_seen = self.session.run_number, len(self.session.run_warnings)
        self._job = Job(request, self._work(request), monotonic(), before)
        return self._job

    def _work(self, request: Request) -> Work[Reply]:
        if request.name == "quit":
            return Reply(quit=True)
        if request.name == "reload":
            if not self.may_reload():
                return Reply()
            self._load([reread(source) for source in self.sources])
            return Reply("" if self.errors else "reloaded")
        if not self.session or (self.errors and request.name in _RUN_THE_PROGRAM):
            return Reply(
                error=with_keys("the program has errors: press {edit} to fix them, then {save}")
            )
        return (yield from self.session.start(request.line))

    def _advance(self, job: Job) -> None:
        try:
            next(job.work)
        except StopIteration as done:
            self._end(job, done.value)
        except SourceError as error:
            self._end(job, Reply(error=str(error)))
        except Exception as error:  # A bug in an adapter must not cost the user their edits.
            self._end(job, Reply(error=internal_error(error)))

    def _end(self, job: Job, reply: Reply) -> None:
        self._job, request, session = None, job.request, self.session
        self._notes.hear(reply.messages)
        if reply.error:
            self._notes.append(Note("error", reply.error, urgent=True))
        elif request.name in ("profile", "explore") and request.sender == "key":
            pass  # Its pane is the answer.
        elif reply.text and request.sender != "console":
            self._notes.append(Note("answer", reply.text, urgent=request.sender == "typed"))
        if reply.moved and session:
            self.moves += 1
            if request.name not in _TAKE_NO_STEP:
                self._before = None if request.name in _NEW_RUN else job.before
            if not any(one.sender == "console" for one in self._waiting):
                self.wants_keys = session.stop.reason == "input"
            if request.name in ("rerun", "outcome"):  # More input must not start it over.
                self._last_move = Request.of("continue", "key")
            elif request.name not in ("set", *_TAKE_NO_STEP):
                self._last_move = request
            if not (job.before and job.before.at_fault):
                self._notes.report_fault(session)
        if reply.quit:
            self.on_quit()
