"""A profile's steps for each line, in a margin of the gutter."""

from typing import TYPE_CHECKING

from ....themes import Palette
from ..baseline import Baseline
from ..row import Row
from .layer import Layer

if TYPE_CHECKING:
    from ....debugger.analysis.profile import Profile

_LEVELS = "▁▂▃▄▅▆▇█"
_NEVER = "never"


def _brief(count: int) -> str:
    """In four cells at most."""
    for power, unit in enumerate(("", "k", "M", "G", "T")):
        whole, rest = divmod(count, 1000**power)
        if unit and whole < 10:
            return f"{whole}.{10 * rest // 1000**power}{unit}"
        if whole < 1000:
            return f"{whole}{unit}"
    return "many"


class HeatLayer(Layer):
    def __init__(self, baseline: Baseline) -> None:
        super().__init__(baseline)
        self.profile: Profile | None = None
        self._steps: dict[int, int] = {}
        self._idle: frozenset[int] = frozenset()
        self._most = 1

    @property
    def width(self) -> int:
        return len(_NEVER) if self._steps or self._idle else 0

    def set(self, profile: "Profile | None", file: str) -> None:
        self.profile = profile
        lines, idle = (profile.lines, profile.idle) if profile else ((), ())
        self._steps = {one.span.line: one.steps for one in lines if one.span.file == file}
        self._idle = frozenset(span.line for span in idle if span.file == file)
        self._most = max(1, lines[0].steps) if lines else 1

    def decorate(self, row: Row, colours: Palette) -> None:
        row.margin(" " * self.width, colours.faint)
        super().decorate(row, colours)

    def draw(self, row: Row, line: int, colours: Palette) -> None:
        if line in self._idle:
            row.margin(_NEVER, colours.never_ran)
        elif (steps := self._steps.get(line)) is not None:
            level = _LEVELS[(len(_LEVELS) * steps - 1) // self._most] if steps else " "
            row.margin(f"{_brief(steps):>4}{level}", colours.heat(steps / self._most))
