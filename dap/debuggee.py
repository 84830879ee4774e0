"""A launched program, and the requests that need one."""

from collections.abc import Callable
from functools import partial

from . import memory
from .arguments import Arguments
from .breakpoints import EditorBreakpoints, Kind
from .client import Client
from .console import Console
from .framing import Json
from .inspection import Inspection
from .launch import Launch
from .moving import COMMANDS, Mover
from .sources import Sources

Handler = Callable[[Arguments], Json | None]


class Debuggee:
    def __init__(self, client: Client, launch: Launch, points: EditorBreakpoints) -> None:
        self._client = client
        self._session = session = launch.session
        self.points = points
        inspection = Inspection(client, session)
        self.mover = Mover(client, launch, points, inspection)
        console = Console(client, session, self.mover, points, inspection)
        self.handlers: dict[str, Handler] = {
            **{request: partial(self.mover.move, name) for request, name in COMMANDS.items()},
            "pause": lambda _: self.mover.pause(),
            "setBreakpoints": partial(self._set_breakpoints, "source"),
            "setFunctionBreakpoints": partial(self._set_breakpoints, "function"),
            "setInstructionBreakpoints": partial(self._set_breakpoints, "instruction"),
            "setDataBreakpoints": partial(self._set_breakpoints, "data"),
            "breakpointLocations": points.locations,
            "dataBreakpointInfo": inspection.data_breakpoint_info,
            "threads": inspection.threads,
            "stackTrace": inspection.stack_trace,
            "scopes": inspection.scopes,
            "variables": inspection.variables,
            "exceptionInfo": inspection.exception_info,
            "setVariable": partial(self._change, inspection.set_variable),
            "setExpression": partial(self._change, inspection.set_expression),
            "evaluate": console.evaluate,
            "completions": console.completions,
            "readMemory": partial(memory.read, session),
            "writeMemory": partial(self._change, partial(memory.write, session)),
            "disassemble": lambda given: memory.disassemble(session, self._sources, given),
            "loadedSources": lambda _: {"sources": self._sources.listed()},
            "source": self._source,
        }

    @property
    def _sources(self) -> Sources:
        return Sources.of(self._client, self._session)

    def _set_breakpoints(self, kind: Kind, arguments: Arguments) -> Json:
        with self.mover.held():
            return self.points.replace(kind, arguments)

    def _change(self, handler: Handler, arguments: Arguments) -> Json | None:
        self.mover.require_stopped()
        body = handler(arguments)
        self.mover.show_edit(editor_asked=True)
        return body

    def _source(self, arguments: Arguments) -> Json:
        named = arguments if arguments.count("sourceReference") else arguments.object("source")
        return {"content": self._sources.text_of(named)}
