"""Breakpoints and logpoints."""

from collections.abc import Iterable
from typing import NamedTuple

from ....languages.contract.source import Span
from ....themes import Palette
from ..baseline import Baseline
from ..row import BREAKPOINT_SLOT, Row
from .layer import Layer, by_line


class BreakpointMark(NamedTuple):
    """`span` is the token it stops at. Logpoints count as `conditional`."""

    span: Span
    enabled: bool = True
    conditional: bool = False


class BreakpointLayer(Layer):
    def __init__(self, baseline: Baseline) -> None:
        super().__init__(baseline)
        self._marks: dict[int, list[BreakpointMark]] = {}

    def set(self, marks: Iterable[BreakpointMark], file: str) -> None:
        self._marks = by_line(marks, file, lambda mark: mark.span)

    def draw(self, row: Row, line: int, colours: Palette) -> None:
        if line not in self._marks:
            return
        enabled = [mark for mark in self._marks[line] if mark.enabled]
        if not enabled:
            row.sign(BREAKPOINT_SLOT, "○", colours.disabled_breakpoint)
            return
        conditional = all(mark.conditional for mark in enabled)
        row.sign(BREAKPOINT_SLOT, "◆" if conditional else "●", colours.breakpoint)
        sign_says_it_all = all(not row.text[: mark.span.column - 1].strip() for mark in enabled)
        if self.intact(row, line) and not sign_says_it_all:
            for mark in enabled:
                row.overlay_span(mark.span, colours.breakpoint_token)
