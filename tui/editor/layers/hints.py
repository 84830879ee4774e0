"""A language's remarks on tokens, such as where a jump lands."""

from collections.abc import Iterable

from ....languages.contract.language import Hint
from ....languages.contract.source import Span
from ....themes import Palette
from ..baseline import Baseline
from ..row import Row
from .layer import Layer, by_line


class HintLayer(Layer):
    def __init__(self, baseline: Baseline) -> None:
        super().__init__(baseline)
        self._hints: dict[int, list[Hint]] = {}
        self._active: Hint | None = None

    def set(self, hints: Iterable[Hint], file: str) -> None:
        self._hints = by_line(hints, file, lambda hint: hint.span)

    def follow_cursor(self, row: int, index: int) -> None:
        line = self.baseline.origin(row) or 0
        under = (hint for hint in self._hints.get(line, ()) if hint.span.covers(line, index + 1))
        self._active = next(under, None)

    @property
    def _target(self) -> Span | None:
        hint = self._active
        return hint.target if hint and hint.target and hint.target.file == hint.span.file else None

    def draw(self, row: Row, line: int, colours: Palette) -> None:
        if not self.intact(row, line):
            return
        for hint in reversed(self._hints.get(line, ())):
            row.note(hint.text, colours.hint + (colours.jump if hint is self._active else None))
        if (target := self._target) and target.line == line:
            row.overlay_span(target, colours.jump_target)
