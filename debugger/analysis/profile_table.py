"""A profile as the rows that the console prints and the IDE lists."""

import os
from collections.abc import Sequence
from typing import NamedTuple

from ...languages import Program, Span
from .profile import LineRange, Profile

_EIGHTHS = " ▏▎▍▌▋▊▉"


class Entry(NamedTuple):
    """A line, with its `runs` and its `code`, or a word."""

    label: str
    steps: int
    span: Span | None
    runs: int | None = None
    code: str = ""


def tables(profile: Profile, program: Program) -> dict[str, Sequence[Entry]]:
    """By what their rows are. Empty ones are left out."""
    words = [(Entry(one.name, one.steps, one.span), one.bundled) for one in profile.words]
    found = {
        "line": [
            Entry(_place(program, span), steps, span, runs, code_at(program, span))
            for span, steps, runs in profile.lines
        ],
        "word": [entry for entry, bundled in words if not bundled],
        "bundled": [entry for entry, bundled in words if bundled],
    }
    return {title: entries for title, entries in found.items() if entries}


def code_at(program: Program, span: Span) -> str:
    source = program.source(span.file)
    return " ".join(source.lines[span.line - 1][:400].split()) if source else ""


def range_label(program: Program, lines: LineRange) -> str:
    first = _place(program, lines.span)
    return first if lines.last == lines.span.line else f"{first}-{lines.last}"


def share(steps: int, total: int) -> str:
    """Only none is 0%, and only all is 100%."""
    percent = 100 * steps / total
    if 0 < percent < 0.1:
        return "<0.1%"
    return "100%" if steps == total else f"{min(percent, 99.9):.1f}%"


def bar(steps: int, most: int, width: int) -> str:
    """`width` cells, which `most` fills. Any step at all shows."""
    whole, part = divmod(-(-8 * width * steps // max(most, 1)), 8)
    return ("█" * whole + _EIGHTHS[part].strip()).ljust(width)


def _place(program: Program, span: Span) -> str:
    if span.file == program.sources[0].name:
        return str(span.line)
    return f"{os.path.basename(span.file)}:{span.line}"
