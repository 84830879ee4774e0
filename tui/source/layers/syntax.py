"""Syntax colour."""

from bisect import bisect_left
from collections.abc import Iterable

from ....languages.language import Token
from ....themes import Palette
from ..baseline import Baseline
from ..row import Row
from .layer import Layer


class SyntaxLayer(Layer):
    def __init__(self, baseline: Baseline) -> None:
        super().__init__(baseline)
        self._tokens: dict[int, list[Token]] = {}

    def set(self, tokens: Iterable[Token]) -> None:
        self._tokens = {}
        for token in tokens:
            self._tokens.setdefault(token.line, []).append(token)

    def draw(self, row: Row, line: int, colours: Palette) -> None:
        tokens = self._tokens.get(line, [])
        first = bisect_left(tokens, row.columns.start, key=lambda it: it.column + it.length - 1)
        for _, column, length, kind in tokens[first : first + len(row.columns) + 1]:
            row.overlay(column - 1, column - 1 + length, colours.tokens[kind])
