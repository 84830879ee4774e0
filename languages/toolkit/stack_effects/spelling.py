"""Writes an effect in the usual way, as in `( a b -- b a )`."""

from collections import Counter
from collections.abc import Sequence
from string import ascii_lowercase

from ...phrases import counted
from .steps import Effect, Type

_MOST_NAMES = 6


def spelled(effects: Sequence[Effect]) -> str:
    return " or ".join(map(_spelled, effects))


def _spelled(effect: Effect) -> str:
    takes, gives = effect.takes, effect.gives
    if max(len(takes), len(gives)) > _MOST_NAMES:
        sides = [[counted(len(side), "value")] if side else [] for side in (takes, gives)]
        return " ".join(["(", *sides[0], "--", *sides[1], ")"])
    names = _names([*takes, *(one.type for one in gives if one.input is None)])
    inputs, new = names[: len(takes)], iter(names[len(takes) :])
    outputs = (next(new) if one.input is None else inputs[-1 - one.input] for one in gives)
    return " ".join(["(", *inputs, "--", *outputs, ")"])


def _names(types: Sequence[Type | None]) -> list[str]:
    """A letter for a value of any type. The name of a type is numbered if several have it."""
    letters, totals, seen = iter(ascii_lowercase), Counter(types), Counter[Type]()
    names: list[str] = []
    for kind in types:
        if kind:
            seen[kind] += 1
            names.append(f"{kind.name}{seen[kind] if totals[kind] > 1 else ''}")
        else:
            names.append(next(letters))
    return names
