"""What the listener prints for people: the output, and then the stack."""

import re
import sys

from ...debugger import Reply
from ...languages.contract.ability_checks import is_assembly
from ...languages.reporting.report import stack_line
from ..console.printer import Printer
from ..streams import is_terminal
from .listener import Answer

_ADVICE = {
    "fault": "`:back` leads to the cause, and `:undo` takes the line back",
    "deadlock": "`:threads` says who waits for what, and `:undo` takes the line back",
    "interrupted": "`:continue` goes on, and `:undo` takes the line back",
    "breakpoint": "`:step` and `:continue` go on; code that you type runs right here",
}
_REPORT = re.compile(r"(?:\S+: )?error: ")


class ListenerPrinter(Printer):
    def opening(self) -> None:
        """Registers are shown from the start, so that the first line's changes are marked."""
        self.messages(self._session.take_messages())
        if self._has_registers():
            self._print(self._at_rest())

    def answer(self, answer: Answer) -> None:
        reply, paint = answer.reply, self._paint
        stop = answer.failure or self._session.stop
        if reply.moved and stop.reason == "interrupted" and is_terminal(sys.stdout):
            print()  # The terminal has echoed ^C.
        self._print(map(paint, answer.output))
        self.messages(reply.messages)
        self._print(self._said(reply))
        if answer.failure:
            self._print([paint("  the line is taken back", "faint")])
        if reply.moved:
            self._print(self._state())

    def _said(self, reply: Reply) -> list[str]:
        if reply.error is None:
            return [self._paint(reply.text)] if reply.text else []
        return [self._paint.report("error: " * (not _REPORT.match(reply.error)) + reply.error)]

    def _state(self) -> list[str]:
        session = self._session
        if not session.machine.typed and session.step == session.furthest:
            return self._at_rest()
        if session.stop.reason == "input":
            return [self._paint("  waiting for input", "faint")]
        return super()._state()

    def _advice(self) -> str:
        if self._session.step < self._session.furthest:
            return ""
        return _ADVICE.get(self._session.stop.reason, "")

    def _has_registers(self) -> bool:
        return is_assembly(self._session.program, self._session.machine)

    def _at_rest(self) -> list[str]:
        session, machine = self._session, self._session.machine
        lines = self._register_rows(machine.registers()) if self._has_registers() else []
        if not lines or machine.stack_depth(session.thread):
            lines.append(self._field("stack", stack_line(machine, session.thread)))
        if session.stop.reason == "watch":
            lines.insert(0, self._paint(session.stop.detail, "warning"))
        return lines + self._displays()
