"""Sets the program going, and tells the editor where it stops."""

from contextlib import AbstractContextManager, nullcontext
from typing import NamedTuple

from ..debugger.analysis.watch_cause import watch_cause
from ..debugger.recording.entries import RUN_ENDINGS
from ..debugger.replies import FAILURE_CODES, INTERRUPTED, CommandError, Stop
from ..debugger.resumable import RUN_TYPED_CODE, ResumableCommand, stops_here
from ..languages.contract.ability_checks import THREADS, supports
from ..languages.reporting.report import fault_report
from ..languages.visible import visible
from .arguments import Arguments
from .breakpoints import EditorBreakpoints
from .client import Client
from .framing import Json
from .inspection import Inspection
from .launch import Launch
from .output import Output

COMMANDS = {
    "continue": "continue",
    "reverseContinue": "reverse-continue",
    "next": "next",
    "stepIn": "step",
    "stepOut": "finish",
    "stepBack": "back",
}
"""Our command for each request that moves."""

_BY_INSTRUCTION = {"next": "stepi", "step": "stepi", "back": "backi"}
# Where the protocol's word differs from ours.
_REASONS = {
    "start": "entry",
    "watch": "data breakpoint",
    "fault": "exception",
    "deadlock": "exception",
    "interrupted": "pause",
    "exit": "end",
}
_EDITED = Stop("step", "edited")
_ADVICE = {
    "input": "in the debug console, `input TEXT` gives it some (\\n is Enter) and `eof` ends it; "
    "then continue",
    "exit": "step back to look at the run, or continue to end the session",
}


class _Shown(NamedTuple):
    """The stop that the editor takes the program to be at."""

    stop: Stop
    thread: int
    place: object


