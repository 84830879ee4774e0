"""The colours of tokens."""

from collections.abc import Iterator

from ..contract.language import Token, TokenKind
from ..contract.source import Source
from ..toolkit.scanning import scan_words
from . import opcodes as op
from .code import Code
from .lexer import NOP

_KINDS: dict[int, TokenKind] = {
    op.PUSH: "number",
    op.CALL: "word",
    op.DEFINE: "definition",
    op.PARAMETER: "variable",
    op.BRACKET: "bracket",
    op.UNKNOWN: "invalid",
    op.STRAY_END: "invalid",
    op.LOOP: "keyword",
    op.IF_GREATER: "keyword",
    op.IF_LESS: "keyword",
    op.CLOSE: "keyword",
    op.PRUNE: "keyword",
    op.BRANCH: "keyword",
}


def highlight(text: str) -> Iterator[Token]:
    code = Code(Source("", text))
    for address, (word, line, column) in enumerate(scan_words(text)):
        if code.is_note(address):
            yield Token(line, column, len(word), "comment")
            continue
        label = code.lexemes[address].label
        head = len(word) - len(label) - 1 if label else len(word)
        kind = "builtin" if word == NOP else _KINDS.get(code.opcodes[address], "builtin")
        yield Token(line, column, head, kind)
        if label:
            yield Token(line, column + head, len(word) - head, "string")
