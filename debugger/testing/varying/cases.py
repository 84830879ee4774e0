"""Which cases a test tries: all where there are few, and otherwise edges and then samples."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice, product
from math import prod
from random import Random

from .variable import Draw, Items, Variable

# Combinations of edge values may take up one part in this many of the cases.
_CASES_PER_EDGE = 3


def is_exhaustive(variables: Sequence[Variable], most: int) -> bool:
    return prod(one.value_count() for one in variables) <= most


def draws(variables: Sequence[Variable], most: int, seed: str) -> Iterator[Draw]:
    """The same for the same arguments. None is kept, so more of them take no more memory."""
    if is_exhaustive(variables, most):
        return _every(variables)
    return islice(chain(_edges(variables, most), _samples(variables, Random(seed))), most)


def _every(variables: Sequence[Variable]) -> Iterator[Draw]:
    counts = [one.value_count() for one in variables]
    places = [prod(counts[at + 1 :]) for at in range(len(counts))]
    for index in range(prod(counts)):
        digits = (index // place % count for place, count in zip(places, counts, strict=True))
        yield tuple(map(Variable.nth, variables, digits))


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
    yield from islice(
        (one for one in product(*edges) if one not in abreast), most // _CASES_PER_EDGE
    )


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
