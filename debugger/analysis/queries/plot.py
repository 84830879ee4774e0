"""A value over the whole run, as bars."""

from bisect import bisect_right
from collections.abc import Sequence
from operator import attrgetter
from typing import NamedTuple

from .query import Landmark

_BARS = " ▁▂▃▄▅▆▇█"
_LEVELS_A_ROW = len(_BARS) - 1


class Plot(NamedTuple):
    """Its `rows` are of text, from the top."""

    least: int
    most: int
    rows: Sequence[str]


def column_of(step: int, furthest: int, width: int) -> int:
    return min(step * width // (furthest + 1), width - 1)


def plot(landmarks: Sequence[Landmark], furthest: int, width: int, height: int) -> Plot | None:
    """Each column has the highest value seen in its steps. None if the value is no number."""
    numbers = [one.level for one in landmarks if one.level is not None]
    if not numbers or width < 1:
        return None
    least, most = min(numbers), max(numbers)
    bars: list[int] = []
    for column in range(width):
        # The first steps of this column and of the next.
        start, end = (-(-one * (furthest + 1) // width) for one in (column, column + 1))
        start = min(start, end - 1)
        low, high = (bisect_right(landmarks, at, key=attrgetter("step")) for at in (start, end - 1))
        levels = [one.level for one in landmarks[low - 1 : high] if one.level is not None]
        if not levels or start > landmarks[-1].step:
            bars.append(0)
        else:
            bars.append(
                1 + (max(levels) - least) * (height * _LEVELS_A_ROW - 1) // (most - least or 1)
            )
    rows = [
        "".join(_BARS[max(0, min(bar - row * _LEVELS_A_ROW, _LEVELS_A_ROW))] for bar in bars)
        for row in reversed(range(height))
    ]
    return Plot(least, most, rows)
