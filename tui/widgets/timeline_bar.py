"""The run as one row: how far it has gone, where it stands, and its marks."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Literal

from rich.segment import Segment
from rich.style import Style
from rich.text import Text
from textual import events
from textual.geometry import clamp
from textual.message import Message
from textual.strip import Strip
from textual.widget import Widget

from ...languages.visible import visible
from ...themes import palette
from .containment import contain_rendering

Ending = Literal["exit", "fault"]

_START_LABEL = "0 "
_END_SIGNS = {"exit": "■", "fault": "✗", None: " "}
_LEAST_LABEL_WIDTH = len("9,999")


@contain_rendering
class TimelineBar(Widget):
    """`0 ━━━◆━━━●──── 2,310`. Clicking or dragging asks for a step; only `show` moves the head."""

    DEFAULT_CSS = "TimelineBar { height: 1; width: 1fr; pointer: pointer; }"

    class Seek(Message):
        def __init__(self, step: int) -> None:
            super().__init__()
            self.step = step

    ticks: Sequence[int] = ()
    """The steps of a list's rows."""
    _start_label = _START_LABEL
    _step = 0
    _furthest = 0
    _marks: Mapping[str, int] = MappingProxyType({})
    _ending: Ending | None = None
    _hovered: int | None = None
    _dragged_to: int | None = None

    def show(
        self, step: int, furthest: int, marks: Mapping[str, int], ending: Ending | None
    ) -> None:
        """`ending` is how the run ends at step `furthest`, if it does."""
        self._step, self._furthest, self._ending = step, max(step, furthest), ending
        self._marks = dict(marks)
        self.refresh()

    def indent(self, columns: int) -> None:
        """Starts the track this far in, to leave room for the names of lanes above it."""
        self._start_label = _START_LABEL.rjust(columns)
        self.refresh()

    @property
    def track(self) -> range:
        """The columns that stand for steps."""
        return range(len(self._start_label), len(self._start_label) + self._last_cell + 1)

    @property
    def head(self) -> int:
        """Where on the track the present step is."""
        return self._cell_of(self._step)

    @property
    def _end_label(self) -> str:
        """Independent of the present step, so that the track keeps its length during a drag."""
        return f"{_END_SIGNS[self._ending]} {self._furthest:>{_LEAST_LABEL_WIDTH},}"

    @property
    def _last_cell(self) -> int:
        return max(1, self.size.width - len(self._start_label) - len(self._end_label) - 1)

    def _cell_of(self, step: int) -> int:
        if step <= 0 or step >= self._furthest:
            return self._last_cell if step > 0 else 0
        # The end cells are kept for the ends, so the head never seems to be there when it is not.
        return clamp(int(step * self._last_cell / self._furthest + 0.5), 1, self._last_cell - 1)

    def _marks_in(self, cell: int) -> dict[str, int]:
        return {name: step for name, step in self._marks.items() if self._cell_of(step) == cell}

    def _step_at(self, cell: int) -> int:
        exact = round(cell * self._furthest / self._last_cell)
        if cell in (0, self._last_cell):
            return exact
        return min(self._marks_in(cell).values(), key=lambda step: abs(step - exact), default=exact)

    def _cell_under(self, event: events.MouseEvent) -> int:
        return clamp(event.x - self.gutter.left - len(self._start_label), 0, self._last_cell)

    def render_line(self, y: int) -> Strip:
        colours = palette(self)
        head = self.head
        track: list[tuple[str, Style]] = [("━", colours.primary)] * head
        track += [("─", colours.faint)] * (self._last_cell + 1 - head)
        for cell in set(map(self._cell_of, self.ticks)):
            track[cell] = ("┿" if cell < head else "┼", colours.success)
        if self._hovered is not None and self._hovered < len(track):
            track[self._hovered] = ("○", colours.text)
        for step in self._marks.values():
            track[self._cell_of(step)] = ("◆", colours.mark)
        track[head] = ("◈" if self._step in self._marks.values() else "●", colours.changed)
        label = self._end_label
        segments = [
            Segment(self._start_label, colours.muted),
            *(Segment(*cell) for cell in track),
            Segment(label[0], colours.error if self._ending == "fault" else colours.success),
            Segment(label[1:], colours.muted),
        ]
        strip = Strip(segments).simplify().adjust_cell_length(self.size.width)
        return strip.apply_style(self.rich_style)

    def on_mouse_down(self, event: events.MouseDown) -> None:
        if event.button == 1:
            self.capture_mouse()
            self._hover(None)
            self._seek(self._step_at(self._cell_under(event)))

    def on_mouse_move(self, event: events.MouseMove) -> None:
        cell = self._cell_under(event)
        if self._dragged_to is not None and not event.button:
            self.on_mouse_up()  # The release was missed: outside the window, or before the capture.
        if self._dragged_to is None:
            self._hover(cell)
        elif (step := self._step_at(cell)) != self._dragged_to:
            self._seek(step)

    def on_mouse_up(self) -> None:
        self._dragged_to = None
        self.release_mouse()

    def on_mouse_release(self) -> None:
        self._dragged_to = None

    def on_leave(self) -> None:
        self._hover(None)

    def _seek(self, step: int) -> None:
        self._dragged_to = step
        self.post_message(self.Seek(step))

    def _hover(self, cell: int | None) -> None:
        self._hovered = cell
        if cell is None:
            self.tooltip = None
        else:
            parts = [f"step {self._step_at(cell):,}", *self._marks_in(cell)]
            if cell == self._last_cell and self._ending:
                parts.append(self._ending)
            self.tooltip = Text(visible(" · ".join(parts)))
        self.refresh()
