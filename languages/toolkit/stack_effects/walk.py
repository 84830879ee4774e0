"""Follows every path through one word or thread, keeping a `Stack` for each place and height."""

from collections.abc import Callable, Generator, Iterator
from heapq import heappop, heappush
from typing import NamedTuple

from .stack import MOST_VALUES, Choice, Stack
from .steps import (
    RETURN,
    Branch,
    Call,
    Counted,
    Effect,
    Loop,
    Opaque,
    Operands,
    Parameter,
    Repeat,
    StackCode,
    Step,
    Value,
    Word,
)

_MOST_HEIGHTS = 40
_MOST_HEIGHTS_AT_A_CHOICE = 3
_MOST_EFFECTS = 3
_STEPS_PER_YIELD = 200


class Summary(NamedTuple):
    """A word never returns unless it is given what it `needs`. It then has one of the `effects`;
    None if they are not known, and none at all if it never returns."""

    needs: Operands = ()
    effects: tuple[Effect, ...] | None = ()
    always_returns: bool = False


class Drift(NamedTuple):
    """The jump at `address` ends a turn of a loop that has changed the height `by` this much."""

    address: int
    by: int


class Walk:
    """`stacks` has, for each address that is reached, a stack for each height there.

    Paths are taken to be possible, unless a second choice is made while heights differ: it may
    depend on the first, and put them right. The walk `is_doubtful` then.
    """

    def __init__(
        self, code: StackCode, start: int, summary_of: Callable[[Word], Summary], *, is_main: bool
    ) -> None:
        self._code, self._start, self._summary_of = code, start, summary_of
        self._is_main = is_main
        self.steps: dict[int, Step] = {}
        self.stacks: dict[int, dict[int | None, Stack]] = {}
        self.drifts: dict[int, Drift] = {}
        """By the address at which the loop starts."""
        self.is_doubtful = False
        self.met_unknown = False
        """Whether anything but a loop has made it lose the height, or split it."""
        self._order: dict[int, int] = {}
        self._pending: list[tuple[int, int]] = []
        self._changed: dict[int, dict[int | None, None]] = {}
        self._ends: Stack | None = None
        self._always_returns = True

    def run(self) -> Generator[None]:
        yield from self._put_in_order()
        self._arrive(None, self._start, Stack())
        visits = 0
        while self._pending:
            _, address = heappop(self._pending)
            for height in self._changed.pop(address):
                for target, stack in self._leave(address, self.stacks[address][height]):
                    self._arrive(address, target, stack)
                if (visits := visits + 1) % _STEPS_PER_YIELD == 0:
                    yield

    def _put_in_order(self) -> Generator[None]:
        """Reverse postorder, in which only the jumps that close loops lead backwards."""
        path, finished = [(RETURN, iter([self._start]))], 0
        while path:
            address, onward = path[-1]
            following = next(onward, None)
            if following is None:
                self._order[address] = finished = finished - 1
                path.pop()
            elif following != RETURN and following not in self.steps:
                self.steps[following] = step = self._code.step(following)
                path.append((following, iter(step.successors)))
                if len(self.steps) % _STEPS_PER_YIELD == 0:
                    yield

    def _arrive(self, source: int | None, address: int, stack: Stack) -> None:
        known = self.stacks.setdefault(address, {})
        if stack.height not in known and len(known) >= _MOST_HEIGHTS:
            stack = stack.lost()
        height = stack.height
        if address == RETURN:
            self._end(stack, returns=True)
        elif source is not None and self._order[address] <= self._order[source]:
            if not isinstance(self.steps[source].action, Repeat):
                self._end(stack)  # The loop may be endless.
            first = next(iter(known), None)
            if height not in known and height is not None and first is not None:
                self.drifts.setdefault(address, Drift(source, height - first))
        old = known.get(height)
        known[height] = new = old.joined(stack) if old else stack
        if new != old and address != RETURN:
            if address not in self._changed:
                heappush(self._pending, (self._order[address], address))
            self._changed.setdefault(address, {})[height] = None

    def _end(self, stack: Stack, *, returns: bool = False) -> None:
        """A path may go no further, so the word needs no more than it has by now."""
        self._always_returns &= returns
        demands = Stack(needs=stack.needs, wants=stack.wants)
        self._ends = self._ends.joined(demands) if self._ends else demands

    def operands(self, address: int, stack: Stack) -> Operands:
        """What the step there surely faults without."""
        action = self.steps[address].action
        if isinstance(action, Call):
            return self._summary_of(action.word).needs
        if isinstance(action, Counted) and (known := _counted_effect(action, stack)):
            return known.takes
        return () if isinstance(action, Repeat | Parameter) else action.takes

    def starves(self, address: int, stack: Stack) -> bool:
        is_known = self._is_main and stack.height is not None
        return is_known and len(self.operands(address, stack)) > len(stack.values) + stack.slack

    def _leave(self, address: int, stack: Stack) -> Iterator[tuple[int, Stack]]:
        operands, (action, following) = self.operands(address, stack), self.steps[address]
        if self.starves(address, stack) or stack.misfit(operands):
            self._end(stack)
            return
        stack = self._with_room(stack, operands).demanding(operands)
        match action:
            case Effect():
                yield following, stack.after(action)
            case Counted() if known := _counted_effect(action, stack):
                yield following, stack.after(known)
            case Counted() | Opaque():
                self.met_unknown = True
                self._end(stack)
                yield following, stack.lost()
            case Call():
                yield from ((following, one) for one in self._called(action.word, stack))
            case Parameter():
                stack = stack.reaching(action.input + 1 + (stack.height or 0))
                yield following, stack._replace(values=(*stack.values, Value(input=action.input)))
            case Branch() | Loop() | Repeat():
                for goes_on, one in self._ways(address, action, stack):
                    yield following if goes_on else action.otherwise, one
            case _:
                self._end(stack)

    def _with_room(self, stack: Stack, operands: Operands) -> Stack:
        """A thread has no inputs. If it may have found values all the same, it has lost count."""
        return stack.lost() if self._is_main and len(operands) > len(stack.values) else stack

    def _called(self, word: Word, stack: Stack) -> Iterator[Stack]:
        _, effects, always_returns = self._summary_of(word)
        if not always_returns:
            self._end(stack)
        if effects is None or len(effects) > 1:
            self.met_unknown = self.is_doubtful = True
        for effect in effects or ():
            if not stack.misfit(effect.takes):
                yield self._with_room(stack, effect.takes).after(effect)
        if effects is None:
            yield stack.lost()

    def _ways(
        self, address: int, action: Branch | Loop | Repeat, stack: Stack
    ) -> Iterator[tuple[bool, Stack]]:
        """Each way that it may go: on to the next step, or not."""
        if isinstance(action, Repeat):
            turns, stack = stack.turns[-1], stack._replace(turns=stack.turns[:-1])
        else:
            numbers = [value.constant for value in stack.top(len(action.takes))]
            stack = stack.after(Effect(action.takes, ()))
            if isinstance(action, Loop):
                turns = None if None in numbers else action.turns(*numbers)
            else:
                turns = None if action.compares or numbers[0] is None else abs(numbers[0])
        if turns is None and len(self.stacks[address]) > 1:
            self.is_doubtful = True
            if len(self.stacks[address]) > _MOST_HEIGHTS_AT_A_CHOICE:
                stack = stack.lost()
        for goes_on in (True, False) if turns is None else (turns > 0,):
            one = stack._replace(choice=Choice(address, goes_on)) if turns is None else stack
            if goes_on and not isinstance(action, Branch):
                one = one._replace(turns=(*one.turns, None if turns is None else turns - 1))
            yield goes_on, one

    def drift_around(self, address: int) -> Drift | None:
        order = self._order
        loops = self.drifts.items()
        around = (one for at, one in loops if order[at] <= order[address] <= order[one.address])
        return next(around, None)

    @property
    def returns(self) -> list[Effect]:
        """The effect of each height at which it returns, the lowest first."""
        known = (one for height, one in self.stacks.get(RETURN, {}).items() if height is not None)
        return sorted((one.as_effect() for one in known), key=lambda one: one.change)

    @property
    def summary(self) -> Summary:
        ends, effects = self._ends or Stack(), self.returns
        is_known = None not in self.stacks.get(RETURN, {}) and (
            len(effects) <= (1 if self.is_doubtful else _MOST_EFFECTS)
        )
        needs = ends._replace(taken=min(ends.needs, MOST_VALUES)).as_effect().takes
        is_known &= all(len(one.takes) <= MOST_VALUES for one in effects)
        return Summary(needs, tuple(effects) if is_known else None, self._always_returns)


def _counted_effect(action: Counted, stack: Stack) -> Effect | None:
    count = stack.top(1)[0].constant
    return None if count is None or count > MOST_VALUES else action.effect_for(count)
