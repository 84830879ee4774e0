"""What a program can tell of itself before it runs: see `Program.analyse`."""

from typing import NamedTuple

from .diagnostics import Diagnostic
from .source import Span


class Signature(NamedTuple):
    """What the word or routine defined at `span` does, such as `( a b -- c )`."""

    name: str
    span: Span
    text: str


class Unreachable(NamedTuple):
    """Code that nothing leads to."""

    span: Span


Finding = Diagnostic | Signature | Unreachable
