"""Decides `X == Y == ...`, for either engine."""

from collections import deque
from collections.abc import Sequence

from ..contract.diagnostics import Diagnostic
from .core import Core
from .syntax import CAT, END, Side, Syntax
from .terms import terms_of
from .values import glance, items

MOST_REDUCTIONS = 100_000
# The first side has just been run to its end, so it is allowed to be a long computation.
_MOST_FIRST_REDUCTIONS = 10_000_000
# A few reductions can build a huge quotation, so the terms looked at are limited too.
_MOST_TERMS = 4_000_000
_STEPS_AT_ONCE = 4096

_TOO_LONG = f"{MOST_REDUCTIONS:,} reductions did not decide this claim"
_TOO_BIG = "this claim is not decided: its sides grow too large to compare"


class _UndecidedError(Exception):
    pass


def check(syntax: Syntax, sides: Sequence[Side], *, has_run: bool = True) -> Diagnostic | None:
    """The fault of the first side that does not equal `sides[0]`, placed at that side's `span`.
    Unless `sides[0]` has run, it may never end."""
    judge = _Judge(syntax)
    expected: Sequence[int] | None = None
    for side in sides[1:]:
        found = None
        try:
            if expected is None:
                most = _MOST_FIRST_REDUCTIONS if has_run else MOST_REDUCTIONS
                judge.allow(most, max(4 * most, _MOST_TERMS))
                expected = judge.result(sides[0].first)
            judge.allow(MOST_REDUCTIONS, _MOST_TERMS)
            found = judge.result(side.first)
            if judge.equal(expected, found):
                continue
            message = "this claim is false: the two sides have different results"
        except _UndecidedError as undecided:
            message = str(undecided)
        notes = tuple(
            f"{label} {glance(judge.core, result) or '(nothing)'}"
            for label, result in (("first side:", expected), ("this side: ", found))
            if result is not None
        )
        return Diagnostic(message, side.span, notes=notes)
    return None


class _Judge:
    """The results that it gives keep their references, so their cells are never used again."""

    def __init__(self, syntax: Syntax) -> None:
        self.core = Core(terms_of(syntax), len(syntax.kinds))
        self._syntax = syntax
        self._last_reduction = self._terms_left = 0
        self._shapes: dict[int, int] = {}
        self._shape_numbers: dict[object, int] = {}

    def allow(self, reductions: int, terms: int) -> None:
        self._last_reduction = self.core.reductions + reductions
        self._terms_left = terms

    def result(self, first: int) -> Sequence[int]:
        """Runs the terms from `first` on."""
        core = self.core
        core.pc = first
        while core.pc != END:
            before = core.steps
            if core.run(_STEPS_AT_ONCE):
                raise _UndecidedError(_TOO_BIG)
            if core.reductions > self._last_reduction:
                raise _UndecidedError(_TOO_LONG)
            self._spend(core.steps - before)
        values, core.depth = memoryview(core.stack)[: core.depth].tolist(), 0
        return values

    def equal(self, left: Sequence[int], right: Sequence[int]) -> bool:
        """Reduces inside only those quotations that differ as they stand, outermost first."""
        differing: deque[tuple[int, int]] = deque()
        while True:
            if len(left) != len(right):
                return False
            self._spend(len(left))
            for one, other in zip(left, right, strict=True):
                if one != other and self._shape(one) != self._shape(other):
                    if min(self.core.lengths[one], self.core.lengths[other]) < 0:
                        return False
                    differing.append((one, other))
            if not differing:
                return True
            left, right = map(self._reduced, differing.popleft())

    def _reduced(self, quotation: int) -> Sequence[int]:
        core = self.core
        core.uses[quotation] += 1
        core.stack[0], core.depth = quotation, 1
        self._last_reduction += 1  # Opening it is not one of the claim's reductions.
        return self.result(core.terms.unquote)

    def _shape(self, value: int) -> int:
        """A number that values share just if they are written alike, but for other spellings."""
        core, shapes = self.core, self._shapes
        waiting = [value]
        while waiting:
            one = waiting.pop()
            if one in shapes:
                continue
            if core.lengths[one] < 0:
                syntax = self._syntax
                kind = syntax.kinds[one]
                # Typed code can give one name several meanings.
                shape = kind if kind >= CAT else (syntax.texts[one], kind, syntax.inside[one])
            else:
                self._spend(core.lengths[one])
                parts = list(items(core, one))
                if unknown := set(parts).difference(shapes):
                    waiting += one, *unknown
                    continue
                shape = tuple(shapes[part] for part in parts)
            shapes[one] = self._shape_numbers.setdefault(shape, len(self._shape_numbers))
        return shapes[value]

    def _spend(self, terms: int) -> None:
        self._terms_left -= terms
        if self._terms_left < 0:
            raise _UndecidedError(_TOO_BIG)
