"""Decides what each line is, runs it, and takes it back if it goes wrong."""

import re
from typing import Literal, NamedTuple

from ...debugger import Reply, Session, commands
from ...debugger.engine.journal import Input
from ...debugger.replies import INTERRUPTED, CommandError, Message, Stop, Work
from ...debugger.typed_code import LONGEST_CODE
from ...languages import Snippet
from ...languages.contract.diagnostics import quoted, suggest
from ...languages.reporting.report import fault_report
from ..console.commands import Stream, perform
from ..console.printer import output_lines
from ..termination import Termination
from .saving import Saver

COMMAND = re.compile(r"\s*:(?=[^\W\d_])")
"""What starts a command. With a space after it, a colon may start a definition."""
_OWN_COMMANDS = {
    "undo": "Take back the last line",
    "save": "Write the lines as a program",
}

_FAILURES = ("fault", "deadlock", "interrupted", "limit")
_HELP = """\
Each line is {title} code, and the stack or registers follow it.
  :undo        Take back the last line
  :save FILE   Write the lines as a program; :save! FILE replaces another file
  :help WORD   Explain a built-in word or a command
Put a colon before any of the debugger's commands, as in `:back`."""


class Answer(NamedTuple):
    """`output` is the lines that the program printed. If the line was taken back, `failure` is
    how it stopped, and the reply's error is the report of that."""

    reply: Reply
    output: tuple[str, ...] = ()
    failure: Stop | None = None


