"""Finds the user's own token among a thread's calls."""

from collections.abc import Iterator

from ..contract.language import Program
from ..contract.machine import Frame, Machine
from ..contract.source import Span

_FRAMES_SEARCHED = 100


def is_bundled(program: Program, span: Span | None) -> bool:
    source = span and program.source(span.file)
    return bool(source and source.bundled)


def frames_outward(machine: Machine, thread: int) -> Iterator[tuple[int, Frame]]:
    """Each with how far out it is. The innermost is mostly enough, so it first comes alone."""
    for limit in (1, _FRAMES_SEARCHED):
        yield from enumerate(machine.frames(thread, limit))


def own_span(program: Program, machine: Machine, thread: int) -> Span | None:
    """The thread's next token, or in bundled code the user's call of that code."""
    for _, frame in frames_outward(machine, thread):
        source = frame.span and program.source(frame.span.file)
        if source and not source.bundled:
            return frame.span
    return None
