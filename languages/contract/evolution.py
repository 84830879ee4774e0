"""What a language that mutates its programs reports."""

from collections.abc import Generator, Sequence
from typing import NamedTuple

from .source import Source, Span


class Change(NamedTuple):
    """One token replaced. `span` is where `new` stands in the mutant."""

    span: Span
    old: str
    new: str


class Generation(NamedTuple):
    """A program, how it differs from its parent, and how its run went.

    `cut_short` says that a limit ended the run. `lost_labels`, if any, make it the last.
    """

    source: Source
    changes: Sequence[Change]
    steps: int
    output: str
    cut_short: bool
    lost_labels: Sequence[str] = ()


class CannotMutate(Exception):
    """There is no next generation. The message says why."""


Evolution = Generator[Generation | None]
"""The program itself and then each mutant, with `None` now and then to let the caller breathe.

It raises `CannotMutate` if it gives up.
"""
