"""Registers that hold nothing yet, or a value where an address was meant."""

import re
from collections.abc import Iterator

from ...contract.diagnostics import Diagnostic
from .. import architecture as lc3
from .. import remedies
from ..mistakes import mention
from . import code as op
from .code import Code, Instruction
from .flow import Flow
from .routine import Routine

_FURTHEST_USE = 60
_REGISTER = re.compile(r"\bR([0-7])\b", re.IGNORECASE)
_SET_FROM_OUTSIDE = re.compile(
    r"\b(input|given|assum\w+|after reset|before (running|this))\b", re.IGNORECASE
)


def check(code: Code, flow: Flow) -> Iterator[Diagnostic | None]:
    # System code is entered by a trap or at boot, with registers that others have set.
    if flow.main and flow.main.entry >= lc3.USER_SPACE:
        yield from _unset(code, flow.main)
    for routine in flow.routines:
        for address in routine.states:
            one = code.instructions[address]
            if one.opcode == op.LD and _is_no_pointer(code, one.number):
                yield _load_for_lea(code, routine, address)
        yield


def _unset(code: Code, main: Routine) -> Iterator[Diagnostic | None]:
    """Once for each register."""
    reported = _inputs(code, main)
    for count, address in enumerate(main.states):
        if new := main.needs_at(address) & ~reported:
            reported |= new
            numbers = [number for number in range(8) if new >> number & 1]
            yield _use_of_unset(code, address, numbers, main.calls.get(address))
        elif count % 100 == 0:
            yield


def _inputs(code: Code, main: Routine) -> int:
    """A mask of the registers that the comments above the program say are set for it."""
    span, inputs = code.layout.spans[main.entry], 0
    sources = (one.source for one in code.layout.images if one.source.name == span.file)
    for line in (line for source in sources for line in source.lines[: span.line - 1]):
        if line.lstrip().startswith(";") and _SET_FROM_OUTSIDE.search(line):
            for number in _REGISTER.findall(line):
                inputs |= 1 << int(number)
    return inputs


def _use_of_unset(code: Code, address: int, numbers: list[int], called: int | None) -> Diagnostic:
    names = " and ".join(f"R{number}" for number in numbers)
    verb, it = ("is", "it") if len(numbers) == 1 else ("are", "them")
    use = f"{names} {verb} used here"
    fix = remedies.for_unset(code.layout, address, numbers[0])
    if called is not None:
        use = f"{code.routine_name(called)} uses {names}"
        fix = f"set {it} before the call, or in the subroutine"
        if numbers == [6]:
            fix = remedies.FOR_STACK_POINTER
    elif code.mnemonic(address) in ("PUTS", "PUTSP"):
        fix = remedies.for_string(code.layout, address)
    return code.warning(address, f"{use}, but nothing has set {it}", fix)


def _is_no_pointer(code: Code, cell: int) -> bool:
    """Whether it starts a string, a buffer, a table of small numbers or a routine."""
    layout = code.layout
    if cell in code.stored or not layout.own_span(cell):
        return False
    if cell in code.instructions:
        return True
    if layout.own_span(layout.memory[cell]):  # A program in low memory has small addresses.
        return False
    if layout.spans[cell] == layout.spans.get(cell + 1):
        return layout.memory[cell] < 0x100 and not (
            layout.memory[cell] == 0 and cell in code.pointed_at
        )
    starts_a_table = code.is_fixed_data(cell + 1) and cell + 1 not in layout.names
    return starts_a_table and 0 < abs(lc3.signed(layout.memory[cell])) < 0x100


def _load_for_lea(code: Code, routine: Routine, load: int) -> Diagnostic | None:
    """Follows the loaded value until it is first used for anything but arithmetic on itself."""
    register, cell = code.instructions[load].register, code.instructions[load].number
    seen, pending = {load}, [load + 1]
    while pending and len(seen) < _FURTHEST_USE:
        address = pending.pop()
        if address in seen or not (one := code.instructions.get(address)):
            continue
        seen.add(address)
        if _takes_address(one, register):
            name, user = code.layout.name(cell), mention(code.layout, address)
            message = f"LD loads the word at {name}, but {user} needs its address"
            return code.warning(load, message, f"write `LEA R{register}, {name}`")
        if one.opcode == op.JSR and one.base is None:
            pending.append(one.number)
        elif _passes_on(one, register):
            pending += [one.number] * (one.opcode == op.BR)
            pending += [address + 1] * (not code.never_runs_on(address))
    return None


def _takes_address(one: Instruction, register: int) -> bool:
    if one.opcode == op.TRAP:
        return register == 0 and one.number in (lc3.PUTS, lc3.PUTSP)
    return one.opcode in (op.LDR, op.STR, op.JSR, op.JMP) and one.base == register


def _passes_on(one: Instruction, register: int) -> bool:
    if one.opcode in (op.TRAP, op.JSR):
        return one.opcode == op.TRAP and register not in (0, 7) and one.number <= lc3.HALT
    if one.opcode == op.ADD and one.register == register:
        return one.base == register and one.second is None
    return not (one.opcode in op.SETS_A_REGISTER and one.register == register)
