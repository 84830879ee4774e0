"""What every layer has in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from typing import TypeVar

from ....languages.contract.source import Span
from ....themes import Palette
from ..baseline import Baseline
from ..row import Row

Item = TypeVar("Item")


class Layer(ABC):
    """Decorates rows with signs, overlays and notes. Its places refer to the text in `baseline`."""

    def __init__(self, baseline: Baseline) -> None:
        self.baseline = baseline

    def decorate(self, row: Row, colours: Palette) -> None:
        if line := self.baseline.origin(row.index):
            self.draw(row, line, colours)

    def intact(self, row: Row, line: int) -> bool:
        """Whether the row is unedited, so that columns in it still mean what they did."""
        return row.text == self.baseline.lines[line - 1]

    @abstractmethod
    def draw(self, row: Row, line: int, colours: Palette) -> None:
        """Decorates the row that was `line` in the baseline."""


def by_line(
    items: Iterable[Item], file: str, span_of: Callable[[Item], Span | None]
) -> dict[int, list[Item]]:
    """Those of `items` that lie in `file`."""
    lines: dict[int, list[Item]] = {}
    for item in items:
        if (span := span_of(item)) and span.file == file:
            lines.setdefault(span.line, []).append(item)
    return lines
