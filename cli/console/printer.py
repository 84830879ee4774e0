"""What the console prints for people."""

import codecs
import sys
from collections.abc import Iterable, Sequence
from itertools import groupby

from ...debugger import Reply, Session
from ...debugger.analysis.watch_cause import watch_cause
from ...debugger.replies import Message
from ...languages import Host, Source, Span, Thread, Token, Variable
from ...languages.contract.ability_checks import THREADS, supports
from ...languages.reporting.report import fault_report, stack_line, underlined
from ..streams import is_terminal
from ..terminal import Painter

_MOST_OUTPUT_BYTES_SHOWN = 64 * 1024
_LARGEST_TEXT_COLOURED = 1_000_000
_REGISTER_ROW_WIDTH = 76
_MOST_THREADS_NAMED = 6
_STYLES = {"fault": "error", "deadlock": "error", "exit": "help", "step": "faint", "start": "faint"}
_ADVICE = {
    "input": "`input TEXT` gives it some (\\n is Enter), and `eof` ends it",
    "fault": "`back` and `reverse-continue` lead to the cause",
    "deadlock": "`last-choice`, then `switch`, tries another order; `explore` tries them all",
}


def _label(thread: Thread) -> str:
    return thread.name if str(thread.id) in thread.name else f"{thread.id} {thread.name}"


def output_lines(host: Host, shown: int, *, final: bool) -> tuple[list[str], int]:
    """The output after the first `shown` bytes, and how many are shown with it. Half a character
    waits for its other half, unless this is `final`."""
    start = max(shown, host.output_length - _MOST_OUTPUT_BYTES_SHOWN)
    text, used = codecs.utf_8_decode(host.output(start), "replace", final)
    lines = text.replace("\r\n", "\n").removesuffix("\n").split("\n") if text else []
    if start > shown:
        lines.insert(0, f"({start - shown:,} bytes not shown)")
    return lines, min(start + used, host.output_length)


