"""A moment of the run as a row of a list, and the words for it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from ....languages import Span
from ...expressions.evaluation import plain
from ...expressions.values import Plain
from ..footprint.operands import Operand

Part = tuple[str, Literal["name", "value", "plain", "aside"]]
"""Some words, and what they are for."""


@dataclass(eq=False)
class Row:
    step: int
    thread: int
    span: Span | None

    @property
    def horizon(self) -> int:
        """The last step that what it says depends on."""
        return self.step

    @property
    def key(self) -> tuple[int, ...]:
        """What tells it from the other rows of its list."""
        return self.step, self.thread

    @property
    def is_complete(self) -> bool:
        return True

    def parts(self) -> list[Part]:
        raise NotImplementedError

    def writer_parts(self) -> list[Part]:
        return []

    def as_data(self) -> dict[str, Any]:
        file, line, column = self.span[:3] if self.span else (None, None, None)
        place = {"file": file, "line": line, "column": column}
        return {"step": self.step, "thread": self.thread, **place}


def plain_values(operands: Sequence[Operand]) -> list[Plain | None]:
    return [value and plain(value) for _, value in operands]