class Listener:
    """Types into `session`, whose program is the language's blank one. `stream` gets messages
    as they are said."""

    def __init__(self, session: Session, stream: Stream | None = None) -> None:
        self.session = session
        self.unfinished = ""
        """The lines of a definition or bracket that is still open."""
        self._stream = stream
        self._saver = Saver(session)
        self._guarded: Snippet | None = None
        """The line to take back if it fails: one that the user is not debugging."""
        self._run_number = 0
        self._end_the_blank_program()

    @property
    def wants(self) -> Literal["code", "more", "input"]:
        session = self.session
        if session.stop.reason == "input" and session.machine.typed:
            return "input"
        return "more" if self.unfinished else "code"

    def take(self, line: str) -> Answer | None:
        """Answers one line, unless it is blank and means nothing."""
        language = self.session.language
        if not self.unfinished and (colon := COMMAND.match(line)):
            return self._command(line[colon.end() :].strip())
        if self.wants == "input":
            text = (line or "\n") if language.reads_keys else f"{line}\n"
            return self._give(Input(text.encode(errors="replace")))
        if not line.strip():
            self.unfinished += "\n" * bool(self.unfinished)
            return None
        self.unfinished += f"{line}\n"
        if len(self.unfinished) <= LONGEST_CODE and language.is_unfinished(self.unfinished):
            return Answer(Reply())
        return self._code()

    def end_input(self) -> Answer | None:
        """For when no more lines come. Settles whatever was waiting for one."""
        if self.wants == "input":
            return self._give(Input(b"", last=True))
        return self._code() if self.unfinished else None

    def abandon(self) -> Answer | None:
        """For Ctrl+C at a prompt."""
        self.unfinished = ""
        if self.wants != "input":
            return None
        return self._take_back(Answer(Reply()), INTERRUPTED)

    # Code.

    def _code(self) -> Answer:
        session, code, self.unfinished = self.session, self.unfinished.strip(), ""
        if not self._come_to_the_present():
            return Answer(Reply(error="interrupted", moved=True))
        while session.machine.typed and session.stop.reason in ("fault", "deadlock"):
            self._note(f"{self._undo_running_line().text}, which could not go on")
        answer = self._perform(session.start(f"eval {code}"))
        if answer.reply.ok:
            self._guarded = session.program.snippets[-1]
            answer = self._guard(answer)
        name = code.split(maxsplit=1)[0]
        if not answer.reply.ok and name in command_summaries() and not self._is_word(name):
            advice = f"  help: for the command, write {quoted(f':{code}')}"
            return answer._replace(
                reply=answer.reply._replace(error=f"{answer.reply.error}\n{advice}")
            )
        return answer

    def _is_word(self, name: str) -> bool:
        own = (one.name for one in self.session.program.all_definitions())
        return name in self.session.language.words() or name in own

    def _give(self, given: Input) -> Answer:
        self.session.record_event(given)
        return self._guard(self._perform(self.session.start("continue")))

    def _guard(self, answer: Answer) -> Answer:
        stop = self.session.stop
        if self._guarded in self.session.machine.typed and stop.reason in _FAILURES:
            return self._take_back(answer, stop)
        if stop.reason != "input":
            self._guarded = None
        return answer

    def _take_back(self, answer: Answer, failure: Stop) -> Answer:
        session = self.session
        if session.fault and failure.reason in ("fault", "deadlock"):
            error = fault_report(session.fault, session.program.sources, session.machine)
        else:
            error = failure.detail
        self._undo_running_line()
        reply = Reply(error=error, moved=True, messages=answer.reply.messages)
        return Answer(reply, answer.output, failure)

    def _undo_running_line(self) -> Reply:
        """With whatever was typed inside it."""
        line, reply, self._guarded = self.session.machine.typed[-1], Reply(), None
        while line in self.session.program.snippets:
            reply = self._quietly("undo")
        return reply

    # Commands.

    def _command(self, line: str) -> Answer:
        name, *rest = line.split(maxsplit=1)
        self.session.last_command = None
        try:
            if name in ("save", "save!"):
                reply = self._saver.save("".join(rest), replace=name == "save!")
                return Answer(reply._replace(messages=self.session.take_messages()))
            command = self._named(name, line).name
        except CommandError as error:
            return Answer(Reply(error=str(error)))
        if command in ("rerun", "reload"):
            advice = "`:goto 0` goes back to the start, and `:restart` forgets all the lines"
            return Answer(Reply(error=f"there is no file to {command}; {advice}"))
        was_waiting = self.wants == "input"
        if command == "help" and rest in ([], ["save"]):
            own = _HELP.format(title=self.session.language.title)
            return Answer(Reply(own if rest else f"{self._quietly('help').text}\n\n{own}"))
        if command == "undo" and not self._come_to_the_present():
            return Answer(Reply(error="interrupted", moved=True))
        answer = self._perform(self.session.start(line))
        if was_waiting and command in ("input", "eof") and answer.reply.ok:
            return self._guard(self._perform(self.session.start("continue")))
        if answer.reply.moved:
            self._guarded = None
        self._end_the_blank_program()
        return answer

    def _named(self, name: str, line: str) -> commands.Command:
        try:
            return commands.named(name)
        except CommandError:
            advice = suggest(f":{name}", (f":{one}" for one in command_summaries()))
        is_open = self.session.language.is_unfinished
        if is_open(f": {name}") and not (advice and is_open(f": {line}")):
            advice = f"to define a word, leave a space: {quoted(f': {name}')}"
        advice = advice or "`:help` lists them"
        raise CommandError(f"there is no command {quoted(f':{name}')}; {advice}")

    # Driving the session.

    def _end_the_blank_program(self) -> None:
        """Once in each run, as `:restart` begins another."""
        if self._run_number != self.session.run_number:
            self._run_number = self.session.run_number
            self._saver = Saver(self.session)  # Other lines must not replace the saved ones.
            self._quietly("continue")

    def _come_to_the_present(self) -> bool:
        """So that a look at the past never costs a line."""
        session = self.session
        if session.step < session.furthest:
            self._quietly("goto end")
            self._note("back in the present")
        return session.step == session.furthest

    def _perform(self, work: Work[Reply]) -> Answer:
        session = self.session
        start, run = session.machine.host.output_length, session.run_number
        reply = self._do(work, self._stream)
        if run != session.run_number:
            return Answer(reply)
        return Answer(reply, tuple(output_lines(session.machine.host, start, final=True)[0]))

    def _quietly(self, line: str) -> Reply:
        """A command of the listener's own making. Its messages wait for the next answer."""
        reply = self._do(self.session.start(line), None)
        for message in reply.messages:
            self.session.say(message)
        return reply

    def _do(self, work: Work[Reply], stream: Stream | None) -> Reply:
        # A signal interrupts it first, so that a recording has the command.
        with Termination(self.session.interrupt), self._saver.watching():
            return perform(self.session, work, stream)

    def _note(self, text: str) -> None:
        self.session.say(Message("note", text))


def command_summaries() -> dict[str, str]:
    """By name, without the colon."""
    others = (one for one in commands.COMMANDS if one.name not in _OWN_COMMANDS)
    return _OWN_COMMANDS | {one.name: one.summary for one in others}