class Printer:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._paint = Painter(sys.stdout)
        self._run_number = session.run_number
        self._output_shown = 0
        self._registers_shown: dict[str, str] = {}
        self._tokens: dict[Source, dict[int, list[Token]]] = {}

    def opening(self) -> None:
        self.reply(Reply(moved=True, messages=self._session.take_messages()))

    def messages(self, messages: Iterable[Message]) -> None:
        self._print(
            self._paint(text)
            if kind == "log"
            else self._paint.report(f"{span}: {kind}: {text}" if span else f"{kind}: {text}")
            for kind, text, span in messages
        )

    def reply(self, reply: Reply) -> None:
        if reply.moved and self._session.stop.reason == "interrupted" and is_terminal(sys.stdout):
            print()  # The terminal has echoed ^C.
        self.messages(reply.messages)
        if not reply.ok:
            self._print([self._paint.report(f"error: {reply.error}")])
        if reply.text:
            self._print([self._paint(reply.text)])
        if reply.moved:
            self._print([*self._new_output(), *self._state()])

    def _print(self, lines: Iterable[str]) -> None:
        sys.stdout.writelines(f"{line}\n" for line in lines)
        sys.stdout.flush()

    def _new_output(self) -> list[str]:
        host = self._session.machine.host
        if self._run_number != self._session.run_number:
            self._run_number, self._output_shown = self._session.run_number, 0
        has_ended = self._session.stop.reason == "exit"
        lines, self._output_shown = output_lines(host, self._output_shown, final=has_ended)
        return [self._paint("  out > ", "string") + self._paint(line) for line in lines]

    def _state(self) -> list[str]:
        session, paint = self._session, self._paint
        machine, stop, span = session.machine, session.stop, session.span
        fault = session.fault if stop.reason in ("fault", "deadlock") else None
        reason = stop.reason if fault or stop.reason == "start" else stop.detail
        facts = [f"step {machine.steps:,}"]
        if supports(machine, THREADS) and (position := machine.position()):
            shown = machine.thread(position.thread if fault else session.thread)
            only = " only" * (session.focus == shown.id and not fault)
            facts.append(f"thread {_label(shown)}{only}")
        if span and not fault:
            frames = machine.frames(session.thread, 1)
            facts.append(f"{span} in {frames[0].name}" if frames else str(span))
        heading = paint(reason, _STYLES.get(stop.reason, "warning")) + ", " if reason else ""
        lines = [heading + paint(", ".join(facts), "strong")]
        if cause := watch_cause(session):
            lines.append(f"  {paint(cause.words, 'warning')}")
        if fault:
            report = fault_report(fault, session.program.sources, machine)
            lines.append(paint.report(report))
        else:
            lines += self._place(span) if span else self._disassembly()
            lines += self._values() + self._threads()
        lines += self._displays()
        if advice := self._advice():
            lines.append(paint(f"  {advice}", "faint"))
        return lines

    def _displays(self) -> list[str]:
        return [self._field(text, value, " =") for text, value in self._session.displayed()]

    def _advice(self) -> str:
        reason = self._session.stop.reason
        if self._session.machine.typed and reason in ("fault", "deadlock"):
            return "`undo` takes your code back, and `back` leads to the cause"
        return _ADVICE.get(reason, "")

    def _disassembly(self) -> list[str]:
        machine, address = self._session.machine, self._session.program.format_address
        position = machine.position()
        return [
            self._field(
                f"no source at {address(row.address)}", f"{row.value.text}  {row.instruction}"
            )
            for row in (machine.memory(position.address, 1) if position else ())
            if row.instruction
        ]

    def _values(self) -> list[str]:
        machine, thread = self._session.machine, self._session.thread
        position = machine.position()
        effect = machine.effect() if position and position.thread == thread else None
        lines = [self._field("next", effect.summary)] if effect else []
        if registers := machine.registers():
            lines += self._register_rows(registers)
        if not registers or machine.stack_depth(thread):
            lines.append(self._field("stack", stack_line(machine, thread)))
        return lines

    def _threads(self) -> list[str]:
        """Why the thread in view does not run next, and how the others stand."""
        machine, viewed = self._session.machine, self._session.thread
        position, count = machine.position(), machine.thread_count()
        if not position or count == 1:
            return []
        lines: list[str] = []
        if position.thread != viewed:
            thread = machine.thread(viewed)
            state = f"{thread.state}, {thread.detail}" if thread.detail else thread.state
            lines.append(self._field("state", state))
            lines.append(self._field("runs next", _label(machine.thread(position.thread))))
        if count > _MOST_THREADS_NAMED:
            return [*lines, self._field("threads", f"{count:,} so far")]
        others = (machine.thread(one) for one in range(count) if one != viewed)
        states = ", ".join(f"{_label(one)} {one.state}" for one in others)
        return [*lines, self._field("others", states)]

    def _register_rows(self, registers: Sequence[Variable]) -> list[str]:
        """In columns, with `~` after each value that differs from the one last shown."""
        old = self._registers_shown
        self._registers_shown = {one.name: one.value.text for one in registers}
        width = max(len(one.name) + len(one.value.text) for one in registers) + 3
        cells: list[str] = []
        for name, text in self._registers_shown.items():
            changed = old.get(name, text) != text
            cell = f"{name}={text}{'~' * changed}"
            painted = self._paint(cell, "warning") if changed else self._paint(cell)
            cells.append(painted + " " * (width - len(cell)))
        count = max(1, _REGISTER_ROW_WIDTH // width)
        return [
            "  " + "".join(cells[at : at + count]).rstrip() for at in range(0, len(cells), count)
        ]

    def _field(self, label: str, text: str, sign: str = ":") -> str:
        return f"  {self._paint(label + sign, 'faint')} {self._paint(text)}"

    def _place(self, span: Span) -> list[str]:
        paint, source = self._paint, self._session.program.source(span.file)
        if not source or not (rows := underlined(span, [source])):
            return []
        gutter, bar, text = rows[0].partition("| ")
        blank, _, pointer = rows[1].partition("| ")
        # A line that was cut to fit no longer has its tokens in their columns.
        is_whole = len(text) == len(source.lines[span.line - 1]) and "…" not in text
        tokens = self._tokens_on(source, span.line) if is_whole else []
        return [
            paint(gutter + bar, "faint") + paint.code(text, tokens),
            paint(blank + bar, "faint") + paint(pointer, "pointer"),
        ]

    def _tokens_on(self, source: Source, line: int) -> list[Token]:
        if not self._paint.colours or len(source.text) > _LARGEST_TEXT_COLOURED:
            return []
        if source not in self._tokens:
            lines = groupby(self._session.language.highlight(source.text), lambda one: one.line)
            self._tokens[source] = {number: list(tokens) for number, tokens in lines}
        return self._tokens[source].get(line, [])
