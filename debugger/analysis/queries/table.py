"""Lays rows out in columns, for the console and the IDE."""

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ....languages.contract.source import Span
from .calls import CallRow
from .rows import Part, Row
from .stops import HitRow

if TYPE_CHECKING:
    from ...session import Session

_LONGEST_THREAD_NAME = 10
_DEEPEST_INDENT = 12

Cell = list[Part]


def cells_of(
    session: "Session", rows: Sequence[Row], signs: Sequence[str] = (), width: int | None = None
) -> list[list[Cell]]:
    """For each row, cells that are padded to line up. `signs` go before the names of calls.
    Where rows are wider than `width`, their steps and places are given more briefly."""
    table = _table(session, rows, signs, is_brief=False)
    fits = width is None or max((len(text_of(row)) for row in table), default=0) <= width
    return table if fits else _table(session, rows, signs, is_brief=True)


def text_of(cells: Sequence[Cell]) -> str:
    return "".join(text for cell in cells for text, _ in cell).rstrip()


def _table(
    session: "Session", rows: Sequence[Row], signs: Sequence[str], *, is_brief: bool
) -> list[list[Cell]]:
    machine, table = session.machine, list[list[Cell]]()
    has_threads = machine.thread_count() > 1 or any(row.thread for row in rows)
    in_one_place = all(isinstance(row, HitRow) and row.span == rows[0].span for row in rows)
    digits = max((len(f"{row.step:,}") for row in rows), default=0)
    depths = [row.entry.depth for row in rows if isinstance(row, CallRow)]
    # The deepest calls in view stay apart, and it is the outer ones that are drawn flush.
    flush = max(min(depths, default=0), max(depths, default=0) - _DEEPEST_INDENT)
    for row, sign in zip(rows, signs or [""] * len(rows), strict=True):
        thread = _thread_name(session, row.thread) if has_threads else ""
        what, who = row.parts(), row.writer_parts()
        if isinstance(row, CallRow):
            what.insert(0, ("  " * max(row.entry.depth - flush, 0) + sign, "aside"))
        has_place = not (in_one_place or (is_brief and isinstance(row, CallRow)))
        place = _place(session, row.span) if has_place else ""
        step: Cell = [(f"{'' if is_brief else 'step '}{row.step:>{digits},}", "aside")]
        table.append([step, [(thread, "plain")], [(place, "aside")], what, who])
    for column in list(zip(*table, strict=True))[:-1]:
        widths = [sum(len(text) for text, _ in cell) for cell in column]
        for cell, width in zip(column, widths, strict=True):
            cell.append((" " * (max(widths) and max(widths) + 2 - width), "plain"))
    return table


def _thread_name(session: "Session", thread: int) -> str:
    """It may be yet to be forked."""
    exists = thread < session.machine.thread_count()
    return session.machine.thread(thread).name[:_LONGEST_THREAD_NAME] if exists else f"#{thread}"


def _place(session: "Session", span: Span | None) -> str:
    if span is None:
        return ""
    is_main = span.file == session.sources[0].name
    return f"line {span.line}" if is_main else f"{os.path.basename(span.file)}:{span.line}"
