"""Decodes each instruction once. decoder.pxd gives it C types."""

from ..toolkit.buffers import zeros
from . import architecture as lc3
from . import decoded


class Decoder:
    """decoded.py describes `table`. Whatever changes a word must set its `KIND` back to 0."""

    def __init__(self, edition: int) -> None:
        self.table = zeros("H", decoded.TABLE_SIZE)
        self._edition = edition
        self._at = self._highest = 0
        self._lowest = lc3.INTERRUPT_ENTRY

    def forget(self) -> None:
        for address in range(self._lowest, self._highest + 1):
            self.table[address + decoded.KIND] = 0
        self._lowest = lc3.INTERRUPT_ENTRY
        self._highest = 0

    def decode(self, address: int, word: int, is_unusual: bool) -> None:
        self._lowest = min(self._lowest, address)
        self._highest = max(self._highest, address)
        self._at = address
        self._take_apart(word)
        writes = self.table[address + decoded.WRITES]
        uses = self.table[address + decoded.READS] | writes
        if writes & 0x40:  # Most ways of writing R6 begin a new stack.
            uses |= decoded.MOVES_STACK if word >> 12 == 1 else decoded.UNUSUAL
        self.table[address + decoded.USES] = uses | decoded.UNUSUAL if is_unusual else uses

    def decode_typed(self, word: int, target: int) -> None:
        """For one careful step. `target` is the address that it names, however far, or -1."""
        self._at = lc3.TYPED
        self._take_apart(word)
        self.table[lc3.TYPED + decoded.USES] = decoded.MOVES_STACK if word >> 12 == 1 else 0
        if target >= 0:
            self.table[lc3.TYPED + decoded.OPERAND] = target

    def _take_apart(self, word: int) -> None:
        opcode = word >> 12
        target = word >> 9 & 7
        source = word >> 6 & 7
        nearby = self._at + 1 + _signed(word, 9)
        result = 0x100 | 1 << target
        if opcode in (1, 5) and word & 0x20:
            kind = decoded.ADD_NUMBER if opcode == 1 else decoded.AND_NUMBER
            self._enter(kind, target, source, _signed(word, 5), 0, result)
        elif opcode in (1, 5) and not word & 0x18:
            kind = decoded.ADD if opcode == 1 else decoded.AND
            self._enter(kind, target, source, word & 7, 1 << (word & 7), result)
        elif opcode == 9 and word & 0x3F == 0x3F:
            self._enter(decoded.NOT, target, source, 0, 0, result)
        elif opcode == 14 and self._edition == 2:  # LEA
            self._enter(decoded.ADD_NUMBER, target, lc3.ZERO, nearby, 0, result)
        elif opcode == 14:
            self._enter(decoded.SET, target, lc3.ZERO, nearby, 0, 1 << target)
        elif opcode == 0:
            self._enter(decoded.BRANCH, target, lc3.ZERO, nearby, 0x100 * (0 < target < 7), 0)
        elif opcode in (2, 10):  # LD, LDI
            kind = decoded.LOAD if opcode == 2 else decoded.LOAD_INDIRECT
            self._enter(kind, target, lc3.ZERO, nearby, 0, result)
        elif opcode in (3, 11):  # ST, STI
            kind = decoded.STORE if opcode == 3 else decoded.STORE_INDIRECT
            self._enter(kind, target, lc3.ZERO, nearby, 1 << target, 0)
        elif opcode == 6:  # LDR
            self._enter(decoded.LOAD, target, source, _signed(word, 6), 0, result)
        elif opcode == 7:  # STR
            self._enter(decoded.STORE, target, source, _signed(word, 6), 1 << target, 0)
        elif opcode == 4 and word & 0x800:  # JSR
            self._enter(decoded.CALL, 7, lc3.ZERO, self._at + 1 + _signed(word, 11), 0, 0x80)
        elif opcode == 4 and not word & 0x63F:  # JSRR
            self._enter(decoded.CALL, 7, source, 0, 0, 0x80)
        elif opcode == 12 and not word & 0xE3F:  # JMP, RET
            self._enter(decoded.JUMP, 0, source, 0, 0, 0)
        elif word == lc3.RTI:
            self._enter(decoded.RETURN_FROM_SYSTEM, 0, lc3.ZERO, 0, 0, 0)
        else:
            vector = word & 0xFF if word >> 8 == 0xF0 else lc3.ILLEGAL_VECTOR
            self._enter(decoded.VECTORED, 0, lc3.ZERO, vector, 0, 0)

    def _enter(
        self, kind: int, target: int, source: int, operand: int, also_reads: int, writes: int
    ) -> None:
        self.table[self._at + decoded.KIND] = kind
        self.table[self._at + decoded.TARGET] = target
        self.table[self._at + decoded.SOURCE] = source
        self.table[self._at + decoded.OPERAND] = operand & 0xFFFF
        self.table[self._at + decoded.READS] = 1 << source & 0xFF | also_reads
        self.table[self._at + decoded.WRITES] = writes


def _signed(word: int, bits: int) -> int:
    sign = 1 << bits - 1
    return (word & 2 * sign - 1 ^ sign) - sign
