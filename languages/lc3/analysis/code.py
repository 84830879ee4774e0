"""The program's instructions, and what their text alone says about its cells."""

from collections.abc import Generator
from itertools import takewhile
from typing import NamedTuple

from ...contract.diagnostics import Diagnostic
from .. import architecture as lc3
from ..disassembler import mnemonic
from ..layout import Layout

BR, ADD, LD, ST, JSR, AND, LDR, STR, RTI, NOT, LDI, STI, JMP, _, LEA, TRAP = range(16)
SETS_A_REGISTER = (ADD, AND, NOT, LD, LDI, LDR, LEA)
HALT = 0xF000 | lc3.HALT
_WORDS_PER_YIELD = 500


class Instruction(NamedTuple):
    """`register` is DR, or a store's SR, or a branch's conditions. `base` is SR1 or BaseR, and
    `second` SR2; each is None if there is none. `number` is the immediate, the offset, the trap
    vector or the address that it names."""

    opcode: int
    register: int
    base: int | None
    second: int | None
    number: int


def _decoded(word: int, address: int) -> Instruction:
    opcode, register, base = word >> 12, word >> 9 & 7, word >> 6 & 7
    if opcode in (ADD, AND):
        second = None if word & 0x20 else word & 7
        return Instruction(opcode, register, base, second, lc3.signed(word, 5))
    if opcode in (NOT, LDR, STR) or lc3.jumps_by_register(word):
        return Instruction(opcode, register, base, None, lc3.signed(word, 6))
    target = address + 1 + lc3.signed(word, 11 if opcode == JSR else 9)
    return Instruction(
        opcode, register, None, None, word & 0xFF if opcode == TRAP else target & 0xFFFF
    )


class Code:
    """Only what was assembled from the user's source counts as `instructions`. `stored` are the
    cells that an ST or STI names, and `pointed_at` those whose address the program holds."""

    def __init__(self, layout: Layout, edition: int) -> None:
        self.layout = layout
        self.traps_change_r7 = edition == 2
        self.instructions: dict[int, Instruction] = {}
        self.stored: set[int] = set()
        self.pointed_at: set[int] = set()
        self.called: set[int] = set()

    def read(self) -> Generator[None]:
        memory, flags = self.layout.memory, self.layout.flags
        for count, address in enumerate(self.layout.spans):
            if count % _WORDS_PER_YIELD == 0:
                yield
            if flags[address] & lc3.BUNDLED:
                continue
            if not flags[address] & lc3.CODE:
                self.pointed_at.add(memory[address])
                continue
            self.instructions[address] = one = _decoded(memory[address], address)
            if one.opcode in (ST, STI):
                self.stored.add(one.number if one.opcode == ST else memory[one.number])
            elif one.opcode == LEA:
                self.pointed_at.add(one.number)
            elif one.opcode == JSR and one.base is None:
                self.called.add(one.number)

    def is_fixed_data(self, address: int) -> bool:
        return bool(self.layout.flags[address] & lc3.DATA) and address not in self.stored

    def is_stray(self, address: int) -> bool:
        """Whether running it is surely a mistake: not if `.FILL` is used to write instructions."""
        layout = self.layout
        if not self.is_fixed_data(address):
            return bool(layout.flags[address] & lc3.ABSENT)
        if layout.memory[address] < 0x1000:  # Text and small numbers are branches, at most.
            return True
        if address not in layout.names and address + 1 in self.instructions:
            return False
        block = takewhile(self.is_fixed_data, range(address, min(address + 500, lc3.DEVICES)))
        return not any(layout.memory[at] in (lc3.RET, lc3.RTI, HALT) for at in block)

    def routine_name(self, entry: int) -> str:
        return self.layout.names.get(entry) or f"the subroutine at x{entry:04X}"

    def is_return(self, address: int) -> bool:
        return self.layout.memory[address] == lc3.RET

    def never_runs_on(self, address: int) -> bool:
        word = self.layout.memory[address]
        return word >> 12 in (JMP, RTI) or word >> 9 == 7 or word == HALT

    def mnemonic(self, address: int) -> str:
        return mnemonic(self.layout.memory[address])

    def warning(self, address: int, message: str, fix: str) -> Diagnostic:
        return Diagnostic(message, self.layout.spans[address], "warning", fix)
