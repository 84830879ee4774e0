"""Copies a value out of its machine, so that it can be compared with another program's."""

from ....languages import Value
from ...expressions.evaluation import Evaluator
from ...expressions.values import MOST_ITEMS, ListValue

_DEEPEST = 50


def detached(value: Value, evaluator: Evaluator) -> Value:
    """A list of the language's own gets its items. Beyond a limit, only its text is compared."""
    room = MOST_ITEMS

    def copy(value: Value, depth: int) -> Value:
        nonlocal room
        if value.handle is None and not isinstance(value, ListValue):
            return value
        if room <= 0 or depth > _DEEPEST:
            return Value(value.text)
        items = evaluator.items(value) or ()
        room -= len(items)
        whole = ListValue(value.text)
        whole.items = tuple(copy(item, depth + 1) for item in items)
        return whole

    return copy(value, 0)
