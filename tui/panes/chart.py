"""Output that is numbers, as bars. Choosing one travels to the step that made it."""

from collections.abc import Sequence
from typing import ClassVar

from rich.style import Style
from rich.text import Text
from textual import events
from textual.binding import Binding
from textual.geometry import clamp
from textual.widget import Widget

from ...debugger import Session
from ...languages.contract.views import Point
from ...themes import palette
from ..driver import Driver
from ..text import key_hints, line
from ..widgets.containment import contain_rendering
from ..widgets.pane import Pane

_EIGHTHS = " ▁▂▃▄▅▆▇█"
_WIDEST_BAR = 4
_AXIS_WIDTH = 5
_WHEEL_BARS = 4


def _axis_label(value: int) -> str:
    text = str(value)
    return text if len(text) < _AXIS_WIDTH else f"{value:.0e}".replace("e+0", "e").replace("+", "")


@contain_rendering
class Bars(Widget, can_focus=True):
    """Only the points in view are ever asked for. The cursor keeps to the newest until moved."""

    FOCUS_ON_CLICK = False
    DEFAULT_CSS = "Bars { height: 1fr; pointer: pointer; }"
    BINDINGS: ClassVar = [
        Binding("left", "move(-1)", "Earlier", id="chart.earlier"),
        Binding("right", "move(1)", "Later", id="chart.later"),
        Binding("pageup", "page(-1)", "Page back", id="chart.page-back"),
        Binding("pagedown", "page(1)", "Page on", id="chart.page-on"),
        Binding("home", "jump(-1)", "First", id="chart.first"),
        Binding("end", "jump(1)", "Newest", id="chart.newest"),
        Binding("enter", "travel", "Travel there", id="chart.travel"),
    ]

    def __init__(self, driver: Driver) -> None:
        super().__init__()
        self.by_word = False
        self._driver = driver
        self._count = 0
        self._first = 0
        self._cursor = 0
        self._hovered: int | None = None
        self._points: Sequence[Point] = ()
        self._word_colours: dict[str, int] = {}

    @property
    def _bar_width(self) -> int:
        return clamp((self.size.width - _AXIS_WIDTH) // max(1, self._count), 1, _WIDEST_BAR)

    @property
    def _room(self) -> int:
        return max(1, (self.size.width - _AXIS_WIDTH) // self._bar_width)

    def show(self, move: int = 0, scroll: int = 0) -> None:
        session = self._driver.session
        chart = (session and session.machine.chart()) or ()
        cursor = len(chart) - 1 if self._cursor >= self._count - 1 else self._cursor
        self._count = len(chart)
        self._cursor = clamp(cursor + move, 0, max(0, self._count - 1))
        first = clamp(self._first + scroll, self._cursor - self._room + 1, self._cursor)
        self._first = clamp(first, 0, max(0, self._count - self._room))
        self._points = list(chart[self._first : self._first + self._room])
        self.refresh()
        if isinstance(self.parent, Pane):
            self.parent.border_subtitle = self._legend()

    def _colour(self, point: Point) -> Style:
        words = self._word_colours
        index = words.setdefault(point.word, len(words)) if self.by_word else point.thread
        return palette(self).thread(index)

    def _legend(self) -> Text:
        colours = palette(self)
        meaning = "by function" if self.by_word else "by thread"
        legend = key_hints(colours, ("{chart-colours}", meaning))
        makers = {point.word if self.by_word else point.thread: point for point in self._points}
        for maker in sorted(makers):
            entry = line((" ■", self._colour(makers[maker])), (str(maker), colours.text))
            if legend.cell_len + entry.cell_len > self.size.width - 5:
                return legend + line((" …", colours.muted))
            legend += entry
        return legend

    def render(self) -> Text:
        colours, points = palette(self), self._points
        if not points:
            return line(("each number that is output becomes a bar", colours.hint))
        rows, width = max(1, self.size.height - 1), self._bar_width
        values = [point.value for point in points]
        low, high = min(0, *values), max(1, *values)
        # Even the lowest has a sliver, so that it can be seen and its colour told.
        heights = [1 + (value - low) * (8 * rows - 1) // (high - low) for value in values]
        styles = [self._colour(point) for point in points]
        at = self._cursor - self._first
        if self._hovered is not None and self._hovered < len(points):
            at = self._hovered
        labels = {0: _axis_label(low), rows - 1: _axis_label(high)}
        thickness, lines = max(1, width - 1), list[Text]()
        for row in reversed(range(rows)):
            axis = f"{labels.get(row, ''):>{_AXIS_WIDTH - 1}}{'┤' if row in labels else '│'}"
            text = line((axis[-_AXIS_WIDTH:], colours.muted))
            for index, (height, style) in enumerate(zip(heights, styles, strict=True)):
                lit = index == at and (self.has_focus or self._hovered is not None)
                block = _EIGHTHS[clamp(height - 8 * row, 0, 8)]
                text.append(block * thickness, colours.text + colours.selection if lit else style)
                text.append(" " * (width - thickness))
            lines.append(text)
        lines.append(self._caption(at, _AXIS_WIDTH + at * width + (thickness - 1) // 2))
        return Text("\n", no_wrap=True, overflow="crop").join(lines)

    def _caption(self, at: int, column: int) -> Text:
        """Tells of one bar, beside a pointer to it if there is room."""
        colours, point = palette(self), self._points[at]
        caption = line(
            (str(point.value), colours.changed),
            (f" thread {point.thread}", colours.text if self.by_word else self._colour(point)),
            (f" {point.word}", self._colour(point) if self.by_word else colours.text),
            (f" step {point.step:,}", colours.muted),
        )
        pointer, length = line(("▲", colours.changed)), caption.cell_len + 1
        if column + length < self.size.width:
            return Text.assemble(" " * column, pointer, " ", caption)
        if column >= length:
            return Text.assemble(" " * (column - length), caption, " ", pointer)
        return caption

    def _bar_under(self, event: events.MouseEvent) -> int | None:
        at = (event.x - _AXIS_WIDTH) // self._bar_width
        return at if 0 <= at < len(self._points) else None

    def on_click(self, event: events.Click) -> None:
        if (at := self._bar_under(event)) is not None:
            self._cursor = self._first + at
            self.action_travel()

    def on_mouse_move(self, event: events.MouseMove) -> None:
        self._hovered = self._bar_under(event)
        self.refresh()

    def on_leave(self) -> None:
        self._hovered = None
        self.refresh()

    def on_mouse_scroll_up(self) -> None:
        self.show(-_WHEEL_BARS, -_WHEEL_BARS)

    def on_mouse_scroll_down(self) -> None:
        self.show(_WHEEL_BARS, _WHEEL_BARS)

    def on_resize(self) -> None:
        self.show()

    def action_move(self, bars: int) -> None:
        self._hovered = None
        self.show(bars)

    def action_page(self, pages: int) -> None:
        self.action_move(pages * self._room)

    def action_jump(self, direction: int) -> None:
        self.action_move(direction * self._count)

    def action_travel(self) -> None:
        if self._points:
            step = self._points[self._cursor - self._first].step
            self._driver.submit(f"goto {step}", "timeline")


class ChartPane(Pane):
    def __init__(self, driver: Driver) -> None:
        super().__init__(driver)
        self.content = self._bars = Bars(driver)

    def show(self, session: Session) -> None:
        self._bars.show()

    def switch_colours(self) -> None:
        self._bars.by_word = not self._bars.by_word
        self._bars.show()
