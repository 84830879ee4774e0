"""What one file puts in memory, whether it was assembled or read as an object file."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from ..contract.diagnostics import Diagnostic
from ..contract.source import Source, Span

WordKind = Literal["code", "data", "reserved", "unknown"]
"""`reserved` is a `.BLKW` with no value. Object files do not tell code from data."""


class Segment(NamedTuple):
    """`kinds` and `spans` have an entry for each word. An instruction's span runs from its
    mnemonic to its last operand. `span` is the `.ORIG`."""

    origin: int
    words: Sequence[int]
    kinds: Sequence[WordKind]
    spans: Sequence[Span]
    span: Span

    @property
    def addresses(self) -> range:
        return range(self.origin, self.origin + len(self.words))


class Label(NamedTuple):
    name: str
    address: int
    span: Span


class Image(NamedTuple):
    """`source` is what the spans refer to: the file itself, or a listing of an object file.
    `labels` are keyed by their names in upper case."""

    source: Source
    segments: Sequence[Segment]
    labels: Mapping[str, Label]
    warnings: Sequence[Diagnostic] = ()
