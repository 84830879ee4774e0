"""Breakpoints, logpoints and watches: what they are, and the numbered list of them."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ...languages import Cell
from ..expressions.evaluation import Evaluator, Expression
from ..replies import CommandError
from .hit_counts import HitLedger, HitRule
from .places import Place

_FIELD = re.compile(r"\{\{|\}\}|\{([^{}]*)\}|[{}]")


class Template(NamedTuple):
    """A logpoint's text, split into plain parts and `{expressions}`."""

    text: str
    parts: tuple[str | Expression, ...]

    @classmethod
    def parse(cls, text: str) -> "Template":
        parts: list[str | Expression] = []
        at = 0
        for match in _FIELD.finditer(text):
            if len(match[0]) == 1:
                raise CommandError(f"the text has a lone `{match[0]}`; double it to print it")
            field = match[0][0] if match[1] is None else Expression.parse(match[1])
            parts += [text[at : match.start()], field]
            at = match.end()
        return cls(text, (*parts, text[at:]))

    @classmethod
    def checked(cls, text: str, evaluator: Evaluator) -> "Template":
        """`text` parsed, if all the names in its expressions can mean something."""
        template = cls.parse(text)
        for part in template.parts:
            if isinstance(part, Expression):
                evaluator.check_names(part.tree)
        return template


@dataclass(eq=False)
class Breakpoint:
    """A `break` or `log` has a `place`, without addresses while `problem` says why not. A watch has
    a `watched` expression, and a `cell` if the machine can watch that by itself."""

    kind: Literal["break", "log", "watch", "rwatch"]
    place: Place | None = None
    watched: Expression | None = None
    cell: Cell | None = None
    thread: int | None = None
    hits: HitRule | None = None
    condition: Expression | None = None
    template: Template | None = None
    number: int = 0
    enabled: bool = True
    problem: str = ""
    ledger: HitLedger = field(default_factory=HitLedger)

    @property
    def is_counting(self) -> bool:
        return bool(self.hits) and self.ledger.only_step is None

    def awaits_hits(self, step: int) -> bool:
        """Whether it has had too few by `step` to have stopped. Its ledger must reach that far."""
        return bool(
            self.hits and self.is_counting and self.ledger.before(step)[1] < self.hits.next_stop(0)
        )

    def __str__(self) -> str:
        """The command that sets it."""
        target = self.watched.text if self.watched else self.place.where if self.place else ""
        words = [self.kind, f'"{target}"' if self.place and " " in target else target]
        if self.thread is not None:
            words.append(f"thread {self.thread}")
        if self.hits:
            words.append(f"hits {self.hits}")
        if self.condition:
            words.append(f"if {self.condition.text}")
        if self.template:
            words.append(self.template.text)
        return " ".join(words)


class Breakpoints:
    def __init__(self) -> None:
        self._by_number: dict[int, Breakpoint] = {}
        self._last_number = 0

    def __iter__(self) -> Iterator[Breakpoint]:
        return iter(list(self._by_number.values()))

    def __len__(self) -> int:
        return len(self._by_number)

    def __getitem__(self, number: int) -> Breakpoint:
        if number not in self._by_number:
            known = ", ".join(map(str, self._by_number)) or "none"
            raise CommandError(f"there is no breakpoint {number} (there are: {known})")
        return self._by_number[number]

    def add(self, point: Breakpoint) -> None:
        self._last_number += 1
        point.number = self._last_number
        self._by_number[point.number] = point

    def replace(self, points: Iterable[Breakpoint]) -> None:
        """Makes `points`, which have their numbers, the whole list."""
        self._by_number = {point.number: point for point in points}
        self._last_number = max(self._by_number, default=0)

    def remove(self, point: Breakpoint) -> None:
        del self._by_number[point.number]

    def active(self) -> list[Breakpoint]:
        return [point for point in self if point.enabled and not point.problem]

    def forget_hits_from(self, step: int) -> None:
        for point in self:
            point.ledger.forget_from(step)
