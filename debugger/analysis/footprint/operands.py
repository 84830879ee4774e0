"""Values with the names of their cells, as lists show them."""

from collections.abc import Sequence
from typing import NamedTuple

from ....languages import Cell, Machine, Program, Value
from ....languages.phrases import cut
from ...expressions.escapes import escaped
from ...expressions.evaluation import describe_cell

_LONGEST_VALUE = 24
# Other words are most likely addresses: of a program, its stack or a device.
_COUNTS = range(-255, 0x3000)
EDITED = "(with your edit)"


class Operand(NamedTuple):
    """A value on the stack has no `name`. An expression may have no `value`."""

    name: str
    value: Value | None

    @classmethod
    def at(cls, cell: Cell, program: Program, machine: Machine) -> "Operand":
        name = "" if cell.kind in ("stack", "internal") else describe_cell(cell, program)
        rows = machine.memory(int(cell.key), 1) if cell.kind == "memory" else ()
        return cls(next((row.label for row in rows if row.label), name), machine.read(cell))

    def __str__(self) -> str:
        return f"{self.name}={short_text(self.value)}" if self.name else short_text(self.value)


def listed(operands: Sequence[Operand], gap: str = ", ") -> str:
    return gap.join(map(str, operands))


def remark_on_output(printed: str) -> str:
    return printed and f'prints "{cut(escaped(printed), _LONGEST_VALUE)}"'


def short_text(value: Value | None) -> str:
    if value is None:
        return "nothing"
    is_count = value.signed is not None and value.signed in _COUNTS
    return str(value.signed) if is_count else cut(value.text, _LONGEST_VALUE)
