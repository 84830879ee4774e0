"""Makes a failing case as simple as it can: shorter lists, and then numbers nearer to 0."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, islice

from ...replies import Work
from .variable import Draw, Items, Variable

_MOST_TRIES = 3000
# A bug that shows only for some numbers, such as multiples of 7, is missed by halving.
_SMALL_NUMBERS = 20
_MOST_PAIRS = 45

_Place = tuple[int, int]
"""Which variable, and which of its items."""


def shrunk(
    variables: Sequence[Variable], draw: Draw, fails: Callable[[Draw], Work[bool]]
) -> Work[Draw]:
    """`draw` fails, and so does the result."""
    tried, kinds, idle = {hash(repr(draw))}, (_shorter, _smaller, _smaller_together, _sorted), 0
    while idle < len(kinds):
        for simpler in kinds:
            idle += 1
            for candidate in simpler(variables, draw):
                if len(tried) > _MOST_TRIES:
                    return draw
                key = hash(repr(candidate))  # Without `repr`, -1 and -2 have the same hash.
                if key not in tried and _rank(variables, candidate) < _rank(variables, draw):
                    tried.add(key)
                    if (yield from fails(candidate)):
                        draw, idle = candidate, 0
                        break
    return draw


def _rank(variables: Sequence[Variable], draw: Draw) -> tuple[int, int, list[int]]:
    """The lower, the simpler."""
    distances = [
        2 * abs(item - variable.simplest) + (item < 0)
        for variable, items in zip(variables, draw, strict=True)
        for item in items
    ]
    return len(distances), sum(distances), distances


def _with_items(draw: Draw, at: int, items: Items) -> Draw:
    return (*draw[:at], items, *draw[at + 1 :])


def _with_item(draw: Draw, place: _Place, item: int) -> Draw:
    at, index = place
    return _with_items(draw, at, (*draw[at][:index], item, *draw[at][index + 1 :]))


def _halves(number: int) -> Iterator[int]:
    while number:
        yield number
        number = abs(number) // 2 * (1 if number > 0 else -1)


def _unsettled(variables: Sequence[Variable], draw: Draw) -> list[_Place]:
    """The items that could be simpler."""
    return [
        (at, index)
        for at, items in enumerate(draw)
        for index, item in enumerate(items)
        if item != variables[at].simplest
    ]


def _shorter(variables: Sequence[Variable], draw: Draw) -> Iterator[Draw]:
    for at, items in enumerate(draw):
        for size in _halves(len(items) - variables[at].sizes[0]):
            for start in (*range(0, len(items) - size, size), len(items) - size):
                yield _with_items(draw, at, items[:start] + items[start + size :])


def _smaller(variables: Sequence[Variable], draw: Draw) -> Iterator[Draw]:
    for at, items in enumerate(draw):
        yield _with_items(draw, at, (variables[at].simplest,) * len(items))
    places = _unsettled(variables, draw)
    for at, index in places:
        yield _with_item(draw, (at, index), variables[at].simplest)
    for at, index in places:
        variable, item = variables[at], draw[at][index]
        small = map(variable.nth_item, range(min(_SMALL_NUMBERS, variable.width)))
        nearer = (item - step for step in _halves(item - variable.simplest))
        for other in (*small, variable.clamped(-item), *nearer):
            yield _with_item(draw, (at, index), other)


def _smaller_together(variables: Sequence[Variable], draw: Draw) -> Iterator[Draw]:
    """For a bug that needs some numbers to stay equal, as far apart, or of the same sum."""
    places = _unsettled(variables, draw)
    groups = [places, *map(list, islice(combinations(places, 2), _MOST_PAIRS))]
    for (at, index), *others in filter(None, groups):
        for step in _halves(draw[at][index] - variables[at].simplest):
            for sign in (-1, 1):
                moved = _with_item(draw, (at, index), draw[at][index] - step)
                for other, its_index in others:
                    item = variables[other].clamped(draw[other][its_index] + sign * step)
                    moved = _with_item(moved, (other, its_index), item)
                yield moved


def _sorted(variables: Sequence[Variable], draw: Draw) -> Iterator[Draw]:
    for at, items in enumerate(draw):
        for index in range(len(items) - 1):
            swapped = (*items[:index], items[index + 1], items[index], *items[index + 2 :])
            yield _with_items(draw, at, swapped)
