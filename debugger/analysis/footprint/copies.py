"""Follows values from cell to cell, to tell one that is used from one that is only saved."""

from collections.abc import Sequence
from typing import TypeVar

from ....languages import Cell, Effect

_MOST_CELLS_A_STEP = 64

_Item = TypeVar("_Item")


class Copies:
    """What has become of the values that the cells held at first. Each goes by its first cell.

    With `registers`, which are the data registers of an assembly language, a move is no use of a
    value. On a stack it is, unless the value only goes to an internal cell, such as a parameter.
    """

    def __init__(self, registers: Sequence[Cell]) -> None:
        self._registers = registers
        self.holds: dict[Cell, Cell | None] = {}
        """For each cell that was written, the first value that it now holds, if any."""
        self.used: set[Cell | None] = set()
        self._unread: set[Cell] = set()

    def first_cell(self, cell: Cell) -> Cell | None:
        return self.holds.get(cell, cell)

    def has_changed(self, cell: Cell) -> bool:
        return self.first_cell(cell) != cell

    def left_in_memory(self) -> set[Cell | None]:
        """The values that were stored, and never loaded again."""
        return {self.holds[cell] for cell in self._unread}

    def take_in(self, effect: Effect) -> None:
        written: dict[Cell, Cell | None] = {}
        reads, unused = top_part(effect.reads), set[Cell]()
        for target, kind, sources in top_part(effect.flows):
            # Flags stand for the value that set them, until a branch reads them.
            is_flag = target.kind == "register" and target not in self._registers
            is_copy = kind == "moved" or (is_flag and len(sources) == 1)
            written[target] = self.first_cell(sources[0]) if is_copy else None
            if kind == "literal":
                unused.add(target)  # As in `AND R1, R1, #0`.
            elif kind == "moved" and self._only_saves(effect, target):
                unused.add(sources[0])
        self.used.update(self.first_cell(cell) for cell in reads if cell not in unused)
        self._unread.difference_update(reads)
        self._unread.update(cell for cell in written if cell.kind == "memory")
        self.holds.update(written)

    def _only_saves(self, effect: Effect, target: Cell) -> bool:
        return not effect.destination if self._registers else target.kind == "internal"


def top_part(cells: Sequence[_Item]) -> Sequence[_Item]:
    """One step may touch a whole stack, of millions of values."""
    return cells[-_MOST_CELLS_A_STEP:]
