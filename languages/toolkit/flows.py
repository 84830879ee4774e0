"""Stack slots as cells, and the reads and flows of a step that touches a whole run of them.

One step can touch millions, so for a long run they are made only as they are read.
"""

from collections.abc import Callable, Sequence
from typing import TypeVar, overload

from ..contract.views import Cell, Flow

_MOST_MADE_AT_ONCE = 1000

_Item = TypeVar("_Item")


def stack_cells(slots: range, thread: int = 0) -> Sequence[Cell]:
    return for_each(slots, lambda slot: Cell("stack", slot, thread))


def slot_of(cell: Cell, depth: int) -> int | None:
    """The slot of `cell`, if it is on a lone thread's stack of `depth` values."""
    kind, key, thread = cell
    on_stack = kind == "stack" and not thread and isinstance(key, int) and 0 <= key < depth
    return int(key) if on_stack else None


def moves(slots: range, source: Callable[[int], int]) -> Sequence[Flow]:
    """Each of `slots` gets the value of the slot `source(slot)`."""

    def flow(slot: int) -> Flow:
        return Flow(Cell("stack", slot), "moved", (Cell("stack", source(slot)),))

    return for_each(slots, flow)


def for_each(slots: range, make: Callable[[int], _Item]) -> Sequence[_Item]:
    """`make` of each number: at once if they are few, or else as they are read."""
    if len(slots) <= _MOST_MADE_AT_ONCE:
        return tuple(map(make, slots))
    return _OnDemand(slots, make)


class _OnDemand(Sequence[_Item]):
    def __init__(self, slots: range, make: Callable[[int], _Item]) -> None:
        self._slots = slots
        self._make = make

    def __len__(self) -> int:
        return len(self._slots)

    @overload
    def __getitem__(self, index: int) -> _Item: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[_Item]: ...
    def __getitem__(self, index: int | slice) -> _Item | Sequence[_Item]:
        if isinstance(index, slice):
            return _OnDemand(self._slots[index], self._make)
        return self._make(self._slots[index])
