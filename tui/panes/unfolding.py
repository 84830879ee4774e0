"""Values that open into their items, in a list of rows of any length."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import Generic, NamedTuple, TypeVar

from rich.text import Text

from ...languages import Machine, Value
from ...themes import Palette
from ..text import line

_ITEMS_AT_ONCE = 200

_Key = TypeVar("_Key", bound=Hashable)


class _Folds(Generic[_Key]):
    """Which of some values are open. One stays so while it has the same handle."""

    def __init__(self) -> None:
        self._opened: dict[_Key, _Opened] = {}

    def opened(self, key: _Key, value: Value) -> "_Opened | None":
        opened = self._opened.get(key)
        return opened if opened and opened.handle == value.handle else None

    def mark(self, key: _Key, value: Value) -> str:
        return "" if value.handle is None else "⊟" if self.opened(key, value) else "⊞"

    def toggle(self, key: _Key, value: Value) -> None:
        if self.opened(key, value):
            del self._opened[key]
        elif value.handle is not None:
            self._opened[key] = _Opened(value.handle)


class _Opened(_Folds[int]):
    """Its items go by index, and `limit` is how many have been asked for."""

    def __init__(self, handle: int) -> None:
        super().__init__()
        self.handle, self.limit = handle, _ITEMS_AT_ONCE


class Item(NamedTuple):
    """A row inside an open value. One without a `value` stands for the items not yet fetched."""

    parent: _Opened
    place: int
    level: int
    value: Value | None

    def draw(self, colours: Palette, indent: int, width: int) -> Text:
        guides = "│" * self.level if 2 * self.level < width else f"│{self.level}│"
        start = (" " * indent + guides, colours.faint)
        if self.value is None:
            return line(start, (" … more", colours.hint))
        mark = self.parent.mark(self.place, self.value)
        return line(start, (f"{mark:1} ", colours.jump), (self.value.text, colours.text))

    def toggle(self) -> None:
        if self.value is None:
            self.parent.limit *= 2
        else:
            self.parent.toggle(self.place, self.value)


class Unfolding(_Folds[_Key]):
    """Puts the items of open values among a pane's own rows, which it calls roots.

    A root is known by a key that outlasts a move.
    """

    _items: Sequence[tuple[int, list[Item]]] = ()

    def lay_out(self, machine: Machine, find: Callable[[_Key], tuple[int, Value] | None]) -> int:
        """Returns how many rows it adds. `find` gives a root's index and value, if it exists."""
        self._items = []
        for key, opened in self._opened.items():
            if (root := find(key)) and root[1].handle == opened.handle:
                self._items.append((root[0], _rows_inside(machine, opened)))
        self._items.sort(key=lambda pair: pair[0])
        return sum(len(items) for _, items in self._items)

    def at(self, row: int) -> int | Item:
        """The item in this row, or else the index of the root."""
        for root, items in self._items:
            if row <= root:
                break
            if row <= root + len(items):
                return items[row - root - 1]
            row -= len(items)
        return row


def _rows_inside(machine: Machine, root: _Opened) -> list[Item]:
    def items(opened: _Opened, level: int) -> Iterator[Item]:
        for place, value in enumerate(machine.items(opened.handle, 0, opened.limit + 1)):
            yield Item(opened, place, level, value if place < opened.limit else None)

    rows: list[Item] = []
    walks = [items(root, 1)]
    while walks:
        if (item := next(walks[-1], None)) is None:
            walks.pop()
            continue
        rows.append(item)
        if item.value and (inner := item.parent.opened(item.place, item.value)):
            walks.append(items(inner, item.level + 1))
    return rows
