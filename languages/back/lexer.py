"""Back's tokens and literals, and their colours."""

import re
from collections.abc import Iterator

from ..contract.language import Token, TokenKind
from ..contract.limits import INT64_MAX, INT64_MIN
from ..toolkit.integers import wrapped64
from .opcodes import BY_WORD

MARKS = frozenset(":;[])")
CONTROL_WORDS = frozenset(("if", "then", "do", "loop"))

_TOKEN = re.compile(r"\([^)]*\)?|[:;\[\])]|[^\s:;()\[\]]+")
_LITERAL = re.compile(r"-?[0-9]+|\$[0-9a-fA-F]+")


def scan(text: str) -> Iterator[tuple[str, int, int]]:
    """Each token with its line and column. A comment is one token, however many lines it has."""
    line, line_start, seen = 1, 0, 0
    for match in _TOKEN.finditer(text):
        start = match.start()
        if breaks := text.count("\n", seen, start):
            line += breaks
            line_start = text.rindex("\n", seen, start) + 1
        seen = start
        yield match[0], line, start - line_start + 1


def is_literal(word: str) -> bool:
    return _LITERAL.fullmatch(word) is not None


def is_variable(word: str) -> bool:
    return len(word) > 1 and word[0] in "~@"


def literal_value(word: str) -> int | None:
    """None if the literal does not fit. Hex may spell out all 64 bits."""
    digits = word.lstrip("$-").lstrip("0") or "0"
    if len(digits) > 19:
        return None
    if word[0] == "$":
        return wrapped64(int(digits, 16)) if len(digits) <= 16 else None
    value = -int(digits) if word[0] == "-" else int(digits)
    return value if INT64_MIN <= value <= INT64_MAX else None


def highlight(text: str) -> Iterator[Token]:
    tokens: list[Token] = []
    previous, previous_index = "", 0
    for word, line, column in scan(text):
        if word[0] == "(":
            for below, part in enumerate(word.split("\n")):
                if part:
                    tokens.append(Token(line + below, 1 if below else column, len(part), "comment"))
            continue
        if word == "[" and previous and previous not in MARKS:
            tokens[previous_index] = tokens[previous_index]._replace(kind="definition")
        kind = "definition" if previous == ":" and word not in MARKS else _kind(word)
        previous, previous_index = word, len(tokens)
        tokens.append(Token(line, column, len(word), kind))
    return iter(tokens)


def _kind(word: str) -> TokenKind:
    if word in CONTROL_WORDS or word in (":", ";"):
        return "keyword"
    if word in MARKS:
        return "invalid" if word == ")" else "bracket"
    if is_literal(word):
        return "invalid" if literal_value(word) is None else "number"
    if is_variable(word):
        return "variable"
    return "builtin" if word in BY_WORD else "word"
