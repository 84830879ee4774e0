"""Diagnostics as text: the message, the source line underlined, the fix, the stack and calls."""

from collections.abc import Iterable
from itertools import groupby
from unicodedata import combining, east_asian_width

from ..contract.diagnostics import Diagnostic
from ..contract.machine import Machine
from ..contract.source import Source, Span
from ..visible import visible

_EXCERPT_WIDTH = 100
_VALUES_SHOWN = 12
_FRAMES_READ = 1000
_CALL_LINES_SHOWN = 8


def report(diagnostic: Diagnostic, sources: Iterable[Source]) -> str:
    lines = [str(diagnostic)]
    if diagnostic.span:
        lines += underlined(diagnostic.span, sources)
    lines += (f"  {note}" for note in diagnostic.notes)
    if diagnostic.suggestion:
        lines.append(f"  help: {diagnostic.suggestion}")
    return visible("\n".join(lines))


def fault_report(fault: Diagnostic, sources: Iterable[Source], machine: Machine) -> str:
    """`report`, then the state of the thread that cannot go on."""
    lines = [report(fault, sources)]
    if position := machine.position():
        # The registers of a machine one level down say nothing about the program's fault.
        if not machine.lower_span(position.thread) and (registers := machine.registers()):
            shown = " ".join(f"{register.name}={register.value.text}" for register in registers)
            lines.append(f"  registers: {shown}")
        lines.append(f"  stack: {stack_line(machine, position.thread)}")
        calls = _calls(machine, position.thread)
        lines += (f"  {'' if row else 'calls:':6} {call}" for row, call in enumerate(calls))
    return visible("\n".join(lines))


def stack_line(machine: Machine, thread: int) -> str:
    """The top of a stack, bottom first."""
    texts = [value.text for value in reversed(machine.stack(thread, 0, _VALUES_SHOWN))]
    hidden = machine.stack_depth(thread) - len(texts)
    return " ".join([f"({hidden:,} more)", *texts] if hidden else texts) or "empty"


def underlined(span: Span, sources: Iterable[Source]) -> list[str]:
    """The line of `span`, cut to fit, and a second line that points at the span."""
    source = next((source for source in sources if source.name == span.file), None)
    if source is None or not source.text or span.line > len(source.lines):
        return []
    line = visible(source.lines[span.line - 1]).replace("\t", " ")
    start = span.column - 1
    if len(line) > _EXCERPT_WIDTH:
        cut = max(0, start - _EXCERPT_WIDTH // 2)
        end = cut + _EXCERPT_WIDTH
        line = ("…" if cut else "") + line[cut:end] + ("…" if end < len(line) else "")
        start -= cut - bool(cut)
    pointer = " " * _cells(line[:start]) + "^" * max(1, _cells(line[start : start + span.length]))
    number = f"{span.line:>5}"
    return [f"{number} | {line}", f"{' ' * len(number)} | {pointer}"]


def _cells(text: str) -> int:
    return sum(
        0 if combining(character) else 2 if east_asian_width(character) in "WF" else 1
        for character in text
    )


def _calls(machine: Machine, thread: int) -> list[str]:
    frames = machine.frames(thread, _FRAMES_READ)
    runs = [(frame, len(list(same))) for frame, same in groupby(frames)][:_CALL_LINES_SHOWN]
    if len(frames) == _FRAMES_READ and len(runs) > 1:
        runs[-1] = (runs[-1][0], 1)  # That run may go on beyond the frames read.
    lines = [
        frame.name
        + (f" at {frame.span}" if frame.span else "")
        + (f" ({count:,} times)" if count > 1 else "")
        for frame, count in runs
    ]
    hidden = machine.call_depth(thread) + 1 - sum(count for _, count in runs)
    return [*lines, f"and {hidden:,} more"] if hidden > 0 and frames else lines
