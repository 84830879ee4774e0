"""What a machine's own loop can test of a condition, so that the rest is seldom evaluated."""

from collections.abc import Iterable
from typing import NamedTuple

from ...languages import Machine
from .syntax import Constant, Name, Node, Operation

_LEAST, _BEYOND = -(2**63), 2**63
_MIRRORED = {"==": "==", "<": ">", "<=": ">=", ">": "<", ">=": "<="}


class RangeCondition(NamedTuple):
    """A compiled condition: the whole is false unless `name`, `depth` or `top`, is in `values`."""

    name: str
    values: range


def any_may_hold(conditions: Iterable[RangeCondition], machine: Machine) -> bool:
    """One on `top` may hold on an empty stack, so that the whole condition can warn of that."""
    depth = machine.stack_depth(0)
    now = {"depth": depth, "top": machine.stack(0, 0, 1)[0].number if depth else None}
    return any((value := now[name]) is None or value in values for name, values in conditions)


def compile_condition(condition: Node) -> RangeCondition | None:
    match condition:
        case Operation(symbol, (Constant() as left, Name() as right)) if symbol in _MIRRORED:
            return compile_condition(Operation(_MIRRORED[symbol], (right, left)))
        case Operation(symbol, (Name("depth" | "top" as name, False), Constant(int(number)))):
            values = {
                "==": range(number, number + 1),
                "<": range(_LEAST, number),
                "<=": range(_LEAST, number + 1),
                ">": range(number + 1, _BEYOND),
                ">=": range(number, _BEYOND),
            }
            return RangeCondition(name, values[symbol]) if symbol in values else None
        case Operation("and" | "or" as symbol, (left, right)):
            first, second = compile_condition(left), compile_condition(right)
            if not (first and second and first.name == second.name):
                # The second alone would hide the warning of a first that has no value.
                return first if symbol == "and" else None
            if symbol == "or":
                return RangeCondition(first.name, span_of((first, second), first.name))
            start = max(first.values.start, second.values.start)
            stop = min(first.values.stop, second.values.stop)
            return RangeCondition(first.name, range(start, stop))
        case _:
            return None


def span_of(conditions: Iterable[RangeCondition], name: str) -> range:
    """A range that covers every condition on `name`. It is empty only if there is none."""
    ranges = [condition.values for condition in conditions if condition.name == name]
    if not ranges:
        return range(0)
    start = min(one.start for one in ranges)
    return range(start, max(start + 1, *(one.stop for one in ranges)))
