"""caique's tokens, and their colours."""

import re
from collections.abc import Iterator

from ..contract.language import Token, TokenKind
from .words import WORDS

MARKS = frozenset(("[", "]", ":=", "=="))

_TOKEN = re.compile(r"#.*|[\[\]]|[:=]=|(?:[^\s\[\]#:=]|[:=](?!=))+")


def scan(line: str) -> list[tuple[str, int]]:
    """Each token of a line with its column. A comment is one token."""
    return [(match[0], match.start() + 1) for match in _TOKEN.finditer(line)]


def highlight(text: str) -> Iterator[Token]:
    depth = 0
    for number, line in enumerate(text.split("\n"), 1):
        tokens = scan(line)
        defines = len(tokens) > 1 and tokens[1][0] == ":=" and tokens[0][0] not in MARKS
        for index, (token, column) in enumerate(tokens):
            kind = "definition" if defines and index == 0 else _kind(token, depth)
            depth = max(depth + (token == "[") - (token == "]"), 0)
            yield Token(number, column, len(token), kind)


def _kind(token: str, depth: int) -> TokenKind:
    if token[0] == "#":
        return "comment"
    if token in ("[", "]"):
        return "bracket" if depth or token == "[" else "invalid"
    if token in MARKS:
        return "keyword"
    if token in WORDS:
        return "builtin"
    return "variable" if token[0].isupper() else "word"
