"""Long lists of variables, a page at a time."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..languages import Machine, Variable

# Editors page only what is longer than this.
_SHORT_LIST = 100
_MOST_ITEMS_WALKED = 1_000_000


class Group(NamedTuple):
    """What a reference stands for: variables of one thread, fetched by start and count.

    `size` is None if it is not known. The rest of a list that was cut begins at `first`.
    """

    thread: int
    fetch: Callable[[int, int], Sequence[Variable]]
    size: int | None
    indexed: bool = True
    first: int = 0

    def page(self, start: int, count: int) -> tuple[Sequence[Variable], "Group | None"]:
        """The rows, and those that follow them, if any do."""
        start += self.first
        rows = self.fetch(start, count + 1)
        rest = self._replace(first=start + count) if len(rows) > count else None
        return rows[:count], rest

    @property
    def length(self) -> int | None:
        return None if self.size is None else self.size - self.first


class ItemCounter:
    """Finds the lengths of one response's lists by asking for single items.

    A machine may have to walk to each, and a list made by doubling can be of any length, so the
    work is bounded.
    """

    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._walked = 0
        self._known: dict[int, int | None] = {}

    def length(self, handle: int) -> int | None:
        """None if the list is too short to need paging, or too long to count."""
        if handle not in self._known:
            self._known[handle] = self._count(handle)
        return self._known[handle]

    def _count(self, handle: int) -> int | None:
        present, absent = -1, None
        while absent is None or absent - present > 1:
            at = max(2 * present, _SHORT_LIST) if absent is None else (present + absent) // 2
            self._walked += at
            if self._walked > _MOST_ITEMS_WALKED:
                return None
            if self._machine.items(handle, at, 1):
                present = at
            elif at == _SHORT_LIST:
                return None
            else:
                absent = at
        return absent
