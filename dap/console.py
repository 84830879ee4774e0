"""The editor's debug console: our commands, and anything else as an expression."""

from dataclasses import dataclass
from time import perf_counter

from ..debugger import Session, commands
from ..debugger.commands.completion import complete
from ..debugger.replies import CommandError, Reply
from ..debugger.resumable import RUN_TYPED_CODE, ResumableCommand
from ..languages.contract.diagnostics import suggest
from ..languages.visible import visible
from .arguments import Arguments
from .breakpoints import EditorBreakpoints
from .client import Client
from .framing import Json
from .inspection import Inspection
from .moving import Mover
from .sources import characters_in, utf16_length

# How long a command may take to answer in the response, and not later in the console.
_PATIENCE_SECONDS = 1.0
_MOST_COMPLETIONS = 500
_WHILE_RUNNING = {"input", "eof", *(command.name for command in commands.GROUPS["Stop"])}


@dataclass
class Console:
    _client: Client
    _session: Session
    _mover: Mover
    _points: EditorBreakpoints
    _inspection: Inspection

    def evaluate(self, arguments: Arguments) -> Json:
        line = arguments.required("expression", str)
        if arguments.text("context") != "repl":
            return self._inspection.evaluate(arguments)
        try:
            command, _ = commands.parse(line)
            reply = self._run(command, line, arguments)
            if reply.error:
                raise CommandError(reply.error)
        except CommandError as refusal:
            if line.lstrip().startswith("!"):
                raise
            return self._as_expression(line, arguments, refusal)  # Such as `step + 1`.
        self._points.report_changes()
        if reply.quit:
            self._client.event("terminated")
        return {"result": visible(reply.text), "variablesReference": 0}

    def _as_expression(self, line: str, arguments: Arguments, refusal: CommandError) -> Json:
        try:
            return self._inspection.evaluate(arguments)
        except CommandError:
            names = [name for one in commands.COMMANDS for name in (one.name, *one.aliases)]
            word = "".join(line.split()[:1])
            is_misspelt = word.isalpha() and len(word) > 3 and suggest(word, names)
            if not word or word in names or is_misspelt:
                raise refusal from None
            raise

    def _run(self, command: commands.Command, line: str, arguments: Arguments) -> Reply:
        session, mover = self._session, self._mover
        running = mover.running
        runs_forwards = running and running.can_be_held and running.direction > 0
        if runs_forwards and command.name in _WHILE_RUNNING:
            with mover.held():
                reply = session.execute(line)
            mover.output.tell(reply.messages)
            return reply
        mover.require_stopped()
        before, focus = (session.run_number, session.step), session.focus
        # Typed code runs in the editor's thread, and answers in the response if it is quick.
        is_move = bool(command.direction) and command.name not in RUN_TYPED_CODE
        looks = not is_move and command.name not in ("thread", "restart", "reload")
        if looks and (thread := self._inspection.evaluator(arguments).thread) != session.thread:
            session.focus = thread
        running, deadline = ResumableCommand(session, line), perf_counter() + _PATIENCE_SECONDS
        try:
            running.advance()
            while running.reply is None and not is_move and perf_counter() < deadline:
                running.advance()
        finally:
            if looks:
                session.focus = focus
        if (reply := running.reply) is None:
            mover.follow(running)
            return Reply()
        mover.output.settle(reply.messages)
        if before != (session.run_number, session.step):
            mover.arrive()
        elif reply.moved and command.name == "set":
            mover.show_edit(editor_asked=False)
        elif reply.moved and command.name == "thread":
            mover.show_thread(session.thread)
        elif reply.moved:
            mover.arrive()
        return reply

    def completions(self, arguments: Arguments) -> Json:
        text, first = arguments.required("text", str), self._client.first_column
        typed = text[: characters_in(text, arguments.required("column", int) - first)]
        found = complete(self._session, typed)
        if not typed.lstrip().startswith("!") and (not found or len(typed.split()) < 2):
            prefix = "print "
            more = complete(self._session, prefix + typed)
            found += (one._replace(start=one.start - len(prefix)) for one in more)
        targets = [
            {
                "label": visible(one.text),
                "detail": visible(one.description),
                "start": first + utf16_length(typed[: one.start]),
                "length": utf16_length(typed[one.start :]),
            }
            for one in found[:_MOST_COMPLETIONS]
        ]
        return {"targets": targets}
