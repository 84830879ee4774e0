"""Takes requests in turn with the slices of a running program, and answers every one."""

from collections.abc import Callable, Iterable
from queue import Queue
from threading import Thread
from typing import BinaryIO

from ..debugger.replies import CommandError, internal_error
from ..languages.contract.diagnostics import quoted
from .arguments import Arguments
from .breakpoints import EditorBreakpoints
from .client import Client
from .debuggee import Debuggee, Handler
from .framing import Json, Malformed, read_messages
from .launch import Launcher

_CAPABILITIES = """
    BreakpointLocationsRequest CompletionsRequest ConditionalBreakpoints ConfigurationDoneRequest
    DataBreakpoints DelayedStackTraceLoading DisassembleRequest EvaluateForHovers
    ExceptionInfoRequest FunctionBreakpoints HitConditionalBreakpoints InstructionBreakpoints
    LoadedSourcesRequest LogPoints ReadMemoryRequest RestartRequest SetExpression SetVariable
    StepBack SteppingGranularity TerminateRequest WriteMemoryRequest
""".split()
_END_OF_INPUT = object()


def serve(
    incoming: BinaryIO, outgoing: BinaryIO, on_end_of_input: Callable[[], object] = lambda: None
) -> None:
    """Serves one editor, until it disconnects or `incoming` ends. `on_end_of_input` is called on
    another thread, perhaps before the last requests are answered."""
    inbox: Queue[object] = Queue()
    Thread(
        target=_fill, args=(inbox, read_messages(incoming), on_end_of_input), daemon=True
    ).start()
    server = _Server(Client(outgoing))
    while server.is_connected:
        if not (server.is_busy and inbox.empty()):
            if (message := inbox.get()) is _END_OF_INPUT:
                return
            server.answer(message)
        server.work()


def _fill(inbox: Queue[object], messages: Iterable[object], on_end: Callable[[], object]) -> None:
    try:
        for message in messages:
            inbox.put(message)
    except OSError:
        pass  # A broken stream has ended too.
    finally:
        inbox.put(_END_OF_INPUT)
        on_end()


class _Server:
    def __init__(self, client: Client) -> None:
        self.is_connected = True
        self._client = client
        self._launcher = Launcher(client)
        self._launched_with = Arguments(None)
        self._debuggee: Debuggee | None = None
        self._is_configured = False
        self._handlers: dict[str, Handler] = {
            "initialize": self._initialize,
            "launch": self._launch,
            "setExceptionBreakpoints": lambda _: None,  # A fault always stops.
            "configurationDone": self._configuration_done,
            "restart": self._restart,
            "terminate": self._terminate,
            "disconnect": self._disconnect,
        }

    @property
    def is_busy(self) -> bool:
        return bool(self._debuggee and self._debuggee.mover.running)

    def work(self) -> None:
        if self._debuggee and self.is_busy:
            try:
                self._debuggee.mover.advance()
            except OSError:
                raise
            except Exception as error:
                self._debuggee.mover.abandon(internal_error(error))

    def answer(self, message: object) -> None:
        sequence, command = 0, ""
        with self._client.answering():
            try:
                if isinstance(message, Malformed):
                    raise CommandError(message.cause)
                request = Arguments(message, "a message")
                sequence = request.required("seq", int)
                command = request.required("command", str)
                if request.text("type") != "request":
                    raise CommandError("`type` must be `request`")
                body = self._handler(command)(request.object("arguments"))
            except CommandError as error:
                self._client.refuse(sequence, command, str(error))
            except Exception as error:
                self._client.refuse(sequence, command, internal_error(error))
            else:
                self._client.respond(sequence, command, success=True, body=body or {})

    def _handler(self, command: str) -> Handler:
        handlers = self._handlers | (self._debuggee.handlers if self._debuggee else {})
        if command in handlers:
            return handlers[command]
        when = "" if self._debuggee else " while no program is launched"
        raise CommandError(f"the request {quoted(command)} is not supported{when}")

    def _initialize(self, arguments: Arguments) -> Json:
        self._client.introduce(arguments)
        return {f"supports{name}": True for name in _CAPABILITIES}

    def _launch(self, arguments: Arguments) -> None:
        if self._debuggee:
            raise CommandError("a program is already launched; `restart` takes new arguments")
        launch = self._launcher.launch(arguments)
        self._launched_with = arguments
        self._debuggee = Debuggee(self._client, launch, EditorBreakpoints(self._client, launch))
        self._client.event("initialized")
        self._begin_if_ready()

    def _configuration_done(self, _: Arguments) -> None:
        self._is_configured = True
        self._begin_if_ready()

    def _begin_if_ready(self) -> None:
        if self._debuggee and self._is_configured:
            self._debuggee.mover.begin()

    def _restart(self, arguments: Arguments) -> None:
        """Reads the files again. If they do not load, the old run goes on."""
        if not (old := self._debuggee):
            raise CommandError("no program is launched")
        given = arguments.object("arguments")
        given = given if given.fields else self._launched_with
        launch = self._launcher.launch(given)
        self._launched_with = given
        old.mover.output.say("(restarted)")
        old.points.move_to(launch)
        self._debuggee = Debuggee(self._client, launch, old.points)
        self._client.continued(0)
        self._begin_if_ready()

    def _terminate(self, _: Arguments) -> None:
        self._debuggee, self._is_configured = None, False
        self._client.event("terminated")

    def _disconnect(self, _: Arguments) -> None:
        self._debuggee, self.is_connected = None, False
