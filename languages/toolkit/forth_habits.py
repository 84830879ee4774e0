"""For people who know Forth: says once what a language has in place of Forth's words."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from ..contract.diagnostics import quoted
from ..contract.source import Source, Span

# How a comment or a string starts. `//` and `#` come from other languages.
_PROSE = re.compile(r'(?P<bracketed>\.?\()|(?P<string>[.sS]?")|(?P<line>\\$|//|#$)')
_CLOSERS = {"bracketed": ")", "string": '"', "line": "\n"}
_NAMING = frozenset((":", "variable", "constant", "value", "create"))
_PARTNERS = {
    ":": (";",),
    "if": ("else", "then", "endif"),
    "else": ("then", "endif"),
    "do": ("i", "j", "loop", "+loop", "leave"),
    "begin": ("until", "while", "repeat", "again"),
    "variable": ("!", "@", "+!"),
    ">r": ("r>", "r@"),
}
_NEXT_WORD = re.compile(r"\s*(\S+)")


class ForthAdvice(NamedTuple):
    """What a language has instead. `comments` and `strings` are for Forth's prose. By Forth's
    word, `equivalents` has code that does the same, and `remarks` any other advice; a key of
    `remarks` may be several words."""

    title: str
    comments: str
    strings: str
    equivalents: Mapping[str, str]
    remarks: Mapping[str, str]

    def on(self, word: str) -> str:
        """Empty if `word` is none of Forth's."""
        if prose := _PROSE.match(word):
            return self.strings if word[0] == "." or prose["string"] else self.comments
        key = word.lower()
        if code := self.equivalents.get(key):
            return f"for Forth's {quoted(word)}, {self.title} has `{code}`"
        return next((text for keys, text in self.remarks.items() if key in keys.split()), "")


class Echoes:
    """Tells which unknown words only carry on a phrase of Forth that has been reported, as `n`
    and `--` do in `( n -- n )`, or `then` does after `if`. Give it places in source order."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._prose_end = (0, 0)
        self._explained: set[str] = set()

    def in_prose(self, span: Span) -> bool:
        return (span.line, span.column) <= self._prose_end

    def is_new(self, span: Span) -> bool:
        """Whether the unknown word at `span` needs a report of its own."""
        word = self._source.excerpt(span)
        if self.in_prose(span) or word.lower() in self._explained:
            return False
        line, after = self._source.lines[span.line - 1], span.column - 1 + span.length
        if prose := _PROSE.match(word):
            self._prose_end = self._end_of(_CLOSERS[prose.lastgroup or ""], span, prose.end())
        elif word.lower() in _NAMING and (name := _NEXT_WORD.match(line, after)):
            self._explained.add(name[1].lower())
        self._explained.update(_PARTNERS.get(word.lower(), ()))
        return True

    def _end_of(self, closer: str, span: Span, opener_length: int) -> tuple[int, int]:
        """Only brackets go on over lines. Prose that is never closed ends with its line."""
        lines, start = self._source.lines, span.column - 1 + opener_length
        for number in range(span.line, len(lines) + 1 if closer == ")" else span.line + 1):
            if (found := lines[number - 1].find(closer, start)) >= 0:
                return number, found + 1
            start = 0
        return span.line, len(lines[span.line - 1])
