"""Splits text into words at white space, which includes no-break spaces, or by a pattern."""

import re
from array import array
from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property

from ..contract.source import Source, Span

_WORD = re.compile(r"\S+")


def scan_words(text: str, pattern: re.Pattern[str] = _WORD) -> Iterator[tuple[str, int, int]]:
    """Each word with its line and column."""
    for line, characters in enumerate(text.split("\n"), 1):
        for match in pattern.finditer(characters):
            yield match[0], line, match.start() + 1


class SourceWords:
    """The words of a source, by index. A run that meets no error never pays for their places."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.texts = source.text.split()

    def span(self, index: int) -> Span:
        offset = self._offsets[index]
        line = bisect_right(self._line_offsets, offset)
        column = offset - self._line_offsets[line - 1] + 1
        return Span(self.source.name, line, column, len(self.texts[index]))

    @cached_property
    def _offsets(self) -> "array[int]":
        return array("i", (match.start() for match in _WORD.finditer(self.source.text)))

    @cached_property
    def _line_offsets(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.source.text))]
