"""How a stack language describes its code to the inference."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

from ...contract.source import Span

RETURN = -1
"""In place of an address: the word, thread or program is over."""


class Type(NamedTuple):
    """Its `name` stands in an effect, and its `phrase` in a message: `n` and `an integer`."""

    name: str
    phrase: str


class Value(NamedTuple):
    """What is known of a value. `input` says that it is one of those that were on the stack at
    the start of the word or step, where 0 is the top one."""

    type: Type | None = None
    constant: int | None = None
    input: int | None = None


UNKNOWN = Value()
Operands = tuple[Type | None, ...]
"""The type that is wanted of each, top last. None takes any value."""


class Effect(NamedTuple):
    """If it fails without a fault, it leaves up to `slack` more values than it `gives`."""

    takes: Operands
    gives: tuple[Value, ...]
    slack: int = 0

    @property
    def change(self) -> int:
        return len(self.gives) - len(self.takes)


def effect(text: str, slack: int = 0) -> Effect:
    """From one such as `a b -- b a n`. A name that is on both sides is the same value."""
    before, after = (side.split() for side in text.split("--"))
    inputs = {name: Value(input=depth) for depth, name in enumerate(reversed(before))}
    return Effect((None,) * len(before), tuple(inputs.get(name, UNKNOWN) for name in after), slack)


def push(constant: int | None, type: Type | None = None) -> Effect:
    return Effect((), (Value(type, constant),))


class Counted(NamedTuple):
    """The number on top decides the effect. That is unknown where `effect_for` gives None."""

    takes: Operands
    effect_for: Callable[[int], Effect | None]


class Call(NamedTuple):
    word: "Word"


class Branch(NamedTuple):
    """Goes to `otherwise` if its flag is 0. The flag is its deepest operand, unless it `compares`
    them. `ways` are how to say that it goes on, and that it does not."""

    takes: Operands
    otherwise: int
    ways: tuple[str, str]
    compares: bool = False


class Loop(NamedTuple):
    """Starts a loop, or skips to `otherwise`. `turns` is given its operands, if all are known."""

    takes: Operands
    otherwise: int
    turns: Callable[..., int]


class Repeat(NamedTuple):
    """Ends a turn of the innermost `Loop`, and leaves for `otherwise` after the last."""

    otherwise: int


class Parameter(NamedTuple):
    """Pushes one of the word's inputs as it stood at the call."""

    input: int


class Opaque(NamedTuple):
    """After it, nothing is known of the stack."""

    takes: Operands = ()


class Stop(NamedTuple):
    """Ends the program."""

    takes: Operands = ()


Action = Effect | Counted | Call | Branch | Loop | Repeat | Parameter | Opaque | Stop


class Step(NamedTuple):
    action: Action
    next: int

    @property
    def successors(self) -> tuple[int, ...]:
        if isinstance(self.action, Branch | Loop | Repeat):
            return self.action.otherwise, self.next
        return () if isinstance(self.action, Stop) else (self.next,)


class Word(NamedTuple):
    """`span` is its name, or None for bundled code. `comment` is the text of one that follows
    the name, without its marks."""

    name: str
    span: Span | None
    start: int
    comment: str = ""


class StackCode(Protocol):
    @property
    def words(self) -> Sequence[Word]: ...

    @property
    def mains(self) -> Sequence[int]:
        """Where the program, or each thread, starts on an empty stack."""
        ...

    def step(self, address: int) -> Step: ...

    def token(self, address: int) -> tuple[str, Span]: ...
