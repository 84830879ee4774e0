"""Likely fixes for words that the assembler does not know."""

import re

from ..contract.diagnostics import typographic_fix
from .instruction_set import DIRECTIVES, FORMS, SPELLINGS

_MOVE = "copy with `ADD R0, R1, #0`; for a constant, `AND R0, R0, #0` and then ADD, or use LD"
_MULTIPLY = "multiply by adding in a loop; `ADD R0, R0, R0` doubles"
_DIVIDE = "divide by subtracting in a loop; what is left is the remainder"
_INSTEAD = {
    "SUB": "negate and add: `NOT R2, R2`, `ADD R2, R2, #1`, `ADD R0, R1, R2`; or add `#-1`",
    "MOV": _MOVE,
    "MOVE": _MOVE,
    "MUL": _MULTIPLY,
    "MULT": _MULTIPLY,
    "DIV": _DIVIDE,
    "MOD": _DIVIDE,
    "OR": "NOT both values, AND them, and NOT the result",
    "XOR": "build it from AND and NOT: a XOR b is NOT(a AND b) AND NOT(NOT a AND NOT b)",
    "NEG": "negate with `NOT R0, R0` and `ADD R0, R0, #1`",
    "INC": "write `ADD R0, R0, #1`",
    "DEC": "write `ADD R0, R0, #-1`",
    "CLR": "write `AND R0, R0, #0`",
    "CMP": "subtract one value from the other, then branch with BRn, BRz or BRp",
    "SHL": "`ADD R0, R0, R0` shifts left by one bit",
    "PUSH": "write `ADD R6, R6, #-1` and `STR R0, R6, #0`",
    "POP": "write `LDR R0, R6, #0` and `ADD R6, R6, #1`",
    "JMPT": "PennSim's extensions are not supported; RTI returns to user mode",
    ".EXTERNAL": "labels are not shared between files; put the address in a `.FILL`",
}
_SYNONYMS = {
    "HLT": "HALT",
    "CALL": "JSR",
    "JUMP": "BR",
    "GOTO": "BR",
    "BEQ": "BRz",
    "BNE": "BRnp",
    "LOAD": "LD",
    "STORE": "ST",
    ".WORD": ".FILL",
    ".ASCIZ": ".STRINGZ",
    ".ASCIIZ": ".STRINGZ",
    ".BLOCK": ".BLKW",
    ".ORIGIN": ".ORIG",
}
_NAMES = sorted([*SPELLINGS, *DIRECTIVES], key=len, reverse=True)


def resembled(key: str) -> str:
    """The operation that one slip of the fingers would turn into `key`, if any."""
    if re.fullmatch("BR[NZP]{2,3}", key):
        return "BR" + "".join(letter for letter in "nzp" if letter.upper() in key[2:])
    if f".{key}" in DIRECTIVES:
        return f".{key}"
    if not 3 <= len(key) <= 9:
        return ""
    return next((name for name in _NAMES if _one_slip_apart(key, name.upper())), "")


def meant_operation(key: str) -> str:
    """Advice on a word that looks meant as an operation, or an empty string."""
    if key in _INSTEAD:
        return f"the LC-3 has no {key}; {_INSTEAD[key]}"
    name = _SYNONYMS.get(key) or resembled(key)
    return f"did you mean `{name}`?" if name else ""


def operation_fix(key: str, has_label: bool, operands: list[str]) -> str:
    if fix := typographic_fix(key) or meant_operation(key):
        return fix
    if key.startswith(("//", "/*", "#", "--")):
        return "comments start with `;`"
    if glued := re.fullmatch(r"([A-Z]+)(R[0-7])|(\.ORIG|\.FILL|\.BLKW|TRAP)(X?[0-9A-F]+)", key):
        return f"put a space after `{glued[1] or glued[3]}`"
    if operands and (operands[0] in FORMS or operands[0] in DIRECTIVES):
        return "a line has one label at most, and a label has no spaces"
    if key.startswith("."):
        return f"the directives are {', '.join(DIRECTIVES)}"
    if not has_label and len(operands) == 1 and re.match(r"""["'#\d-]|X[0-9A-F]+$""", operands[0]):
        return "if this is data, put `.FILL` or `.STRINGZ` before the value"
    return "a line is `[label] operation operands`, and comments start with `;`"


def number_fix(text: str) -> str:
    if fix := typographic_fix(text):
        return fix
    if re.fullmatch(r"#-?0?[xX][0-9a-fA-F]{1,4}", text):
        return f"`#` means decimal; write `{text[1:]}`"
    if re.fullmatch(r"[0-9a-fA-F]{1,4}", text):
        return f"hex starts with x: `x{text}`"
    if re.search(r"\w[-+*/]", text):
        return "the assembler has no expressions; write the value itself"
    return "numbers are written like `#10`, `x1F`, `b101` or `'A'`"


def _one_slip_apart(typed: str, name: str) -> bool:
    if abs(len(typed) - len(name)) > 1:
        return False
    while typed and name and typed[0] == name[0]:
        typed, name = typed[1:], name[1:]
    swapped = typed[1:2] + typed[:1] + typed[2:]
    return name in (typed[1:], swapped) or name[1:] in (typed, typed[1:])
