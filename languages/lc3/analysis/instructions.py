"""What the instructions that do not jump read, and do to a `State`."""

from collections.abc import Iterator

from .. import architecture as lc3
from . import code as op
from .code import Code, Instruction
from .state import ANY_FLAGS, UNKNOWN, ZERO, Cell, State, Value, constant

_N, _Z, _P = 4, 2, 1


def used(one: Instruction, state: State) -> Iterator[Value]:
    """The values that it computes with. Those that it only copies or clears are not used yet."""
    registers = state.registers
    if one.opcode == op.BR and one.register not in (0, ANY_FLAGS):
        yield state.tested
    elif one.opcode == op.TRAP and one.number in (lc3.OUT, lc3.PUTS, lc3.PUTSP):
        yield registers[0]
    elif (one.opcode, one.base) == (op.JMP, 7):
        return
    elif one.base is not None and not (_copies(one) or clears(one, state)):
        yield registers[one.base]
        if one.second is not None:
            yield registers[one.second]


def _copies(one: Instruction) -> bool:
    if one.second is not None:
        return one.opcode == op.AND and one.second == one.base
    return (one.opcode, one.number) in ((op.ADD, 0), (op.AND, -1))


def _operands(one: Instruction, state: State) -> tuple[Value, Value]:
    second = constant(one.number) if one.second is None else state.registers[one.second]
    return state.registers[one.base or 0], second


def clears(one: Instruction, state: State) -> bool:
    return one.opcode == op.AND and any(value.constant == 0 for value in _operands(one, state))


def cell_of(one: Instruction, state: State, code: Code) -> Cell | None:
    """The one that a load or a store reaches."""
    if one.base is not None:
        return state.registers[one.base].plus(one.number).cell
    if one.opcode in (op.LD, op.ST):
        return Cell(ZERO, one.number)
    return Cell(ZERO, code.layout.memory[one.number]) if code.is_fixed_data(one.number) else None


def flags_of(word: int) -> int:
    return _N if word >> 15 else _P if word else _Z


def after(one: Instruction, state: State, code: Code) -> State:
    if one.opcode in (op.ST, op.STR, op.STI):
        return state.storing({cell_of(one, state, code): state.registers[one.register]})
    if one.opcode == op.LEA:  # Only some editions set the flags.
        state = state.with_register(one.register, constant(one.number))
        return State(state.registers, state.memory)
    if one.opcode in (op.ADD, op.AND, op.NOT):
        value = _computed(one, state)
    else:
        value = state.load(cell_of(one, state, code))
    flags = ANY_FLAGS
    if (number := value.constant) is not None:
        flags = flags_of(number)
    elif one.opcode == op.AND and one.second is None and one.number > 0:
        flags = _Z | _P
    state = state.with_register(one.register, value)
    return State(state.registers, state.memory, flags, Value(None, (), *value[2:]))


def _computed(one: Instruction, state: State) -> Value:
    first, second = _operands(one, state)
    if _copies(one):
        return first
    if clears(one, state):
        return constant(0)
    if one.opcode == op.NOT:
        return (
            UNKNOWN._replace(depends=first.depends)
            if first.constant is None
            else constant(~first.constant)
        )
    if first.constant is not None and second.constant is not None:
        a, b = first.constant, second.constant
        return constant(a + b if one.opcode == op.ADD else a & b)
    if one.opcode == op.ADD and one.second is None:
        return first.plus(one.number)
    return UNKNOWN._replace(depends=first.depends | second.depends)
