"""Owns the session: loads the program, and runs commands on it."""

from collections.abc import Callable, Sequence
from time import perf_counter
from traceback import extract_tb
from typing import TYPE_CHECKING

from ...debugger import CommandError, Session
from ...debugger.expressions.assignment import Assignment
from ...debugger.replies import INTERRUPTED, Reply, Work
from ...debugger.resumable import RUN_TYPED_CODE, ResumableCommand
from ...debugger.testing.suite.files import SuiteChoice
from ...languages import Diagnostic, Language, LoadError, Options, Source
from ...languages.contract.source import SourceError, reread
from ...languages.reporting.report import report
from ..preferences.keys import with_keys
from ..scheduler import Scheduler, Sliced, Task
from .changes import Before
from .keyboard import Keyboard
from .notes import Kind, Note, Notes, internal_error
from .queue import CommandQueue, Job, Request, Sender
from .throttle import Throttle

if TYPE_CHECKING:
    from .playback import Playback

ORIGIN_NODES_AT_ONCE = 12
_MOST_ERRORS_REPORTED = 50
# A program that only waits for a key changes little that is worth painting.
_IDLE_PAINT_SECONDS = 0.5
_NEW_RUN = ("restart", "rerun", "outcome", "test")
# What a user means by "run my program". After a save with errors, that is not what would run.
_RUN_THE_PROGRAM = ("continue", "explore", "new-test", *_NEW_RUN)
_TAKE_NO_STEP = ("thread", "schedule")
_ANSWERED_BY_A_PANE = ("profile", "explore", "origin", "test")


