"""One thing that is wrong with a run."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...replies import Work
from ...session import Session
from .moments import Moment, last_own_step

Finder = Callable[[Session], Work[Moment]]


class Failure(NamedTuple):
    """`summary` is one line. Most failures are only counted, so the slow part is left to `find`,
    which looks for the most telling step from the run's end. `displays` are worth watching. One
    that `is_unusual` is no mere wrong answer, and so a teacher is told of it."""

    summary: str
    details: Sequence[str] = ()
    find: Finder = last_own_step
    displays: Sequence[str] = ()
    is_unusual: bool = False


def help_line(suggestion: str) -> list[str]:
    return [f"help: {suggestion}"] if suggestion else []
