"""Ivth's literals and marks, and their colours."""

import re
from collections.abc import Iterator

from ..contract.language import Token, TokenKind
from ..toolkit.integers import INT32_MAX, INT32_MIN
from ..toolkit.scanning import scan_words
from .words import WORDS

MARKS = frozenset((":", ";", "(*", "*)"))

_LITERAL = re.compile(r"0|-?[1-9][0-9]*|0x[0-9a-fA-F]+")


def is_literal(word: str) -> bool:
    return _LITERAL.fullmatch(word) is not None


def literal_value(word: str) -> int | None:
    """None if `word` is not a literal, or is one that does not fit."""
    # Python refuses to convert thousands of decimal digits.
    if not is_literal(word) or (len(word) > 11 and not word.startswith("0x")):
        return None
    value = int(word, 0)
    return value if INT32_MIN <= value <= INT32_MAX else None


def highlight(text: str) -> Iterator[Token]:
    in_comment = naming = False
    for word, line, column in scan_words(text):
        if in_comment or word == "(*":
            kind = "comment"
            in_comment = word != "*)"
        else:
            kind = "definition" if naming and word not in MARKS else _kind(word)
            naming = word == ":"
        yield Token(line, column, len(word), kind)


def _kind(word: str) -> TokenKind:
    if word in (":", ";", "0br"):
        return "keyword"
    if word == "*)":
        return "invalid"
    if is_literal(word):
        return "invalid" if literal_value(word) is None else "number"
    return "builtin" if word in WORDS else "word"