class Driver:
    """There is no `session` until the sources load. While `errors` are in the `sources` as last
    saved, the session is that of older ones.

    `moves` counts the commands that moved or changed the program. A `playback` moves the session
    too, and has a say in every command.
    """

    def __init__(
        self,
        language: Language,
        sources: Sequence[Source],
        options: Options,
        *,
        input: bytes | None = None,
        record: str | None = None,
        presets: Sequence[Assignment] = (),
        suite: SuiteChoice | None = None,
        session: Session | None = None,
    ) -> None:
        """Recording to `record` starts once they load. A given `session` has them loaded."""
        self.language, self.sources, self.options = language, tuple(sources), options
        self.suite_choice = suite or SuiteChoice.usual(options)
        self.session: Session | None = None
        self.errors: tuple[Diagnostic, ...] = ()
        self.moves: int = 0
        self.last_move = Request.of("continue", "key")
        self.before_last_move: Before | None = None
        self.notes = Notes()
        self.bugs: dict[object, Exception] = {}
        self.scheduler = Scheduler(self.report_bug)
        self.queue = CommandQueue(self._carry_out)
        self.keyboard = Keyboard(self)
        self.playback: Playback | None = None
        self.on_change: Callable[[], None] = lambda: None
        self.on_quit: Callable[[], None] = lambda: None
        self.on_refused_code: Callable[[str], None] = lambda line: None
        self.may_reload: Callable[[], bool] = lambda: True
        self._input, self._record, self._presets = input, record, presets
        self._task: Task[None] | None = None
        self._throttle = Throttle()
        self._changed_at = 0.0
        self._warnings_seen = 0, 0
        if session:
            self._adopt(session)
        else:
            self._load(sources)

    # How things stand.

    @property
    def busy(self) -> bool:
        return bool(self.queue or (self.playback and self.playback.busy))

    @property
    def running(self) -> bool:
        """Whether a command has outlasted its first slice."""
        return bool(self.queue.job or (self.playback and self.playback.stepping))

    @property
    def doing(self) -> Request:
        """The command that is running; a blank one if none is."""
        return self.queue.job.request if self.queue.job else Request("", "key")

    @property
    def by_machine_step(self) -> bool:
        """Whether the last move was one that goes into bundled code on purpose."""
        return self.last_move.name in ("stepi", "backi")

    @property
    def before(self) -> Before | None:
        """How the thread in view stood before the last move."""
        before = self.before_last_move
        return before and self.session and before.seen_from(self.session.thread)

    @property
    def new_warnings(self) -> Sequence[Diagnostic]:
        """Those of the last move."""
        if not (session := self.session):
            return ()
        run_number, count = self._warnings_seen
        if run_number == session.run_number:
            return session.run_warnings[count:]
        return session.run_warnings

    # What the user is told.

    def say(self, kind: Kind, text: str, *, urgent: bool = False) -> None:
        self.notes.append(Note(kind, text, urgent))
        self.on_change()

    def refuse(self, text: str) -> None:
        self.say("error", text, urgent=True)

    def report_bug(self, error: Exception) -> None:
        """Once for each place in our code, since a pane may fail again in every frame."""
        place = extract_tb(error.__traceback__)[-1]
        if self.bugs.setdefault((place.filename, place.lineno), error) is error:
            self.refuse(internal_error(error))

    def take_notes(self) -> list[Note]:
        if self.session:
            self.notes.hear(self.session.take_messages())
        notes = list(self.notes)
        self.notes.clear()
        return notes

    # Loading.

    def load(self, sources: Sequence[Source]) -> None:
        """Starts afresh on `sources`. If they have errors, any old run goes on."""
        if self.playback:
            self.playback.take_over()
        self.queue.stop()
        self._load(sources)

    def _load(self, sources: Sequence[Source]) -> None:
        self.sources = tuple(sources)
        try:
            if self.session:
                self.session.reload(sources)
            else:
                self._adopt(Session(self.language, sources, self.options, input=self._input))
        except LoadError as error:
            self.errors = error.diagnostics
            for diagnostic in self.errors[:_MOST_ERRORS_REPORTED]:
                kind = "error" if diagnostic.severity == "error" else "warning"
                self.notes.append(Note(kind, report(diagnostic, sources), urgent=True))
        else:
            self.errors, self.before_last_move, self.keyboard.wanted = (), None, False
            self.moves += 1
        self.on_change()

    def _adopt(self, session: Session) -> None:
        self.session, session.origin_nodes = session, ORIGIN_NODES_AT_ONCE
        session.defers_lists, session.suite_choice = True, self.suite_choice
        session.run_through_polling()
        session.preset(self._presets)
        if self._record is not None:
            try:
                session.record(self._record)
            except CommandError as error:
                self.refuse(str(error))

    # Commands.

    def submit(self, line: str, sender: Sender = "key") -> None:
        """Runs a command line: at once if it is quick and nothing else is running."""
        request = Request.of(line, sender)
        if self.playback and not self.playback.admits(request):
            return
        if request.direction and self.keyboard.wanted and not self.queue.job:
            self.keyboard.wanted = False  # So that the keyboard is handed over anew.
            self.on_change()
        self.queue.append(request)
        if not self._task or self._task.done():
            self.run_slice()

    def interrupt(self) -> None:
        if self.playback:
            self.playback.halt()
        self.queue.interrupt()

    def close(self) -> None:
        """A move that is running ends first, so that a recording has it."""
        self.interrupt()
        self.queue.stop()
        self.scheduler.close()

    def run_slice(self) -> None:
        if not self._task or self._task.done():
            self._task = self.scheduler.task(self._work_off_queue(), self._after_slice)
        self._task.run_slice()

    def _work_off_queue(self) -> Sliced[None]:
        while self.queue:
            with self._throttle.watching(self.session):
                self.queue.advance()
            if self.doing.name in ("", "goto"):
                self._throttle.rest = 0
            if self.queue:
                yield self._throttle.rest

    def _after_slice(self) -> None:
        throttle, self._throttle, keyboard = self._throttle, Throttle(), self.keyboard
        idle = keyboard.wanted and throttle.rest and not (throttle.wrote or self.notes)
        if throttle.rest:
            keyboard.wanted |= keyboard.accepted or throttle.polled
        if not idle or perf_counter() - self._changed_at > _IDLE_PAINT_SECONDS:
            self._changed_at = perf_counter()
            self.on_change()

    def _carry_out(self, job: Job) -> Work[None]:
        request, session = job.request, self.session
        if request.sender == "typed":
            self.notes.append(Note("command", request.line))
        try:
            before = session and Before.of(session)
            if session and request.direction:
                self._warnings_seen = session.run_number, len(session.run_warnings)
            in_call = session is not None and any(one.call for one in session.machine.typed)
            reply = yield from self._execute(job)
            self._tell(request, reply, in_call=in_call)
            if reply.moved and session:
                self._note_move(session, request, before)
            if reply.quit:
                self.on_quit()
        except SourceError as error:
            self.refuse(str(error))
        except Exception as error:  # A bug in an adapter must not cost the user their edits.
            self.refuse(internal_error(error))

    def _execute(self, job: Job) -> Work[Reply]:
        line, _, name, _ = job.request
        if name == "quit":
            return Reply(quit=True)
        if name == "reload":
            if not self.may_reload():
                return Reply()
            self._load([reread(source) for source in self.sources])
            return Reply("" if self.errors else "reloaded")
        if not self.session or (self.errors and name in _RUN_THE_PROGRAM):
            advice = with_keys("press {edit} to fix them, then {save}")
            return Reply(error=f"the program has errors: {advice}")
        if not name:
            return self.session.execute(line)
        job.command = ResumableCommand(self.session, line)
        return (yield from job.command.work())

    def _tell(self, request: Request, reply: Reply, *, in_call: bool) -> None:
        self.notes.hear(reply.messages)
        has_pane = request.name in _ANSWERED_BY_A_PANE and request.sender == "key"
        if reply.error and not (has_pane and reply.error == INTERRUPTED.detail):
            self.notes.append(Note("error", reply.error, urgent=True))
            if request.name in RUN_TYPED_CODE:
                self.on_refused_code(request.line)
        elif reply.text and in_call and request.direction and not has_pane:
            # The call's result, whoever moved it.
            self.notes.append(Note("answer", reply.text, urgent=True))
        elif reply.text and request.sender != "console" and not has_pane:
            self.notes.append(Note("answer", reply.text, urgent=request.sender == "typed"))

    def _note_move(self, session: Session, request: Request, before: Before | None) -> None:
        self.moves += 1
        if request.name not in _TAKE_NO_STEP:
            self.before_last_move = None if request.name in _NEW_RUN else before
        if not any(one.request.sender == "console" for one in self.queue.waiting):
            self.keyboard.wanted = session.stop.reason == "input"
        if request.name in ("rerun", "outcome", "test"):  # More input must not start it over.
            self.last_move = Request.of("continue", "key")
        elif request.name == "continue":  # Input takes it up with the stops that are left.
            left = session.countdown.left
            self.last_move = request._replace(line=f"continue {left}" if left > 1 else "continue")
        elif request.name not in ("set", *_TAKE_NO_STEP):
            self.last_move = request
        if request.name in RUN_TYPED_CODE:
            is_new = bool(session.machine.typed)  # Else it has come back to where it stood.
        else:
            is_new = not (before and before.at_fault) or request.name == "test"
        if is_new:
            self.notes.report_fault(session)
