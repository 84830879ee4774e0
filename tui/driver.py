"""Owns the session, and runs its commands in slices so that the screen stays live."""

import asyncio
from collections import deque
from collections.abc import Callable, Sequence
from time import monotonic
from typing import Literal, NamedTuple

from ..debugger import CommandError, Session, commands
from ..debugger.journal import Input
from ..debugger.replies import Message, Reply, Work
from ..languages import Diagnostic, Language, LoadError, Options, Source
from ..languages.report import fault_report, report
from ..languages.source import SourceError, reread
from .changes import Before

_SLICE_SECONDS = 0.01
# A real sleep: `sleep(0)` starves the thread that reads the keyboard.
_REST_SECONDS = 0.001
# A command that has run this long is one that the user is watching, not typing ahead of.
_LONG_SECONDS = 0.25
_MOST_NOTES = 1000
_MOST_ERRORS_REPORTED = 50
_ENDS_A_MOVE = ("restart", "reload", "quit")

Origin = Literal["typed", "key", "timeline", "console"]


class Note(NamedTuple):
    """An entry for the Messages pane. An `urgent` one must come into view."""

    kind: Literal["command", "answer", "error", "warning", "note", "log"]
    text: str
    urgent: bool = False


class _Request(NamedTuple):
    line: str
    origin: Origin
    name: str = ""
    direction: int = 0


class _Job(NamedTuple):
    request: _Request
    work: Work[Reply]
    began: float
    before: Before | None


def internal_error(error: BaseException | None) -> str:
    return f"internal error ({type(error).__name__}: {error}); this is a bug in stackdbg"


