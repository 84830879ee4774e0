"""The tokens that a mutation put in, and what they replaced."""

from collections.abc import Iterable

from rich.style import Style

from ....languages.contract.evolution import Change
from ....themes import Palette
from ..baseline import Baseline
from ..row import Row
from .layer import Layer, by_line


class MutationLayer(Layer):
    def __init__(self, baseline: Baseline) -> None:
        super().__init__(baseline)
        self._changes: dict[int, list[Change]] = {}

    def set(self, changes: Iterable[Change], file: str) -> None:
        self._changes = by_line(changes, file, lambda change: change.span)

    def draw(self, row: Row, line: int, colours: Palette) -> None:
        if (changes := self._changes.get(line)) and self.intact(row, line):
            for change in changes:
                row.overlay_span(change.span, colours.success + Style(bold=True, reverse=True))
            was = ", ".join(change.old for change in changes)
            row.note(f"was {was}", colours.success + Style(italic=True))
