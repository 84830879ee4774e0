"""Paths that lead out of the code, and branches that lead nowhere."""

from collections.abc import Iterator

from ...contract.diagnostics import Diagnostic
from .. import architecture as lc3
from ..mistakes import mention
from . import code as op
from .code import Code, Instruction
from .flow import Flow
from .state import ANY_FLAGS

_NEGATIVE = 4
_TEST_AGAIN = "test the right register just before the branch, as in `ADD R1, R1, #0`"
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
    data = f"the data at {layout.name(target)}"
    if is_jump:
        message = f"this {code.mnemonic(source)} leads to {data}, which would run as an instruction"
        fix = "to call the address that it holds, load it into a register and use JSRR"
        return code.warning(source, message, fix if one.opcode == op.JSR else "check the label")
    message = f"after this {code.mnemonic(source)}, the program runs into {data}"
    return code.warning(source, message, f"is a {ending} or a branch missing?")


def _never_taken(code: Code, address: int, branch: Instruction) -> Diagnostic | None:
    """Only where the lines just above are why. A constant from further off may be a setting."""
    never, left = f"this {code.mnemonic(address)} can never be taken", ANY_FLAGS
    for above in range(address - 1, -1, -1):
        one = code.instructions.get(above)
        if not one or above + 1 in code.pointed_at or above in code.stored:
            break
        cause = mention(code.layout, above)
        if one.opcode == op.BR:
            left &= ~one.register
            if not left & branch.register:
                reason = f"if the value is {_READINGS[branch.register]}, a branch above has left"
                return code.warning(address, f"{never}: {reason}", f"compare it with {cause}")
        elif one.opcode == op.AND and one.second is None and one.number == 0:
            message = f"{never}: it tests the result of {cause}, which is zero"
            return code.warning(address, message, _TEST_AGAIN)
        elif one.opcode == op.AND and one.second is None and branch.register == _NEGATIVE:
            message = f"{never}: it tests the result of {cause}, which is never negative"
            return code.warning(address, message, "BRp or BRnp tests whether a bit is set")
        elif one.opcode not in (op.ST, op.STR, op.STI):
            break
    return None