class Driver:
    """There is no `session` until the sources load. While `errors` are in the `sources` as last
    saved, the session is that of older ones.

    `moves` counts the commands that moved or changed the program, and `before` is how it stood
    before the last of them. `wants_keys` says that the keyboard belongs to the program.
    """

    def __init__(
        self,
        language: Language,
        sources: Sequence[Source],
        options: Options,
        *,
        input: bytes | None = None,
    ) -> None:
        self.language = language
        self.options = options
        self.sources = tuple(sources)
        self.session: Session | None = None
        self.errors: tuple[Diagnostic, ...] = ()
        self.before: Before | None = None
        self.moves = 0
        self.wants_keys = False
        self.on_change: Callable[[], None] = lambda: None
        self.on_quit: Callable[[], None] = lambda: None
        self._input = input
        self._notes: deque[Note] = deque(maxlen=_MOST_NOTES)
        self._waiting: deque[_Request] = deque()
        self._job: _Job | None = None
        self._interrupting = False
        self._last_move = _Request("continue", "key")
        self._next_slice: asyncio.TimerHandle | None = None
        self._load(sources)

    @property
    def busy(self) -> bool:
        return bool(self._job or self._waiting)

    @property
    def running(self) -> bool:
        """Whether a command has outlasted its first slice."""
        return self._job is not None

    @property
    def backwards(self) -> bool:
        return bool(self._job and self._job.request.direction < 0)

    @property
    def by_machine_step(self) -> bool:
        """Whether the last move was one that goes into bundled code on purpose."""
        return self._last_move.name in ("stepi", "backi")

    def submit(self, line: str, origin: Origin = "key") -> None:
        """Runs a command line: at once if it is quick and nothing else is running."""
        try:
            command = commands.parse(line)[0]
            request = _Request(line, origin, command.name, command.direction)
        except CommandError:
            request = _Request(line, origin)  # The session says what is wrong, in its turn.
        if origin == "timeline" or request.name in _ENDS_A_MOVE:
            self.interrupt()
        elif origin == "key" and self._is_backlog(request):
            return
        self._waiting.append(request)
        if not self._next_slice:
            self._run_slice()

    def _is_backlog(self, request: _Request) -> bool:
        """Whether a move would run so late that it would trail behind a held key."""
        if not (self._job and request.direction):
            return False
        ahead = self._waiting.count(request) + (request == self._job.request)
        return ahead * max(monotonic() - self._job.began, _SLICE_SECONDS) > _LONG_SECONDS

    def _make_way(self) -> None:
        """Lets breakpoints be set and values printed in the midst of a long `continue`."""
        job, waiting = self._job, self._waiting
        if not job or job.request.name != "continue" or monotonic() - job.began < _LONG_SECONDS:
            return
        count = next((at for at, one in enumerate(waiting) if one.direction), len(waiting))
        if count and not self._interrupting:
            self._interrupt_job()
            waiting.insert(count, job.request._replace(origin="key"))

    def interrupt(self) -> None:
        """Ends the running move, and forgets the moves that wait behind it."""
        self._waiting = deque(one for one in self._waiting if not one.direction)
        self._interrupt_job()

    def _interrupt_job(self) -> None:
        if self._job and self.session:
            self._interrupting = True
            self.session.interrupt()

    def type_to_program(self, data: bytes) -> None:
        if self._job and self.session:
            if not self.backwards:
                self.session.happen(Input(data))
            return
        self.submit("input " + "".join(f"\\x{byte:02x}" for byte in data), "console")
        self.resume()

    def resume(self) -> None:
        """Takes up the move that stopped for input."""
        self.submit(self._last_move.line, "console")

    def load(self, sources: Sequence[Source]) -> None:
        """Starts afresh on `sources`. If they have errors, any old run goes on."""
        self.interrupt()
        while self._job:
            self._advance(self._job)
        self._load(sources)

    def _load(self, sources: Sequence[Source]) -> None:
        self.sources = tuple(sources)
        try:
            if self.session:
                self.session.reload(sources)
            else:
                self.session = Session(self.language, sources, self.options, input=self._input)
                self.session.run_through_polling()
        except LoadError as error:
            self.errors = error.diagnostics
            for diagnostic in self.errors[:_MOST_ERRORS_REPORTED]:
                kind = "error" if diagnostic.severity == "error" else "warning"
                self._notes.append(Note(kind, report(diagnostic, sources), urgent=True))
        else:
            self.errors, self.before, self.wants_keys = (), None, False
            self.moves += 1
        self.on_change()

    def say(self, note: Note) -> None:
        self._notes.append(note)
        self.on_change()

    def take_notes(self) -> list[Note]:
        if self.session:
            self._hear(self.session.take_messages())
        notes = list(self._notes)
        self._notes.clear()
        return notes

    def close(self) -> None:
        if self._next_slice:
            self._next_slice.cancel()

    def _run_slice(self) -> None:
        deadline = monotonic() + _SLICE_SECONDS
        self._make_way()
        while self.busy and monotonic() < deadline:
            self._advance(self._job or self._begin(self._waiting.popleft()))
        if self._job and self.session and self.session.travel.polling:
            self.wants_keys = True
        loop = asyncio.get_running_loop()
        self._next_slice = loop.call_later(_REST_SECONDS, self._run_slice) if self.busy else None
        self.on_change()

    def _begin(self, request: _Request) -> _Job:
        if request.origin == "typed":
            self._notes.append(Note("command", request.line))
        before, self._interrupting = None, False
        if self.session:
            self.session.travel.polling = False
            before = Before.of(self.session)
        self._job = _Job(request, self._work(request), monotonic(), before)
        return self._job

    def _work(self, request: _Request) -> Work[Reply]:
        if request.name == "quit":
            return Reply(quit=True)
        if request.name == "reload":
            self._load([reread(source) for source in self.sources])
            return Reply("" if self.errors else "reloaded")
        if not self.session:
            return Reply(error="the program has errors: press e to fix them, then Ctrl+S")
        return (yield from self.session.start(request.line))

    def _advance(self, job: _Job) -> None:
        try:
            next(job.work)
        except StopIteration as done:
            self._end(job, done.value)
        except SourceError as error:
            self._end(job, Reply(error=str(error)))
        except Exception as error:  # A bug in an adapter must not cost the user their edits.
            self._end(job, Reply(error=internal_error(error)))

    def _end(self, job: _Job, reply: Reply) -> None:
        self._job, request, session = None, job.request, self.session
        self._hear(reply.messages)
        if reply.error:
            self._notes.append(Note("error", reply.error, urgent=True))
        elif reply.text and request.origin != "console":
            self._notes.append(Note("answer", reply.text, urgent=request.origin == "typed"))
        if reply.moved and session:
            self.moves += 1
            self.before = None if request.name == "restart" else job.before
            self.wants_keys = session.stop.reason == "input"
            if request.name != "set":
                self._last_move = request
            fault = session.timeline.ended and session.timeline.fault
            if fault and not (job.before and job.before.at_fault):
                text = fault_report(fault, session.program.sources, session.machine)
                self._notes.append(Note("error", text))
        if reply.quit:
            self.on_quit()

    def _hear(self, messages: Sequence[Message]) -> None:
        for kind, text, span in messages[-_MOST_NOTES:]:
            self._notes.append(Note(kind, f"{span}: {kind}: {text}" if span else text))
