"""A parsed file with its prelude. Terms are numbered, so nothing here needs recursion."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ..contract.diagnostics import Diagnostic
from ..contract.source import Source, Span

END = -1
"""In place of a term: the sequence is over, or empty."""

QUOTATION, DEFINED, UNDEFINED, CAT, ALT, IDM, QTE, UQT, ERS = range(9)
"""The kinds of term. Any word that the file or the prelude defines is `DEFINED`."""


MOST_TYPED_TERMS = 100_000
"""In all the code that is typed into one program, even if it is taken back."""


class Body(NamedTuple):
    """A definition. `span` is its name."""

    first: int
    span: Span
    last_line: int


class Side(NamedTuple):
    """One side of a claim, or the whole of a plain statement. `span` is where it starts, and
    `end` the character just past it."""

    first: int
    span: Span
    end: Span


class Syntax(NamedTuple):
    """`sources` are the user's file and the prelude; whose terms begin at `prelude_start`.

    From `prelude_end` come lone `uqt`s that are in no source: one for each statement, and one more.
    They keep code addresses for steps that have no term. Typed code is added from `typed_start`.

    By term: its `kinds`, its spelling in `texts` (`[` for a quotation), its `spans` (the opening
    bracket for a quotation), the term `following` it in its sequence, and in `inside` the first
    term of a quotation or of a defined word's body.

    Each statement is its sides. The first is printed, and any others are claimed to equal it.
    """

    sources: Sequence[Source]
    prelude_start: int
    prelude_end: int
    kinds: list[int]
    texts: list[str]
    spans: list[Span]
    following: list[int]
    inside: list[int]
    combinators: Mapping[str, int]
    definitions: Mapping[str, Body]
    statements: Sequence[Sequence[Side]]
    warnings: Sequence[Diagnostic]

    @property
    def typed_start(self) -> int:
        return self.prelude_end + len(self.statements) + 1

    def is_own(self, term: int) -> bool:
        """Whether the user wrote it, in the file or as typed code."""
        return term < self.prelude_start or self.typed_start <= term < len(self.kinds)

    def sequence(self, first: int) -> Iterator[int]:
        while first != END:
            yield first
            first = self.following[first]
