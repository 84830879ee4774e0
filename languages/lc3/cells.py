"""The registers and words of a core, as cells to name, read and set."""

from collections.abc import Sequence

from ..contract.machine import EditError
from ..contract.views import Cell, Value
from . import architecture as lc3
from .calls import pushed_by_system, value_of
from .core import Core
from .layout import Layout

REGISTERS = tuple(Cell("register", name) for name in lc3.REGISTER_NAMES)
"""By their bit numbers."""
NZP, PSR, PC = REGISTERS[lc3.NZP_BIT :]
BITS = {cell: bit for bit, cell in enumerate(REGISTERS)}
HIDDEN = {
    lc3.SAVED_USP: Cell("internal", "saved user R6"),
    lc3.SAVED_SSP: Cell("internal", "saved supervisor R6"),
    lc3.R6_AT_HALT: Cell("internal", "R6 at HALT"),
    lc3.R7_AT_HALT: Cell("internal", "R7 at HALT"),
}
PSR_AT_HALT, PC_AT_HALT = Cell("internal", "PSR at HALT"), Cell("internal", "PC at HALT")
_SLOTS = {cell: slot for slot, cell in (*enumerate(REGISTERS[:8]), *HIDDEN.items())}


def memory_cell(address: int) -> Cell:
    return Cell("memory", address & 0xFFFF)


KEYBOARD = frozenset(map(memory_cell, (lc3.KBSR, lc3.KBDR)))
PARTS = {PSR: (NZP, memory_cell(lc3.PSR_ADDRESS)), memory_cell(lc3.PSR_ADDRESS): (PSR, NZP)}


def address_of(cell: Cell) -> int | None:
    kind, key, _ = cell
    return key if kind == "memory" and isinstance(key, int) and 0 <= key <= 0xFFFF else None


def words_at(core: Core, layout: Layout, addresses: range) -> list[Value]:
    pushed = pushed_by_system(core, layout)
    return [pushed.get(address) or _word_at(core, layout, address) for address in addresses]


def _word_at(core: Core, layout: Layout, address: int) -> Value:
    word = core.peek(address)
    # A word that is still as it was loaded only happens to look like a return address.
    stored = word != layout.memory[address] and address < lc3.DEVICES
    return value_of(core, layout, word) if stored else layout.value(word)


def read(core: Core, layout: Layout, cell: Cell) -> Value | None:
    if (address := address_of(cell)) is not None:
        return words_at(core, layout, range(address, address + 1))[0]
    if cell in _SLOTS:
        return value_of(core, layout, core.registers[_SLOTS[cell]])
    if cell == PC:
        return layout.value(core.pc)
    if cell in (PSR_AT_HALT, PC_AT_HALT):
        return layout.value(core.halt_psr if cell == PSR_AT_HALT else max(core.halt_pc, 0))
    if cell == PSR:
        note = f"{'user' if core.psr & 0x8000 else 'supervisor'}, priority {core.psr >> 8 & 7}"
        return layout.value(core.psr | core.nzp)._replace(note=note)
    return Value(lc3.condition_letters(core.nzp), core.nzp) if cell == NZP else None


def _word(value: int) -> int:
    if not -0x8000 <= value <= 0xFFFF:
        raise EditError("the value must fit in 16 bits: -32768 to 65535")
    return value & 0xFFFF


def replace_stack(core: Core, values: Sequence[int]) -> None:
    base, words = min(core.stack_base, lc3.DEVICES), [*map(_word, values)]
    if base < 0:
        raise EditError("there is no stack until R6 has a value; try `set R6 = xF000` first")
    if len(words) > base:
        raise EditError(f"only {base:,} words lie below the stack's base, x{base:04X}")
    for depth, word in enumerate(words, 1):
        core.poke(base - depth, word)
    write(core, REGISTERS[6], base - len(words))


def write(core: Core, cell: Cell, value: int) -> None:
    word, address = _word(value), address_of(cell)
    if cell == PSR or address == lc3.PSR_ADDRESS:
        core.set_psr(word)
    elif cell == NZP:
        if value not in (4, 2, 1):
            raise EditError("NZP must be 4 (N), 2 (Z) or 1 (P)")
        core.set_psr(core.psr | value)
    elif cell == PC:
        core.pc = word
        core.jump_from = core.jump_to = -1
    elif cell in BITS:
        number = BITS[cell]
        core.registers[number] = word
        core.unset &= ~(1 << number)
        if number == 6 and core.stack_base < word:
            core.stack_base = word
    elif address is None:
        raise EditError("on the LC-3, only a register or a word of memory can be set")
    elif address == lc3.KBSR:
        core.key_enable = word & 0x4000
    elif address >= lc3.DEVICES:
        raise EditError(f"x{address:04X} is among the devices, where only KBSR and PSR can be set")
    else:
        core.poke(address, word)