class Mover:
    def __init__(
        self, client: Client, launch: Launch, points: EditorBreakpoints, inspection: Inspection
    ) -> None:
        self._client = client
        self._launch = launch
        self._session = launch.session
        self._points = points
        self._inspection = inspection
        self._chosen_focus: tuple[int | None] | None = None
        self._begun = False
        self._shown: _Shown | None = None
        self.output = Output(client, launch.session)
        self.running: ResumableCommand | None = None

    def begin(self) -> None:
        if self._begun:
            return
        self._begun, session = True, self._session
        if self._launch.stops_on_entry or stops_here(session, session.breakpoints.active()):
            self.arrive()
        else:
            self.running = ResumableCommand(session, "continue")

    def require_stopped(self) -> None:
        if not self._begun:
            raise CommandError("the program has not started: send `configurationDone` first")
        if self.running:
            raise CommandError("the program is running; pause it first")

    def move(self, command: str, arguments: Arguments) -> Json:
        self.require_stopped()
        session, machine = self._session, self._session.machine
        if command.endswith("continue"):
            if command == "continue" and session.ended and session.stop.reason in RUN_ENDINGS:
                self._end()
            else:
                self._start(ResumableCommand(session, command))
            return {"allThreadsContinued": True}
        thread, granularity = self._inspection.thread_of(arguments), arguments.text("granularity")
        if granularity not in ("", "statement", "line", "instruction"):
            raise CommandError("`granularity` must be statement, line or instruction")
        position = machine.position()
        is_one_token = position and position.in_source and not machine.lower_span(thread)
        if granularity == "instruction" and not (command == "next" and is_one_token):
            command = _BY_INSTRUCTION.get(command, command)
        # Once the run is over, a step back is to whichever thread ran last.
        if supports(machine, THREADS) and position:
            self._chosen_focus, session.focus = (session.focus,), thread
        whole_line = granularity == "line" and command != "finish"
        self._start(ResumableCommand(session, command, whole_line=whole_line))
        return {}

    def follow(self, running: ResumableCommand) -> None:
        """Takes over a command that the editor does not know to be running."""
        self._leave_stop()
        self._start(running)

    def pause(self) -> None:
        if self.running:
            self.running.pause()

    def held(self) -> AbstractContextManager[None]:
        return self.running.held() if self.running else nullcontext()

    def advance(self) -> None:
        """Runs one slice of the running command."""
        assert self.running
        self.running.advance()
        if (reply := self.running.reply) is None:
            self.output.stream(forwards=self.running.direction > 0)
            return
        self.output.settle(reply.messages)
        if text := reply.error or reply.text:
            self.output.say(text, "console" if reply.ok else "stderr")
        self.arrive()

    def abandon(self, cause: str) -> None:
        """Stops wherever the machine stands, after a command has broken down."""
        self.output.say(cause, "stderr")
        self._session.stop = INTERRUPTED
        self.arrive()

    def show_thread(self, thread: int) -> None:
        self._announce(self._session.stop, thread)

    def show_edit(self, *, editor_asked: bool) -> None:
        """Brings the editor up to date after a change at this step. Only a new stop makes it look
        for the place again, or, if it takes no `invalidated`, for values that it did not set."""
        self.output.settle()
        if not self._shown:
            return  # It has been told that the session is over.
        session, (stop, thread, place) = self._session, self._shown
        if place != self._place_of(thread):
            if editor_asked:
                self._shown = None  # No `continued`: nvim-dap needs its frame when it is answered.
            self._announce(session.stop if session.ended else _EDITED, thread)
        elif editor_asked or self._client.takes_invalidated:
            self._client.invalidate()
        else:
            self._announce(stop, thread)

    def arrive(self) -> None:
        """Typed code never ends the session, even if it leaves the program at its end."""
        last = self._session.last_command
        is_typed_code = last is not None and last.name in (*RUN_TYPED_CODE, "undo")
        session, stop = self._session, self._session.stop
        thread = self._stopped_thread()
        if self._chosen_focus:
            (session.focus,), self._chosen_focus = self._chosen_focus, None
        self.running = None
        self._points.follow_typed_code()
        self.output.settle()
        if stop.reason in ("fault", "deadlock") and (fault := session.fault):
            self.output.say(fault_report(fault, session.program.sources, session.machine), "stderr")
        if stop.reason in ("limit", "watch"):
            cause = watch_cause(session)
            self.output.say(f"{stop.detail}, {cause.words}" if cause else stop.detail)
        is_over = stop.reason == "exit" and not (self._launch.stops_at_end or is_typed_code)
        if is_over and session.machine.exit_note():
            self.output.say(stop.detail)
        if is_over or (stop.reason in FAILURE_CODES and not self._launch.debugs):
            self._end()
            return
        if stop.reason in _ADVICE:
            self.output.say(f"{stop.detail}: {_ADVICE[stop.reason]}")
        self._announce(stop, thread)

    def _announce(self, stop: Stop, thread: int) -> None:
        self._leave_stop()
        self._inspection.expire(thread)
        self._shown = _Shown(stop, thread, self._place_of(thread))
        text = visible(stop.detail or stop.reason)
        cause = "" if text == "step" else f"{text}, "
        self._client.event(
            "stopped",
            reason=self._reason(stop),
            description=f"{cause}at step {self._session.step:,}",
            text=text,
            threadId=thread + 1,
            allThreadsStopped=True,
            hitBreakpointIds=list(self._points.hit(stop.breakpoints)),
        )

    def _place_of(self, thread: int) -> object:
        return self._session.stop, self._session.machine.frames(thread, 1)

    def _leave_stop(self) -> None:
        if self._shown:
            self._client.continued(self._session.thread)
        self._shown = None

    def _reason(self, stop: Stop) -> str:
        kinds = set(self._points.hit(stop.breakpoints).values())
        if stop.reason == "breakpoint" and kinds in ({"function"}, {"instruction"}):
            return f"{kinds.pop()} breakpoint"
        return _REASONS.get(stop.reason, stop.reason)

    def _stopped_thread(self) -> int:
        session, machine = self._session, self._session.machine
        if session.stop.reason == "step" and machine.thread(session.thread).state != "done":
            return session.thread
        if position := machine.position():
            return position.thread
        threads = range(machine.thread_count() if machine.live_thread_count() else 0)
        return next((one for one in threads if machine.thread(one).state != "done"), 0)

    def _start(self, running: ResumableCommand) -> None:
        # An editor takes a request to resume only the thread that it names.
        if self._session.machine.thread_count() > 1:
            self._leave_stop()
        self._inspection.expire(self._session.thread)
        self.running, self._shown = running, None

    def _end(self) -> None:
        session = self._session
        code = FAILURE_CODES.get(session.stop.reason) or session.machine.exit_code()
        self._client.event("exited", exitCode=code)
        self._client.event("terminated")
