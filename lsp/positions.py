"""Places as an editor counts them: from 0, and usually in UTF-16 units."""

from collections.abc import Callable

from lsprotocol import types

from ..languages import Source, Span


class Positions:
    """`units` measures text in the encoding that the editor chose."""

    def __init__(self, source: Source, units: Callable[[str], int]) -> None:
        self._lines = source.lines
        self._units = units

    def _text(self, line: int) -> str:
        return self._lines[line - 1] if 1 <= line <= len(self._lines) else ""

    def position(self, line: int, column: int) -> types.Position:
        text = self._text(line)
        before = min(column - 1, len(text)) if text.isascii() else self._units(text[: column - 1])
        return types.Position(line - 1, before)

    def end_of(self, line: int) -> types.Position:
        return self.position(line, len(self._text(line)) + 1)

    def range(self, span: Span) -> types.Range:
        start = self.position(span.line, span.column)
        return types.Range(start, self.position(span.line, span.column + span.length))

    def place(self, position: types.Position) -> tuple[int, int]:
        """Our line and column."""
        line, left, column = position.line + 1, position.character, 1
        for character in self._text(line):
            if left <= 0:
                break
            left, column = left - self._units(character), column + 1
        return line, column
