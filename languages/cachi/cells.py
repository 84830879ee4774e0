"""The cells of a machine that are not on a stack."""

from ..contract.views import Cell

COUNTER = Cell("variable", "bits")
PARAMETER_COUNT = 3


def parameter_cell(caller: int, call_depth: int, index: int) -> Cell:
    """It belongs to the thread that made the call, whose descendants share it."""
    return Cell("internal", call_depth * PARAMETER_COUNT + index, caller)


def parameter_place(cell: Cell) -> tuple[int, int]:
    """The call depth and index that `parameter_cell` was given."""
    return divmod(int(cell.key), PARAMETER_COUNT)
