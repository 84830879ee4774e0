"""What is known of the stack at one place, on all the paths that reach it at one height."""

from typing import NamedTuple

from .steps import UNKNOWN, Effect, Operands, Type, Value

MOST_VALUES = 200
_MOST_SLACK = 8
_ENDLESS_SLACK = 1 << 40


class Choice(NamedTuple):
    """A branch that could go either way, and whether this path `went_on` from it."""

    address: int
    went_on: bool


class Stack(NamedTuple):
    """`values` lie where the word's first `taken` inputs were. If `taken` is None the height is
    lost, and they are just the top of the stack.

    On every one of the paths, the word has by now faulted unless it was given `needs` inputs, of
    the types that it `wants`. `turns` are those left in each open loop. `choice` is the last one
    made, if all the paths agree on it.
    """

    values: tuple[Value, ...] = ()
    taken: int | None = 0
    needs: int = 0
    wants: frozenset[tuple[int, Type]] = frozenset()
    slack: int = 0
    turns: tuple[int | None, ...] = ()
    choice: Choice | None = None

    @property
    def height(self) -> int | None:
        """From where the word started."""
        return None if self.taken is None else len(self.values) - self.taken

    def lost(self, keeping: int = 0) -> "Stack":
        return self._replace(values=self.values[-keeping:] if keeping else (), taken=None, slack=0)

    def reaching(self, count: int) -> "Stack":
        """With at least `count` values in view."""
        if (missing := count - len(self.values)) <= 0:
            return self
        if self.taken is None:
            return self._replace(values=(UNKNOWN,) * missing + self.values)
        depths = reversed(range(self.taken, self.taken + missing))
        # A step that failed has left the inputs further down than they seem.
        below = tuple(UNKNOWN if self.slack else Value(input=depth) for depth in depths)
        return self._replace(values=below + self.values, taken=self.taken + missing)

    def top(self, count: int) -> tuple[Value, ...]:
        return self.reaching(count).values[-count:] if count else ()

    def type_of(self, value: Value) -> Type | None:
        return value.type or next((kind for at, kind in self.wants if at == value.input), None)

    def misfit(self, operands: Operands) -> tuple[int, Type, Type] | None:
        """The topmost value of a wrong type: its depth, what is wanted, and what it is."""
        if any(operands):
            pairs = zip(reversed(operands), reversed(self.top(len(operands))), strict=True)
            for depth, (wanted, value) in enumerate(pairs):
                if wanted and (found := self.type_of(value)) and found != wanted:
                    return depth, wanted, found
        return None

    def demanding(self, operands: Operands) -> "Stack":
        """Past a step that faults without these."""
        stack, height = self.reaching(len(operands)), self.height
        if height is not None and (needs := len(operands) - height - self.slack) > self.needs:
            stack = stack._replace(needs=needs)
        if any(operands):
            pairs = zip(operands, stack.top(len(operands)), strict=True)
            new = {(one.input, kind) for kind, one in pairs if kind and one.input is not None}
            stack = stack._replace(wants=stack.wants | new)
        return stack

    def after(self, effect: Effect) -> "Stack":
        stack = self.reaching(len(effect.takes))
        old, slack = stack.values, stack.slack
        given = (one if one.input is None else old[-1 - one.input] for one in effect.gives)
        values = (*old[: len(old) - len(effect.takes)], *given)
        if effect.slack:
            values, slack = (UNKNOWN,) * len(values), slack + effect.slack
        stack = stack._replace(values=values, slack=_widened(slack))
        return stack.lost(MOST_VALUES // 2) if len(values) > MOST_VALUES else stack

    def joined(self, other: "Stack") -> "Stack":
        """What holds of both, which have the same height."""
        sizes = len(self.values), len(other.values)
        size = min(sizes) if self.taken is None else max(sizes)
        return Stack(
            tuple(map(_either, self.top(size), other.top(size))),
            self.reaching(size).taken,
            min(self.needs, other.needs),
            self.wants & other.wants,
            max(self.slack, other.slack),
            tuple(a if a == b else None for a, b in zip(self.turns, other.turns, strict=True)),
            self.choice if self.choice == other.choice else None,
        )

    def as_effect(self) -> Effect:
        """Of a word that returns with this stack, whose height is known."""
        types = dict(self.wants)
        takes = tuple(types.get(depth) for depth in reversed(range(self.taken or 0)))
        return Effect(takes, self.values, self.slack)


def _either(one: Value, other: Value) -> Value:
    return one if one == other else Value(one.type if one.type == other.type else None)


def _widened(slack: int) -> int:
    """So that a loop settles."""
    return slack if slack <= _MOST_SLACK else _ENDLESS_SLACK
