"""Which of a breakpoint's hits stop, and how many there have been by a given step."""

import re
from array import array
from bisect import bisect_left, bisect_right
from typing import NamedTuple

from ...languages.contract.limits import INT64_MAX
from ..replies import CommandError

RELATION = r"(?:={1,3}|[<>]=?|%)"
_HITS = re.compile(rf"({RELATION})?\s*([0-9]{{1,18}})(\s*={{1,3}}\s*0)?")
_MOST_HITS = 10**18 - 1
# The other ways that editors' users write a rule: its relation, and what to add to its number.
_SPELLINGS = {"": ("==", 0), "=": ("==", 0), "===": ("==", 0), ">": (">=", 1), "<": ("<=", -1)}
_LEAST_SPACING = 1024


class HitRule(NamedTuple):
    """Stop at hit `number` (`==`), at it and all later ones (`>=`), at it and all earlier ones
    (`<=`), or at every such (`%`)."""

    relation: str
    number: int

    @classmethod
    def parse(cls, text: str) -> "HitRule":
        if match := _HITS.fullmatch(text.strip()):
            relation, shift = _SPELLINGS.get(match[1] or "", (match[1], 0))
            number = int(match[2]) + shift
            if 1 <= number <= _MOST_HITS and (relation == "%" or not match[3]):
                return cls(relation, number)
        raise CommandError("`hits` takes a count from 1: N, >N, >=N, <N, <=N, or %N for every Nth")

    def next_stop(self, hits: int) -> int:
        """The number of the first hit that stops, after this many."""
        if self.relation == "%":
            return hits - hits % self.number + self.number
        if self.relation == "<=":
            return hits + 1 if hits < self.number else INT64_MAX
        if hits < self.number:
            return self.number
        return hits + 1 if self.relation == ">=" else INT64_MAX

    def __str__(self) -> str:
        return f"{self.relation.strip('=') and self.relation}{self.number}"


class HitLedger:
    """A breakpoint's hits up to some steps, from which a short replay counts up to any other.

    Counting from step 0, not from when it was set, makes a hit's number a function of its step.
    `only_step` is the one step at which a `break ... hits N` stops, once that has been reached.
    """

    def __init__(self) -> None:
        self.only_step: int | None = None
        self._steps = array("q", [-1])
        self._counts = array("q", [0])
        self._latest = (-1, 0)

    def before(self, step: int) -> tuple[int, int]:
        """The latest step with a known count that is not after `step`, or -1; and that count."""
        index = bisect_right(self._steps, step) - 1
        landmark = self._steps[index], self._counts[index]
        return max(landmark, self._latest) if self._latest[0] <= step else landmark

    def note(self, step: int, hits: int) -> None:
        self._latest = step, hits
        index = bisect_right(self._steps, step)
        if step - self._steps[index - 1] >= _LEAST_SPACING:
            self._steps.insert(index, step)
            self._counts.insert(index, hits)

    def forget_from(self, step: int) -> None:
        kept = bisect_left(self._steps, step)
        del self._steps[kept:], self._counts[kept:]
        if self._latest[0] >= step:
            self._latest = -1, 0
        if self.only_step is not None and self.only_step >= step:
            self.only_step = None
