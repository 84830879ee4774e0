"""Values that open into their items, in a list of rows of any length."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeVar

from rich.text import Text

from ...languages import Machine, Value
from ...themes import Palette
from ..text import line

_ITEMS_AT_ONCE = 200

_Key = TypeVar("_Key", bound=Hashable)


@dataclass
class _Opened:
    """`limit` is how many items have been asked for, and `inner` has the open ones by index."""

    handle: int
    limit: int = _ITEMS_AT_ONCE
    inner: "dict[int, _Opened]" = field(default_factory=dict)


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
        mark = _mark(self.value, self.parent.inner.get(self.place))
        return line(start, (f"{mark:1} ", colours.jump), (self.value.text, colours.text))

    def toggle(self) -> None:
        if self.value is None:
            self.parent.limit *= 2
        else:
            _toggle(self.parent.inner, self.place, self.value)


class Unfolding(Generic[_Key]):
    """Puts the items of open values among a pane's own rows, which it calls roots.

    A root is known by a key that outlasts a move, and is open while it has the same handle.
    """

    def __init__(self) -> None:
        self._opened: dict[_Key, _Opened] = {}
        self._items: list[tuple[int, list[Item]]] = []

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

    def mark(self, key: _Key, value: Value) -> str:
        return _mark(value, self._opened.get(key))

    def toggle(self, key: _Key, value: Value) -> None:
        _toggle(self._opened, key, value)


def _is_open(value: Value, opened: _Opened | None) -> bool:
    return opened is not None and opened.handle == value.handle


def _mark(value: Value, opened: _Opened | None) -> str:
    return "" if value.handle is None else "⊟" if _is_open(value, opened) else "⊞"


def _toggle(opened: dict[_Key, _Opened], key: _Key, value: Value) -> None:
    if _is_open(value, opened.get(key)):
        del opened[key]
    elif value.handle is not None:
        opened[key] = _Opened(value.handle)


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
        inner = item.parent.inner.get(item.place)
        if inner and item.value and _is_open(item.value, inner):
            walks.append(items(inner, item.level + 1))
    return rows
