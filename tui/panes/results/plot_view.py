"""A value over the whole run, above the list of its changes."""

from collections.abc import Sequence

from textual.strip import Strip
from textual.widget import Widget

from ....debugger.analysis.queries.plot import column_of, plot
from ....debugger.analysis.queries.query import Landmark
from ....themes import palette
from ...text import line, strip_of
from ...widgets.containment import contain_rendering


@contain_rendering
class PlotView(Widget):
    """The bars of the steps ahead are faint, and its highest and lowest values stand beside it."""

    _shown: tuple[Sequence[Landmark], int, int] = (), 0, 0

    def show(self, landmarks: Sequence[Landmark], step: int, furthest: int) -> None:
        self.display = any(one.level is not None for one in landmarks)
        if (landmarks, step, furthest) != self._shown:
            self._shown = list(landmarks), step, furthest
            self.refresh()

    def render_line(self, y: int) -> Strip:
        (landmarks, step, furthest), (width, height) = self._shown, self.size
        levels = [one.level for one in landmarks if one.level is not None] or [0]
        labels = {height - 1: f"{min(levels):,}", 0: f"{max(levels):,}"}
        label_width = max(map(len, labels.values()))
        width -= label_width + 2
        if not (drawn := plot(landmarks, furthest, width, height)) or y >= height:
            return Strip.blank(self.size.width, self.rich_style)
        colours, bars, now = palette(self), drawn.rows[y], column_of(step, furthest, width)
        text = line(
            (f"{labels.get(y, ''):>{label_width}} ", colours.muted),
            (bars[:now], colours.primary),
            (bars[now], colours.changed),
            (bars[now + 1 :], colours.faint),
        )
        return strip_of(text, self, self.rich_style)
