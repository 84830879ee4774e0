"""Tachyon's tokens, and their colours."""

import re
from array import array
from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate

from ..contract.language import Token, TokenKind
from ..contract.limits import INT64_MAX
from ..contract.source import Source
from ..toolkit.scanning import SourceWords, scan_words
from .words import BUILT_INS

_TOKEN = re.compile(r"//.*|[\[\]#$]|[^\s\[\]#$]+")
_NAME = re.compile(r"[^\s\[\]#$]+")
_KEYWORDS = frozenset(("if", "while", "begin", "end", "#", "$"))


class Tokens(SourceWords):
    """The tokens of a source, without its comments."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.texts = [text for text in _TOKEN.findall(source.text) if not text.startswith("//")]

    @cached_property
    def _offsets(self) -> "array[int]":
        matches = _TOKEN.finditer(self.source.text)
        return array("i", (match.start() for match in matches if not match[0].startswith("//")))


def is_integer(text: str) -> bool:
    return text.isascii() and text.isdigit()


def integer_of(digits: str) -> int | None:
    """None if it does not fit."""
    digits = digits.lstrip("0") or "0"
    # Python refuses to convert thousands of digits.
    return int(digits) if len(digits) < 20 and int(digits) <= INT64_MAX else None


def is_quoted(text: str) -> bool:
    return len(text) > 1 and text[0] == "'"


def is_name(text: str) -> bool:
    return _NAME.fullmatch(text) is not None


def leaves_a_list_open(text: str) -> bool:
    """Not after a stray `]`, which no further line could mend."""
    depths = [0, *accumulate((word == "[") - (word == "]") for word in _TOKEN.findall(text))]
    return depths[-1] > 0 and min(depths) == 0


def highlight(text: str) -> Iterator[Token]:
    for word, line, column in scan_words(text, _TOKEN):
        yield Token(line, column, len(word), _kind(word))


def _kind(text: str) -> TokenKind:
    if text.startswith("//"):
        return "comment"
    if text in ("[", "]"):
        return "bracket"
    if is_integer(text):
        return "invalid" if integer_of(text) is None else "number"
    if is_quoted(text):
        return "variable"
    if text in _KEYWORDS:
        return "keyword"
    return "builtin" if text in BUILT_INS else "word"
