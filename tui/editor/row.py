"""One row of the source pane: layers decorate it, and then it is painted."""

from functools import lru_cache
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from rich.cells import cell_len
from rich.segment import Segment
from rich.style import Style
from textual.expand_tabs import expand_tabs_inline
from textual.strip import Strip

from ...languages.contract.source import Span
from ...languages.visible import visible
from .document import TAB_WIDTH

BREAKPOINT_SLOT, POINTER_SLOT = SIGN_SLOTS = range(2)

_LONGEST_STRIDE = 1024
_Overlay = tuple[int, int, Style]


class Window(NamedTuple):
    """The cells of each line that are in view, and the digits that the gutter has room for."""

    left: int
    width: int
    digits: int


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
        first, self._first_cell = _advance(text, 0, 0, window.left) if window.left else (0, 0)
        last, _ = _advance(text, first, self._first_cell, window.left + window.width)
        self.columns = range(first, last + 1)
        self._window = window
        self._margin = Segment("")
        self._signs = [Segment(" ") for _ in SIGN_SLOTS]
        self._overlays: list[_Overlay] = []
        self._notes: list[Segment] = []
        self._rule: Segment | None = None

    def margin(self, text: str, style: Style) -> None:
        """Sets what stands before the signs."""
        self._margin = Segment(text, style)

    def sign(self, slot: int, character: str, style: Style) -> None:
        self._signs[slot] = Segment(character, style)

    def overlay(self, start: int, end: int, style: Style) -> None:
        """Styles the characters from index `start` to `end`. One past the last is a blank."""
        first = self.columns.start
        start, end = max(start, first), min(end, self.columns.stop)
        if start < end:
            self._overlays.append((start - first, end - first, style))

    def overlay_span(self, span: Span, style: Style) -> None:
        self.overlay(span.column - 1, span.column - 1 + max(1, span.length), style)

    def note(self, text: str, style: Style) -> None:
        """Adds a remark after the end of the line, before any earlier ones."""
        self._notes[:0] = [Segment(f" {' '.join(visible(text).split())} ", style)]

    @property
    def has_notes(self) -> bool:
        return bool(self._notes)

    def rule(self, style: Style, character: str = "│") -> None:
        """Draws a line between the number and the text."""
        self._rule = Segment(character, style)

    def last_note(self, text: str, style: Style, kept: int) -> None:
        """Adds a remark after all others. If it is the only one, it may cover the end of the line,
        but not its first `kept` characters."""
        note, (left, width, _) = Segment(visible(text), style), self._window
        fitting, _ = _advance(self.text, 0, 0, max(left + width - note.cell_length - 2, 0))
        if not self._notes and self.text[(end := max(kept, fitting)) :].strip():
            self.text = self.text[:end] + "…" if self.text[kept:end].strip() else self.text[:kept]
            self.columns = range(self.columns.start, len(self.text) + 1)
        self._notes.append(note)

    def paint(self, base: Style) -> Strip:
        window, columns = self._window, self.columns
        number = Segment(f"{self.index + 1:>{window.digits}}", self.number_style)
        return _paint(
            (self._margin, *self._signs, number, self._rule or Segment(" ", self.number_style)),
            self.text[columns.start : columns.stop].ljust(len(columns)),
            self._first_cell,
            tuple(self._overlays),
            tuple(self._notes),
            window,
            base + self.background,
        )


def _expanded(text: str, cell: int) -> str:
    """`text` with spaces for tabs, if it starts at `cell`."""
    if "\t" not in text:
        return text
    past_stop = cell % TAB_WIDTH
    return expand_tabs_inline(" " * past_stop + text, TAB_WIDTH)[past_stop:]


def _advance(text: str, index: int, cell: int, goal: int) -> tuple[int, int]:
    """From the character at `index` and `cell`, the index and first cell of that at cell `goal`."""
    if text.isascii() and "\t" not in text:
        return min(goal, len(text)), min(goal, len(text))
    stride = _LONGEST_STRIDE
    while stride and index < len(text):
        piece = text[index : index + stride]
        reached = cell + cell_len(_expanded(piece, cell))
        if reached <= goal:
            index, cell = index + len(piece), reached
        else:
            stride = len(piece) // 2
    return index, cell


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
    code = Strip(_styled_runs(text, first_cell, overlays))
    body = Strip([*code, *notes])
    start = window.left - first_cell
    end = start + window.width
    if notes and code.cell_length < end < body.cell_length - 1:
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
        run = _expanded("".join(character for character, _ in pairs), cell)
        runs.append(Segment(run, style))
        cell += cell_len(run)
    return runs
