"""A line that says how long work is getting on."""

import shutil
import sys
from collections.abc import Callable
from time import monotonic
from typing import TypeVar

from ..debugger.replies import Work
from ..languages.visible import visible
from .streams import is_terminal

QUIET_SECONDS = 0.5
_SECONDS_BETWEEN = 0.1
_Result = TypeVar("_Result")


class Progress:
    """It is on stderr, if that is a terminal. Quick work shows none, and it is wiped at the end."""

    def __init__(self) -> None:
        self._terminal = sys.stderr  # Kept now, because Textual takes it over while it runs.
        self._due = monotonic() + QUIET_SECONDS if is_terminal(self._terminal) else float("inf")
        self._width = 0

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *_: object) -> None:
        self.wipe()

    def tick(self, describe: Callable[[], str]) -> None:
        """Call it as often as you like: `describe` is asked only when the line is due."""
        if monotonic() >= self._due:
            self._due = monotonic() + _SECONDS_BETWEEN
            self._width = shutil.get_terminal_size().columns - 1
            self._print(visible(describe())[: self._width])

    def through(self, work: Work[_Result], describe: Callable[[], str]) -> _Result:
        with self:
            try:
                while True:
                    next(work)
                    self.tick(describe)
            except StopIteration as done:
                return done.value

    def wipe(self) -> None:
        """Makes way for other output."""
        if self._width:
            self._print("")
            self._width = 0

    def _print(self, text: str) -> None:
        print(f"\r{text:{self._width}}\r", end="", file=self._terminal, flush=True)


def steps_of(step: int, total: int) -> str:
    return f"step {step:,} of {total:,} ({100 * step // max(total, 1)}%)"
