"""The last few source steps, found by replaying them."""

from typing import NamedTuple

from ..languages import Program, Span, Stops
from ..languages.machine import ANY_DEPTH
from ..languages.report import stack_line
from .replies import finish
from .timeline import Timeline

_EVERY_SOURCE_STEP = Stops(depth=ANY_DEPTH)
# How far back to look, in machine steps, when source steps are few and far between.
_FURTHEST_BACK = 1 << 18


class TraceRow(NamedTuple):
    """A token that ran from `step`, `depth` calls deep, and the `stack` it left, bottom first."""

    step: int
    thread: int
    depth: int
    span: Span | None
    token: str
    stack: str


def recent_steps(program: Program, timeline: Timeline, count: int) -> list[TraceRow]:
    """Up to `count` rows, oldest first."""
    rows: list[TraceRow] = []
    now = end = timeline.step
    width = count
    with timeline.excursion():
        while end > 0 and len(rows) < count and now - end < _FURTHEST_BACK:
            start = max(end - width, 0)
            rows[:0] = _rows_between(program, timeline, start, end, rows[0].step if rows else now)
            # Aim at the rows still missing, at the density met so far.
            missing = count - len(rows)
            end, width = (
                start,
                min(8 * width, (now - start) * (missing + 1) // (len(rows) or 1) + 1),
            )
    return rows[-count:]


def _rows_between(
    program: Program, timeline: Timeline, start: int, end: int, next_row: int
) -> list[TraceRow]:
    """The rows that begin from `start` up to `end`; the last of them lasts until `next_row`."""
    machine = timeline.machine
    rows: list[TraceRow] = []
    finish(timeline.seek(start))
    while True:
        position = machine.position()
        over = timeline.step >= (next_row if rows else end)
        if over or (position and position.in_source):
            if rows:
                rows[-1] = rows[-1]._replace(stack=stack_line(machine, rows[-1].thread))
            if over or not position:
                return rows
            span = machine.thread(position.thread).span
            source = span and program.source(span.file)
            token = source.excerpt(span) if span and source else ""
            rows.append(TraceRow(timeline.step, position.thread, position.depth, span, token, ""))
        timeline.advance(next_row if rows else end, _EVERY_SOURCE_STEP)
