"""The mnemonics and their encodings, for the assembler and the disassembler alike."""

from typing import NamedTuple


class Field(NamedTuple):
    """An operand's place in the word. `name` is what the textbook calls it."""

    kind: str
    name: str
    bits: int
    shift: int = 0


class Form(NamedTuple):
    """`word` is the instruction with every field zero."""

    word: int
    fields: tuple[Field, ...] = ()


_DR = Field("register", "DR", 3, 9)
_STORED = Field("register", "SR", 3, 9)
_BASE = Field("register", "BaseR", 3, 6)
_NEAR = Field("target", "LABEL", 9)
_OFFSET = Field("offset", "offset6", 6)
_OPERATE = (_DR, Field("register", "SR1", 3, 6), Field("either", "SR2|imm5", 6))
_CONDITIONS = {"nzp": 7, "": 7, "n": 4, "z": 2, "p": 1, "nz": 6, "np": 5, "zp": 3}

# Of two spellings of a word, the disassembler takes the first.
SPELLINGS = {
    "NOP": Form(0x0000),
    "RET": Form(0xC1C0),
    "RTI": Form(0x8000),
    "GETC": Form(0xF020),
    "OUT": Form(0xF021),
    "PUTC": Form(0xF021),
    "PUTS": Form(0xF022),
    "IN": Form(0xF023),
    "PUTSP": Form(0xF024),
    "HALT": Form(0xF025),
    "ADD": Form(0x1000, _OPERATE),
    "AND": Form(0x5000, _OPERATE),
    "NOT": Form(0x903F, (_DR, Field("register", "SR", 3, 6))),
    **{f"BR{letters}": Form(bits << 9, (_NEAR,)) for letters, bits in _CONDITIONS.items()},
    "JMP": Form(0xC000, (_BASE,)),
    "JSR": Form(0x4800, (Field("target", "LABEL", 11),)),
    "JSRR": Form(0x4000, (_BASE,)),
    "LD": Form(0x2000, (_DR, _NEAR)),
    "LDI": Form(0xA000, (_DR, _NEAR)),
    "LDR": Form(0x6000, (_DR, _BASE, _OFFSET)),
    "LEA": Form(0xE000, (_DR, _NEAR)),
    "ST": Form(0x3000, (_STORED, _NEAR)),
    "STI": Form(0xB000, (_STORED, _NEAR)),
    "STR": Form(0x7000, (_STORED, _BASE, _OFFSET)),
    "TRAP": Form(0xF000, (Field("vector", "trapvect8", 8),)),
}
FORMS = {name.upper(): form for name, form in SPELLINGS.items()}
REGISTERS = {f"R{number}": number for number in range(8)}
DATA_DIRECTIVES = (".FILL", ".BLKW", ".STRINGZ")
DIRECTIVES = {
    ".ORIG": "address",
    ".FILL": "value",
    ".BLKW": "count [value]",
    ".STRINGZ": '"text"',
    ".END": "",
}
OPERATIONS = frozenset([*FORMS, *DIRECTIVES])


def usage(operation: str) -> str:
    """How an operation, named in upper case, is written."""
    if operation in DIRECTIVES:
        return f"{operation} {DIRECTIVES[operation]}".strip()
    name = operation[:2] + operation[2:].lower() if operation.startswith("BR") else operation
    return f"{name} {', '.join(field.name for field in FORMS[operation].fields)}".strip()
