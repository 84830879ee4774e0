"""What one token means, wherever it stands."""

import re
from typing import NamedTuple

from . import opcodes as op

NOP = "nop"
"""It runs as any unknown token does, but is no mistake."""


class Lexeme(NamedTuple):
    """`name` is that of the function that it defines or calls."""

    opcode: int
    operand: int = 0
    name: str = ""
    label: str = ""


_PLAIN = {
    "+": Lexeme(op.ADD),
    "-": Lexeme(op.SUBTRACT),
    "*": Lexeme(op.MULTIPLY),
    "/": Lexeme(op.DIVIDE),
    "dup": Lexeme(op.DUP),
    "swap": Lexeme(op.SWAP),
    "drop": Lexeme(op.DROP),
    "bit": Lexeme(op.BIT),
    "bval": Lexeme(op.BIT_VALUE),
    "out": Lexeme(op.OUT),
    "[": Lexeme(op.BRACKET),
    "]": Lexeme(op.BRACKET),
    **{f"#p{index + 1}": Lexeme(op.PARAMETER, index) for index in range(3)},
}
_TAKE_LABELS = {
    "loop": Lexeme(op.LOOP),
    "ifg": Lexeme(op.IF_GREATER),
    "ifl": Lexeme(op.IF_LESS),
    "end": Lexeme(op.CLOSE),
    "prune": Lexeme(op.PRUNE),
    "@last": Lexeme(op.LAST),
    "@random": Lexeme(op.RANDOM),
    "@time": Lexeme(op.TIME),
    **{f"branch{count}": Lexeme(op.BRANCH, count) for count in range(2, 6)},
}
_NUMERAL = re.compile(r"(-?)([0-9]+)")


def read_token(text: str) -> Lexeme:
    if text in _PLAIN:
        return _PLAIN[text]
    if numeral := _NUMERAL.fullmatch(text):
        # 128 divides 10**7, so earlier digits change nothing, however many there are.
        return Lexeme(op.PUSH, int(numeral[1] + numeral[2][-7:]) % 128)
    head, _, label = text.partition(":")
    if head in _TAKE_LABELS:
        return _TAKE_LABELS[head]._replace(label=label)
    if len(head) > 1 and head[0] in ">@":
        return Lexeme(op.DEFINE if head[0] == ">" else op.CALL, 0, head[1:], label)
    return Lexeme(op.UNKNOWN)
