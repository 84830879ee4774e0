"""Syntax colour."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator

from ....languages.contract.language import Token
from ....themes import Palette
from ..baseline import Baseline
from ..row import Row
from .layer import Layer


class SyntaxLayer(Layer):
    def __init__(self, baseline: Baseline) -> None:
        super().__init__(baseline)
        self._tokens: dict[int, list[Token]] = {}
        self._unread: Iterator[Token] = iter(())
        self._last_line = 0

    def set(self, tokens: Iterable[Token]) -> None:
        """They are in the order of the text, and are read only as far as lines are drawn."""
        self._tokens, self._unread, self._last_line = {}, iter(tokens), 0

    def tokens_of(self, line: int) -> list[Token]:
        while self._last_line <= line and (token := next(self._unread, None)):
            self._tokens.setdefault(token.line, []).append(token)
            self._last_line = token.line
        return self._tokens.get(line, [])

    def draw(self, row: Row, line: int, colours: Palette) -> None:
        tokens = self.tokens_of(line)
        first = bisect_left(tokens, row.columns.start, key=lambda it: it.column + it.length - 1)
        for _, column, length, kind in tokens[first : first + len(row.columns) + 1]:
            row.overlay(column - 1, column - 1 + length, colours.tokens[kind])
