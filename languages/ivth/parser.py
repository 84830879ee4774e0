"""Finds the comments and definitions among a source's words."""

from typing import NamedTuple

from ..contract.diagnostics import Diagnostic, LoadError, quoted
from ..contract.source import Source
from ..toolkit.scanning import SourceWords
from .lexer import MARKS


class Colon(NamedTuple):
    """A `: name body ;`, as indexes of words. `body` leaves comments out; `end` is the `;`."""

    name: int
    body: list[int]
    end: int


class Outline(SourceWords):
    """A source read from top to bottom. Raises `LoadError` if something is left open."""

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.colons: dict[int, Colon] = {}
        self._after_comments = self._match_comments()
        index = self.skip_comments(0)
        while index < len(self.texts):
            if self.texts[index] == ":":
                self.colons[index] = self._read_colon(index)
                index = self.colons[index].end
            index = self.skip_comments(index + 1)

    def skip_comments(self, index: int) -> int:
        """The first word from `index` on that does not open a comment or lie in one so opened."""
        return self._after_comments.get(index, index)

    def colon_in_comment(self, start: int) -> Colon | None:
        """The definition at a commented-out `:`, if the comment holds the whole of it."""
        end = start + 1
        while self.texts[end] not in MARKS:
            end += 1
        if self.texts[end] != ";" or end == start + 1:
            return None
        return Colon(start + 1, list(range(start + 2, end)), end)

    def _match_comments(self) -> dict[int, int]:
        """For each `(*`, the word after its comment and any that follow on at once."""
        after: dict[int, int] = {}
        closer = unclosed = None
        for index in reversed(range(len(self.texts))):
            if self.texts[index] == "*)":
                closer = index
            elif self.texts[index] == "(*":
                if closer is None:
                    unclosed = index
                else:
                    after[index] = after.get(closer + 1, closer + 1)
        if unclosed is not None:
            fix = "end it with `*)`, with white space before and after"
            raise self._error(unclosed, "this comment is never closed", fix)
        return after

    def _read_colon(self, start: int) -> Colon:
        words: list[int] = []
        index = self.skip_comments(start + 1)
        while index < len(self.texts) and self.texts[index] not in (":", ";"):
            words.append(index)
            index = self.skip_comments(index + 1)
        if not words or self.texts[words[0]] in MARKS:
            raise self._error(start, "`:` needs a name after it", "write `: NAME ... ;`")
        if index == len(self.texts) or self.texts[index] == ":":
            message = f"the definition of {quoted(self.texts[words[0]])} is never closed"
            fix = "end it with `;`, with white space before and after"
            if index < len(self.texts):
                fix += f"; the next `:` is on line {self.span(index).line}, and they do not nest"
            raise self._error(start, message, fix)
        return Colon(words[0], words[1:], index)

    def _error(self, index: int, message: str, fix: str) -> LoadError:
        return LoadError([Diagnostic(message, self.span(index), suggestion=fix)])
