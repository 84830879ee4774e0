"""Paths that lead out of the code, and branches that lead nowhere."""

from collections.abc import Iterator

from ...contract.diagnostics import Diagnostic
from .. import architecture as lc3
from ..mistakes import mention
from . import code as op
from .code import Code, Instruction
from .flow import Flow
from .state import ANY_FLAGS

_READINGS = {
    4: "negative",
    2: "zero",
    1: "positive",
    6: "negative or zero",
    5: "not zero",
    3: "zero or positive",
}


def check(code: Code, flow: Flow) -> Iterator[Diagnostic | None]:
    layout = code.layout
    if code.instructions and code.is_fixed_data(layout.start) and layout.start == lc3.USER_SPACE:
        message = "the program starts here, and runs this data as an instruction"
        yield code.warning(layout.start, message, "put the data after the HALT")
    flags: dict[int, int] = {}
    for routine in flow.routines:
        for source, target in routine.strays:
            yield _stray(code, source, target, "HALT" if routine is flow.main else "RET")
        for address, state in routine.states.items():
            flags[address] = flags.get(address, 0) | state.flags
        yield
    for address, possible in flags.items():
        one = code.instructions[address]
        if one.opcode == op.BR and one.register and not one.register & possible:
            yield _never_taken(code, address, one)


def _stray(code: Code, source: int, target: int, ending: str) -> Diagnostic | None:
    layout, one = code.layout, code.instructions[source]
    is_jump = one.opcode in (op.BR, op.JSR) and one.number == target != source + 1
    if not layout.flags[target] & lc3.DATA:
        if is_jump:  # Another file may be loaded there.
            return None
        message = f"after this {code.mnemonic(source)}, the program runs off the end of its code"
        return code.warning(source, message, f"is a {ending} or a branch missing?")
    if layout.memory[target] >> 12 in (op.TRAP, op.JMP) and layout.memory[target] & 0x0F00 in (
        0,
        0x100,
    ):
        return None  # An instruction, written as a number.
    data = f"the data at {layout.name(target)}"
    if is_jump:
        message = f"this {code.mnemonic(source)} leads to {data}, which would run as an instruction"
        fix = "to call the address that it holds, load it into a register and use JSRR"
        return code.warning(source, message, fix if one.opcode == op.JSR else "check the label")
    message = f"after this {code.mnemonic(source)}, the program runs into {data}"
    return code.warning(source, message, f"is a {ending} or a branch missing?")


def _never_taken(code: Code, address: int, branch: Instruction) -> Diagnostic | None:
    """Only where the lines just above are why. A constant from further off may be a setting."""
    layout, left = code.layout, ANY_FLAGS
    message = f"this {code.mnemonic(address)} can never be taken"
    for above in range(address - 1, -1, -1):
        one = code.instructions.get(above)
        if not one or above + 1 in code.pointed_at or above in code.stored:
            return None
        if one.opcode == op.BR:
            if not (left := left & ~one.register) & branch.register:
                reason = f"{mention(layout, above)} has already left if the value is {_READINGS[branch.register]}"
                return (
                    code.warning(address, f"{message}: {reason}", "check both conditions")
                    if branch.register != ANY_FLAGS
                    else None
                )
        elif one.opcode == op.AND and one.second is None and one.number >= 0:
            result = "is never negative" if one.number else "is always zero"
            if one.number and branch.register != 4:
                return None
            fix = "a branch tests the register that was set last; test again just before it, as in `ADD R1, R1, #0`"
            return code.warning(
                address, f"{message}: the result of {mention(layout, above)} {result}", fix
            )
        elif one.opcode not in (op.ST, op.STR, op.STI):
            return None
    return None
