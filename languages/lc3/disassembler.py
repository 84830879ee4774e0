"""Turns a word back into assembly that assembles to the same word."""

from collections.abc import Mapping
from functools import cache

from .architecture import signed
from .instruction_set import SPELLINGS, Field, Form


def _fixed_bits(form: Form) -> int:
    return ~sum((1 << field.bits) - 1 << field.shift for field in form.fields)


_BY_OPCODE = [
    [(name, form, _fixed_bits(form)) for name, form in SPELLINGS.items() if form.word >> 12 == code]
    for code in range(16)
]


def disassemble(word: int, address: int, labels: Mapping[int, str]) -> str:
    """A target with no label is shown as its offset, and a word that no mnemonic spells as
    `.FILL`."""
    for name, form, fixed in _BY_OPCODE[word >> 12]:
        if word & fixed == form.word:
            operands = [_operand(field, word, address, labels) for field in form.fields]
            if all(operands):
                return f"{name} {', '.join(operands)}".rstrip()
    return f".FILL x{word:04X}"


@cache
def mnemonic(word: int) -> str:
    """`.FILL` if there is none."""
    return disassemble(word, 0, {}).split()[0]


def target_of(word: int, address: int) -> int | None:
    """The address that an instruction names by an offset from the PC."""
    for _, form, fixed in _BY_OPCODE[word >> 12]:
        if word & fixed == form.word and form.fields and form.fields[-1].kind == "target":
            return address + 1 + signed(word, form.fields[-1].bits) & 0xFFFF
    return None


def _operand(field: Field, word: int, address: int, labels: Mapping[int, str]) -> str:
    """Empty if the field's bits are illegal."""
    value = word >> field.shift & (1 << field.bits) - 1
    if field.kind == "vector":
        return f"x{value:02X}"
    if field.kind == "either" and value & 0x20:
        return f"#{signed(value, 5)}"
    if field.kind in ("register", "either"):
        return f"R{value}" if value < 8 else ""
    offset = signed(value, field.bits)
    return (field.kind == "target" and labels.get(address + 1 + offset)) or f"#{offset}"
