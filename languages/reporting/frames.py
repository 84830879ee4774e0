"""Finds the user's own token among a thread's calls."""

from ..contract.language import Program
from ..contract.machine import Machine
from ..contract.source import Span

_FRAMES_SEARCHED = 100


def is_bundled(program: Program, span: Span | None) -> bool:
    source = span and program.source(span.file)
    return bool(source and source.bundled)


def own_span(program: Program, machine: Machine, thread: int) -> Span | None:
    """The thread's next token, or in bundled code the user's call of that code."""
    for limit in (1, _FRAMES_SEARCHED):
        for frame in machine.frames(thread, limit):
            source = frame.span and program.source(frame.span.file)
            if source and not source.bundled:
                return frame.span
    return None
