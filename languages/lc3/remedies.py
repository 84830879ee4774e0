"""Likely fixes for a register that holds the wrong thing, read from the code before its use."""

from collections.abc import Sequence

from . import architecture as lc3
from .disassembler import disassemble, mnemonic, target_of
from .layout import Layout

FOR_STACK_POINTER = "if it is the stack pointer, load it first, as in `LD R6, STACK`"
_FURTHEST_BACK = 12
_WRITE_A_REGISTER = (1, 2, 5, 6, 9, 10, 14)
_READ_A_KEY = (0xF000 | lc3.GETC, 0xF000 | lc3.IN)


def for_string(layout: Layout, pc: int, address: int = 0) -> str:
    """For the PUTS or PUTSP at `pc`, which is given `address`."""
    name, setter = _mnemonic(layout, pc), _setter(layout, pc, 0)
    packed = name == "PUTSP" and all(0x20 <= byte < 0x7F for byte in divmod(address, 0x100))
    if setter is not None:
        if layout.memory[setter] in _READ_A_KEY:
            if _string_loaded(layout, range(pc - 1, setter, -1)) is None:
                return "OUT prints the one character in R0"
        elif _mnemonic(layout, setter) == "LD" and (packed or _holds_text(layout, setter)):
            return _use_lea(layout, setter)
        elif address >= lc3.USER_SPACE and address not in layout.spans:
            return "store the string there first, or load the file that holds it"
    if (other := _string_loaded(layout, _before(layout, pc, setter))) is not None:
        register = layout.memory[other] >> 9 & 7
        return f"{name} uses R0, not R{register}: write `LEA R0, {_operand(layout, other)}`"
    return for_address(layout, pc, 0) or "put the string's address in R0 first, with `LEA R0`"


def for_address(layout: Layout, pc: int, register: int) -> str:
    """For a `register` that the instruction at `pc` takes for an address. Empty if nothing in
    the code before it explains that."""
    setter = _setter(layout, pc, register)
    if setter is None or _mnemonic(layout, setter) != "LD":
        return ""
    cell = _target(layout, setter)
    if layout.flags[cell] & lc3.CODE:
        return _use_lea(layout, setter)
    if lc3.USER_SPACE <= layout.memory[cell] < lc3.DEVICES:
        return ""
    return _meant_as_hex(layout, cell) or _use_lea(layout, setter)


def for_pointer(layout: Layout, jump: int) -> str:
    """For a JMP or JSRR that went to the word that holds its routine's address, if it did."""
    word = layout.memory[jump]
    setter = _setter(layout, jump, word >> 6 & 7) if lc3.jumps_by_register(word) else None
    if setter is None or _mnemonic(layout, setter) != "LEA":
        return ""
    name = _operand(layout, setter)
    return f"to go to the address that {name} holds, write `LD R{word >> 6 & 7}, {name}`"


def for_access(layout: Layout, pc: int, address: int) -> str:
    """For the instruction at `pc`, which uses an `address` outside user space. Empty if that
    looks intended."""
    word = layout.memory[pc]
    sets_a_trap = word >> 12 & 1 and lc3.GETC <= address < 0x100
    if address in lc3.DEVICE_NAMES or address in lc3.ENTRY_NAMES or sets_a_trap:
        return ""
    if word >> 12 in (6, 7):
        base = word >> 6 & 7
        return for_address(layout, pc, base) or f"R{base} must hold an address, as LEA gives"
    if word >> 12 in (10, 11) and address < lc3.USER_SPACE:
        name, cell = _mnemonic(layout, pc), _operand(layout, pc)
        return _meant_as_hex(layout, _target(layout, pc)) or (
            f"{name} takes the word at {cell} for an address; {name[:2]} uses {cell} itself"
        )
    return ""


def for_unset(layout: Layout, pc: int, register: int) -> str:
    """For a `register` that was never set, and that the instruction at `pc` uses."""
    word, name = layout.memory[pc], lc3.REGISTER_NAMES[register]
    if register == lc3.NZP_BIT:
        return "set a register just before it, with ADD, AND, NOT, LD, LDI or LDR"
    if word == lc3.RET:
        return "RET only ends a subroutine that JSR called; the main program ends with HALT"
    if word == 0xF000 | lc3.OUT:
        return "OUT prints the character in R0: load it with LD, or copy it as in `ADD R0, R1, #0`"
    is_base = word >> 12 in (4, 6, 7, 12) and word >> 6 & 7 == register
    if register == 6 and (is_base or word & 0xFFE0 == 0x1DA0):
        return FOR_STACK_POINTER
    if is_base:
        return f"put an address in it first, with `LEA {name}` or `LD {name}`"
    if word >> 12 in (1, 5, 9):
        return f"set it first; `AND {name}, {name}, #0` clears it"
    return "set it first"


def _before(layout: Layout, pc: int, setter: int | None = None) -> list[int]:
    """The instructions that lead straight to `pc` from after `setter`, the nearest first."""
    found: list[int] = []
    for at in range(pc - 1, max(pc - 1 - _FURTHEST_BACK, 0), -1):
        word = layout.memory[at]
        leaves = word >> 12 in (4, 8, 12) or word >> 9 == 7 or word == 0xF000 | lc3.HALT
        if leaves or at == setter or layout.flags[at] & (lc3.DATA | lc3.ABSENT):
            break
        found.append(at)
    return found


def _setter(layout: Layout, pc: int, register: int) -> int | None:
    for at in _before(layout, pc):
        word = layout.memory[at]
        if word >> 12 in _WRITE_A_REGISTER and word >> 9 & 7 == register:
            return at
        if word in _READ_A_KEY and register == 0:
            return at
    return None


def _string_loaded(layout: Layout, addresses: Sequence[int]) -> int | None:
    """The first of these instructions that loads a string's address, or else its first word."""
    loads = [at for kind in ("LEA", "LD") for at in addresses if _mnemonic(layout, at) == kind]
    buffers = (at for at in loads if _mnemonic(layout, at) == "LEA" or _holds_text(layout, at))
    return next(buffers, None)


def _holds_text(layout: Layout, load: int) -> bool:
    """Whether what `load` names is a string or a buffer: those give several words one span."""
    cell = _target(layout, load)
    return cell in layout.spans and layout.spans[cell] == layout.spans.get(cell + 1)


def _use_lea(layout: Layout, load: int) -> str:
    register, cell = f"R{layout.memory[load] >> 9 & 7}", _operand(layout, load)
    return f"write `LEA {register}, {cell}`: LD loads the word at {cell}, and LEA its address"


def _meant_as_hex(layout: Layout, cell: int) -> str:
    value = layout.memory[cell]
    if not (3000 <= value <= 9999 and value % 100 == 0):
        return ""
    return f"{layout.name(cell)} holds {value} in decimal; hex starts with x, as in `x{value}`"


def _target(layout: Layout, at: int) -> int:
    return layout.typed_target if at == lc3.TYPED else target_of(layout.memory[at], at) or 0


def _operand(layout: Layout, at: int) -> str:
    if at == lc3.TYPED:
        return layout.name(layout.typed_target)
    return disassemble(layout.memory[at], at, layout.names).split()[-1]


def _mnemonic(layout: Layout, at: int) -> str:
    return mnemonic(layout.memory[at])
