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
from .pace import REST_SECONDS, Pacer

_SLICE_SECONDS = 0.01
# A program that only waits for a key changes little that is worth painting.
_IDLE_PAINT_SECONDS = 0.5
# A command that has run this long is one that the user is watching, not typing ahead of.
_LONG_SECONDS = 0.25
_MOST_NOTES = 1000
_MOST_ERRORS_REPORTED = 50
_ENDS_A_MOVE = ("restart", "reload", "quit")
_TAKE_NO_STEP = ("thread", "schedule")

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

    @staticmethod
    def of(line: str, origin: Origin) -> "_Request":
        try:
            command = commands.parse(line)[0]
        except CommandError:
            return _Request(line, origin)  # The session says what is wrong, in its turn.
        return _Request(line, origin, command.name, command.direction)


class _Job(NamedTuple):
    request: _Request
    work: Work[Reply]
    began: float
    before: Before | None


def internal_error(error: BaseException | None) -> str:
    return f"internal error ({type(error).__name__}: {error}); this is a bug in stackdbg"


def _in_place_of_old_input(session: Session) -> bool:
    """Whether input was given at this very step of the past. It is part of the state here, so
    new input can replace it only from the step before."""
    timeline, journal = session.timeline, session.timeline.journal
    here = [
        one for at, one in zip(journal.steps, journal.events, strict=True) if at == timeline.step
    ]
    only_input = bool(here) and all(isinstance(one, Input) for one in here)
    return only_input and 0 < timeline.step < timeline.furthest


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
        self._before: Before | None = None
        self.moves = 0
        self.wants_keys = False
        self.on_change: Callable[[], None] = lambda: None
        self.on_quit: Callable[[], None] = lambda: None
        self._input = input
        self._notes: deque[Note] = deque(maxlen=_MOST_NOTES)
        self._waiting: deque[_Request] = deque()
        self._job: _Job | None = None
        self._interrupting = False
        self._last_move = _Request.of("continue", "key")
        self._next_slice: asyncio.TimerHandle | None = None
        self._changed_at = 0.0
        self._load(sources)

    @property
    def before(self) -> Before | None:
        return self._before and self.session and self._before.seen_from(self.session.thread)

    @property
    def accepts_keys(self) -> bool:
        """Whether typing to the program makes sense here, asked for or not."""
        session = self.session
        if not session or session.machine.host.input_closed or session.timeline.ended:
            return False
        events = session.timeline.journal.events
        reads = self.language.reads_keys or any(isinstance(one, Input) for one in events)
        return self.wants_keys or reads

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
        request = _Request.of(line, origin)
        if request.direction and self.wants_keys and not self._job:
            self.wants_keys = False  # So that the keyboard is handed over anew.
            self.on_change()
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

    def type_to_program(self, data: bytes, *, last: bool = False) -> None:
        """All typed input comes this way, and the program runs on. `last` ends its input."""
        session, job = self.session, self._job
        if not session or (job and self.backwards and job.request.origin != "console"):
            return
        if job and job.request.direction > 0 and job.request.name != "goto":
            session.happen(Input(data, last))
        else:
            lines = ["eof" if last else "input " + "".join(f"\\x{byte:02x}" for byte in data)]
            if not self.busy and _in_place_of_old_input(session):
                step = session.timeline.step
                lines = [f"goto {step - 1}", *lines, f"goto {step}"]
            waited = session.stop.reason == "input" and self._last_move.name != "goto"
            move = _Request.of(self._last_move.line if waited else "continue", "console")
            if self._waiting and self._waiting[-1].origin == "console":
                move = self._waiting.pop()
            self._waiting += [*(_Request.of(line, "console") for line in lines), move]
        self.wants_keys = True
        self.on_change()
        self._run_slice()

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
            self.errors, self._before, self.wants_keys = (), None, False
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
        self.close()
        deadline, pacer, wanted = monotonic() + _SLICE_SECONDS, Pacer(), self.wants_keys
        self._make_way()
        while self.busy and monotonic() < deadline and not pacer.rest:
            job = self._job or self._begin(self._waiting.popleft())
            with pacer.watching(self.session):
                self._advance(job)
            if not self._job or job.request.name == "goto":
                pacer.rest = 0
        if pacer.rest:
            self.wants_keys |= self.accepts_keys or pacer.polled
        loop, rest = asyncio.get_running_loop(), pacer.rest or REST_SECONDS
        self._next_slice = loop.call_later(rest, self._run_slice) if self.busy else None
        idle = wanted and pacer.rest and not (pacer.wrote or self._notes)
        if not idle or monotonic() - self._changed_at > _IDLE_PAINT_SECONDS:
            self._changed_at = monotonic()
            self.on_change()

    def _begin(self, request: _Request) -> _Job:
        if request.origin == "typed":
            self._notes.append(Note("command", request.line))
        before, self._interrupting = None, False
        if self.session:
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
            if request.name not in _TAKE_NO_STEP:
                self._before = None if request.name == "restart" else job.before
            if not any(one.origin == "console" for one in self._waiting):
                self.wants_keys = session.stop.reason == "input"
            if request.name not in ("set", *_TAKE_NO_STEP):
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
