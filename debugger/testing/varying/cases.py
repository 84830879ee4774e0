"""Which cases a test tries: all where there are few, and otherwise edges and then samples."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice, product
from math import prod
from random import Random

from .variable import Draw, Items, Variable

# Combinations of edge values may take up one part in this many of the cases.
_CASES_PER_EDGE = 3
_MOST_EDGES = 3000
_BATCH = 50


class Cases:
    """The same for the same arguments. They come in batches, each made without the others, so that
    cores can share them, and more of them take no more memory."""

    def __init__(self, variables: Sequence[Variable], most: int, seed: str) -> None:
        self._variables, self._seed = variables, seed
        self._counts = [one.value_count() for one in variables]
        self.is_exhaustive = prod(self._counts) <= most
        self._size = min(most, prod(self._counts))
        self._edges = [] if self.is_exhaustive else [*_edges(variables, most)]
        self.batches = range(-(-self._size // _BATCH))

    def batch(self, number: int) -> Iterator[Draw]:
        indexes = range(self._size)[number * _BATCH : (number + 1) * _BATCH]
        if self.is_exhaustive:
            return map(self._nth, indexes)
        samples = _samples(self._variables, Random(f"{self._seed} {number}"))
        return islice(chain(self._edges[indexes.start : indexes.stop], samples), len(indexes))

    def _nth(self, index: int) -> Draw:
        counts = self._counts
        digits = (index // prod(counts[at + 1 :]) % count for at, count in enumerate(counts))
        return tuple(map(Variable.nth, self._variables, digits))


def _edge_items(variable: Variable) -> list[int]:
    low, high = variable.low, variable.high
    return list(dict.fromkeys(map(variable.clamped, (0, high, low, 1, -1, high - 1, low + 1))))


def _edge_values(variable: Variable) -> list[Items]:
    items, sizes = _edge_items(variable), variable.sizes
    lengths = (size for size in (sizes[0], sizes[-1], 1, 2) if size in sizes)
    return list(dict.fromkeys((item,) * length for length in lengths for item in items))


def _edges(variables: Sequence[Variable], most: int) -> Iterator[Draw]:
    """First as few cases as give each variable each of its edges; then their combinations."""
    edges = [_edge_values(one) for one in variables]
    abreast = [
        tuple(values[at % len(values)] for values in edges) for at in range(max(map(len, edges)))
    ]
    yield from abreast
    others = (one for one in product(*edges) if one not in abreast)
    yield from islice(others, min(most // _CASES_PER_EDGE, _MOST_EDGES))


def _samples(variables: Sequence[Variable], random: Random) -> Iterator[Draw]:
    edges = [_edge_items(one) for one in variables]
    while True:
        drawn: list[int] = []
        yield tuple(_sample(*pair, random, drawn) for pair in zip(variables, edges, strict=True))


def _sample(variable: Variable, edges: list[int], random: Random, drawn: list[int]) -> Items:
    """Half are drawn evenly. The others lean to where bugs hide: edges, small numbers, powers of
    two, and those that are equal or next to one that is already `drawn` for this case."""
    start, is_even = len(drawn), random.random() < 0.5
    for _ in range(random.choice(variable.sizes)):
        kind, sign = 0 if is_even else random.randrange(6), random.choice((1, -1))
        bits = random.randint(0, max(-variable.low, variable.high).bit_length())
        if kind == 1:
            item = random.choice(edges)
        elif kind == 2:
            item = variable.simplest + sign * random.getrandbits(bits)
        elif kind == 3:
            item = sign * 2**bits + random.randint(-1, 1)
        elif kind > 3 and drawn:
            item = random.choice(drawn) + sign * (random.random() < 0.3)
        else:
            item = variable.high + 1
        is_possible = variable.low <= item <= variable.high
        drawn.append(item if is_possible else random.randint(variable.low, variable.high))
    items = drawn[start:]
    if len(items) > 2 and random.random() < 0.1:
        items.sort(reverse=random.random() < 0.5)
    return tuple(items)
