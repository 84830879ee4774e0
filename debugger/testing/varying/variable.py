"""The values that one name of a test can take."""

from collections.abc import Sequence
from typing import NamedTuple

_COUNTLESS = 2**64


class Text(str):
    """Made of `chars`. Any other string is a choice, and is filled in just as it was written."""


Value = int | str | list["Value"]
Items = tuple[int, ...]
"""A value as whole numbers: one, or with `lengths` one for each item of a list or a text."""
Draw = tuple[Items, ...]
"""A case: the items of each of a test's variables."""


class Variable(NamedTuple):
    """Each item is from `low` to `high`. If there are `choices`, it is an index into them."""

    name: str
    low: int
    high: int
    choices: Sequence[Value] = ()
    lengths: range | None = None
    is_text: bool = False

    @property
    def width(self) -> int:
        return self.high - self.low + 1

    @property
    def sizes(self) -> range:
        """How many items a value may have."""
        return range(1, 2) if self.lengths is None else self.lengths

    @property
    def simplest(self) -> int:
        return self.clamped(0)

    def clamped(self, item: int) -> int:
        return max(self.low, min(item, self.high))

    def value(self, items: Items) -> Value:
        values: list[Value] = [self.choices[item] for item in items] if self.choices else [*items]
        if self.lengths is None:
            return values[0]
        return Text("".join(map(str, values))) if self.is_text else values

    def value_count(self) -> int:
        """How many values there are, or some huge number."""
        return min(sum(self.width ** min(size, 64) for size in self.sizes), _COUNTLESS)

    def nth(self, index: int) -> Items:
        """The values in order, the shortest and simplest first."""
        for size in self.sizes:
            if index < (count := self.width**size):
                places = (self.width**place for place in reversed(range(size)))
                return tuple(self.nth_item(index // place % self.width) for place in places)
            index -= count
        raise IndexError(index)

    def nth_item(self, index: int) -> int:
        """Outwards from the simplest: 0, 1, -1, 2, -2 and so on."""
        middle = self.simplest
        above, below = self.high - middle, middle - self.low
        if index <= 2 * (both := min(above, below)):
            return middle + (index + 1) // 2 * (1 if index % 2 else -1)
        return middle + (index - both) * (1 if above > below else -1)


def values_of(variables: Sequence[Variable], draw: Draw) -> dict[str, Value]:
    return {one.name: one.value(items) for one, items in zip(variables, draw, strict=True)}
