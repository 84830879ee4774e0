"""One row of the source pane: layers decorate it, and then it is painted."""

from bisect import bisect_right
from functools import lru_cache
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from rich.cells import cell_len
from rich.segment import Segment
from rich.style import Style
from textual.expand_tabs import expand_tabs_inline
from textual.strip import Strip

from ...languages.source import Span
from ...languages.visible import visible
from .document import TAB_WIDTH, width_of

BREAKPOINT_SLOT, POINTER_SLOT = SIGN_SLOTS = range(2)


class Window(NamedTuple):
    """The cells of each line that are in view, and the digits that the gutter has room for."""

    left: int
    width: int
    digits: int


class _Overlay(NamedTuple):
    start: int
    end: int
    style: Style


class Row:
    """What is drawn later covers what was drawn before.

    `columns` are the indices in the line that may be in view. Only those are ever looked at, so a
    very long line costs little more than a short one.
    """

    def __init__(self, index: int, text: str, window: Window, number_style: Style) -> None:
        self.index = index
        self.text = text
        self.number_style = number_style
        self.background = Style()
        first = _last_index_within(text, window.left)
        last = _last_index_within(text, window.left + window.width)
        self.columns = range(first, last + 1)
        self._window = window
        self._signs = [Segment(" ") for _ in SIGN_SLOTS]
        self._overlays: list[_Overlay] = []
        self._notes: list[Segment] = []

    def sign(self, slot: int, character: str, style: Style) -> None:
        self._signs[slot] = Segment(character, style)

    def overlay(self, start: int, end: int, style: Style) -> None:
        """Styles the characters from index `start` to `end`. One past the last is a blank."""
        first = self.columns.start
        start, end = max(start, first), min(end, self.columns.stop)
        if start < end:
            self._overlays.append(_Overlay(start - first, end - first, style))

    def overlay_span(self, span: Span, style: Style) -> None:
        self.overlay(span.column - 1, span.column - 1 + max(1, span.length), style)

    def note(self, text: str, style: Style) -> None:
        """Adds a remark after the end of the line, before any earlier ones."""
        self._notes[:0] = [Segment(f" {' '.join(visible(text).split())} ", style)]

    def paint(self, base: Style) -> Strip:
        window, columns = self._window, self.columns
        number = Segment(f"{self.index + 1:>{window.digits}} ", self.number_style)
        return _paint(
            (*self._signs, number),
            self.text[columns.start : columns.stop].ljust(len(columns)),
            width_of(self.text[: columns.start]),
            tuple(self._overlays),
            tuple(self._notes) if columns.stop > len(self.text) else (),
            window,
            base + self.background,
        )


def _last_index_within(text: str, cells: int) -> int:
    """The index of the character at cell number `cells`, or the length of a shorter `text`."""
    if cells == 0 or (text.isascii() and "\t" not in text):
        return min(cells, len(text))
    return bisect_right(range(1, len(text) + 1), cells, key=lambda end: width_of(text[:end]))


@lru_cache(maxsize=512)
def _paint(
    gutter: tuple[Segment, ...],
    text: str,
    first_cell: int,
    overlays: tuple[_Overlay, ...],
    notes: tuple[Segment, ...],
    window: Window,
    base: Style,
) -> Strip:
    body = Strip([*_styled_runs(text, first_cell, overlays), *notes])
    start = window.left - first_cell
    end = start + window.width
    if notes and body.cell_length > end + 1 and window.width > 1:
        body = Strip([*body.crop(start, end - 1), Segment("…", notes[-1].style)])
    else:
        body = body.crop(start, end)
    body = body.adjust_cell_length(window.width, base)
    return Strip([*gutter, *body]).apply_style(base)


def _styled_runs(text: str, cell: int, overlays: tuple[_Overlay, ...]) -> list[Segment]:
    styles = [Style()] * len(text)
    for start, end, style in overlays:
        styles[start:end] = [under + style for under in styles[start:end]]
    runs: list[Segment] = []
    for style, pairs in groupby(zip(text, styles, strict=True), key=itemgetter(1)):
        run = "".join(character for character, _ in pairs)
        if "\t" in run:
            past_stop = cell % TAB_WIDTH
            run = expand_tabs_inline(" " * past_stop + run, TAB_WIDTH)[past_stop:]
        runs.append(Segment(run, style))
        cell += cell_len(run)
    return runs
