"""Breakpoints, logpoints and watches. Choosing one switches it off or on."""

from collections.abc import Sequence
from typing import ClassVar

from rich.text import Text
from textual.binding import Binding

from ...debugger import Session
from ...debugger.breakpoints.breakpoint import Breakpoint
from ...themes import palette
from ..text import line
from ..widgets.pane import ListPane


class BreakpointsPane(ListPane):
    EMPTY = "press {break}, or click the gutter"
    BINDINGS: ClassVar = [
        Binding("delete,backspace,d", "delete", "Delete", id="breakpoints.delete")
    ]

    _points: Sequence[Breakpoint] = ()

    def show(self, session: Session) -> None:
        self._points = list(session.breakpoints)
        self.set_footnote("Enter on/off · d delete" if self.rows.has_focus else "")
        self.rows.show(len(self._points))

    def draw(self, session: Session, rows: range) -> Sequence[Text]:
        return [self._row(session, point) for point in self._points[rows.start : rows.stop]]

    def _row(self, session: Session, point: Breakpoint) -> Text:
        colours, live = palette(self), point.enabled and not point.problem
        style = colours.changed if point.number in session.stop.breakpoints else colours.text
        span = next(iter(point.place.spans), None) if point.place else None
        source = span and session.program.source(span.file)
        return line(
            ("● ", colours.breakpoint) if live else ("○ ", colours.disabled_breakpoint),
            (f"{point.number} ", colours.muted),
            (f"{point}  ", style if live else colours.muted),
            (point.problem, colours.warning),
            (source.excerpt(span) if span and source else "", colours.muted),
        )

    def choose(self, index: int) -> None:
        point = self._points[index]
        self.driver.submit(f"{'disable' if point.enabled else 'enable'} {point.number}")

    def action_delete(self) -> None:
        if self._points:
            self.driver.submit(f"delete {self._points[self.rows.cursor].number}")
