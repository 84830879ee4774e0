"""Splits a statement of assembly into its label, operation and operands."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from .instruction_set import DATA_DIRECTIVES, FORMS, OPERATIONS, REGISTERS

_GAP = r"\s,\ufeff\u200b"
_DIRECTIVE = r"\.(?i:orig|fill|blkw|stringz|end)\b"
STRING = re.compile(r'"(?:[^"\\]++|\\(?s:.))*+"')
_LEXEME = re.compile(
    rf"""[{_GAP}]*+(?:(?P<comment>;.*)
    |(?P<string>{STRING.pattern})
    |(?P<unclosed>".*)
    |(?P<character>'(?:\\.|[^\\])')
    |(?P<colon>:)
    |(?P<word>{_DIRECTIVE}|(?:[^{_GAP};:".]++|(?!{_DIRECTIVE})\.)++))""",
    re.VERBOSE,
)
_NAME = re.compile(r"[^\W\d][\w-]*")
_MOST_LEXEMES = 16
CODE = re.compile(rf"(?:[{_GAP}]++|;[^\n]*+)*+")
"""Ends where the next code begins, past any blank lines and comments."""


class Lexeme(NamedTuple):
    """`kind` is a group of `_LEXEME`; `key` is the text in upper case. Past a string that spans
    lines, `column` goes on counting from the start of the statement's first line."""

    kind: str
    text: str
    key: str
    column: int

    @property
    def end(self) -> int:
        return self.column + len(self.text)


class Statement(NamedTuple):
    """`operation` is whatever stands in that place, known or not."""

    label: Lexeme | None
    operation: Lexeme | None
    operands: list[Lexeme]


def lexemes(line: str) -> Iterator[Lexeme]:
    position = 0
    while match := _LEXEME.match(line, position):
        kind = match.lastgroup or ""
        text, position = match[kind], match.end()
        yield Lexeme(kind, text, text.upper(), match.start(kind) + 1)


def parse(line: str) -> Statement:
    found = [one for one in islice(lexemes(line), _MOST_LEXEMES) if one.kind != "comment"]
    label = None
    if found and _starts_with_label(found):
        label = found.pop(0)
        if found and found[0].kind == "colon":
            del found[0]
    return Statement(label, found[0] if found else None, found[1:])


def is_label(text: str) -> bool:
    return _NAME.fullmatch(text) is not None and text.upper() not in REGISTERS


def _starts_with_label(found: list[Lexeme]) -> bool:
    first = found[0]
    if first.kind != "word" or first.text[0] == ".":
        return False
    if len(found) == 1:
        return first.key not in FORMS
    second = found[1]
    if second.kind == "colon" or second.key in DATA_DIRECTIVES:
        return True
    if first.key in FORMS:
        return False
    if second.key in OPERATIONS or second.text[0] == ".":
        return True
    # The line is wrong. What is left to settle is which word was meant as the operation.
    from .advice import meant_operation

    if not is_label(second.text):
        return False
    return len(found) > 2 or (not meant_operation(first.key) and bool(meant_operation(second.key)))
