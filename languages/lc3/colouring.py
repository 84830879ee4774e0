"""Colours assembly, and the words of `.bin` and `.hex` files."""

import re
from collections.abc import Iterator
from typing import cast

from ..contract.language import Token, TokenKind
from .instruction_set import FORMS, OPERATIONS, REGISTERS
from .lexer import CODE, Lexeme, Statement, is_label, lexemes
from .literals import number
from .statements import statement_at

_ORIGIN_AS_A_WORD = re.compile(r"(?i)(?:[01][01 \t]{15,}+|(?:0?x|\d)[0-9a-f]++)[ \t]*+(?:;|\n|$)")
_TYPED_CALL = re.compile(r"call [\w-]+\([\w=, -]*\)")
_CALL_PART = re.compile(
    r"(?P<keyword>^call)|(?P<variable>[Rr][0-7](?==))|(?P<word>[\w-]++(?=\())|(?P<number>-?\d+)"
)
_KINDS: dict[str, TokenKind] = {
    "comment": "comment",
    "string": "string",
    "character": "string",
    "unclosed": "invalid",
    "colon": "definition",
}


def highlight(text: str) -> Iterator[Token]:
    if _TYPED_CALL.fullmatch(text):  # The source of a `call` is that command, not assembly.
        for part in _CALL_PART.finditer(text):
            yield Token(1, part.start() + 1, len(part[0]), cast("TokenKind", part.lastgroup))
        return
    preamble = CODE.match(text)
    only_words = _ORIGIN_AS_A_WORD.match(text, preamble.end() if preamble else 0)
    row, start = 1, 0
    while start < len(text):
        statement, end = statement_at(text, start)
        columns_above = 0
        for one in lexemes(text[start:end]):
            kind = _KINDS.get(one.kind) or ("number" if only_words else _kind(one, statement))
            column = one.column - columns_above
            for below, part in enumerate(one.text.split("\n")):
                if below:
                    row, column, columns_above = row + 1, 1, columns_above + column - 1
                if part:
                    yield Token(row, column, len(part), kind)
                column += len(part) + 1
        row, start = row + 1, end + 1


def _kind(word: Lexeme, statement: Statement) -> TokenKind:
    if word == statement.label:
        return "definition" if is_label(word.text) else "invalid"
    if word == statement.operation:
        if word.key not in OPERATIONS:
            return "invalid"
        is_instruction = word.key in FORMS and FORMS[word.key].word < 0xF000
        return "keyword" if is_instruction else "builtin"
    if word.key in REGISTERS:
        return "variable"
    if number(word.text):
        return "number"
    return "word" if is_label(word.text) else "invalid"
