"""The cells of a machine that are not on a stack."""

from ..contract.limits import MAX_CALL_DEPTH
from ..contract.views import Cell

COUNTER = Cell("variable", "bits")
PARAMETER_COUNT = 3
_DEPTHS = 2 * MAX_CALL_DEPTH


def parameter_cell(caller: int, level: int, call_depth: int, index: int) -> Cell:
    """It belongs to the thread that made the call, whose descendants share it. Call depths start
    again in typed code, so `level` counts the pieces of that which are running."""
    return Cell("internal", (level * _DEPTHS + call_depth) * PARAMETER_COUNT + index, caller)


def parameter_place(cell: Cell) -> tuple[int, int, int]:
    """The level, call depth and index that `parameter_cell` was given."""
    call, index = divmod(int(cell.key), PARAMETER_COUNT)
    return *divmod(call, _DEPTHS), index
