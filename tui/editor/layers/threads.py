"""Where the threads that are not in view stand."""

from collections.abc import Iterable

from rich.style import Style

from ....languages import Thread
from ....themes import Palette
from ...driver.threads import STATE_SIGNS
from ..baseline import Baseline
from ..row import POINTER_SLOT, Row
from .layer import Layer, by_line

_NAMED_ON_A_LINE = 3
_STANDING = Style(underline=True, bold=True)


class ThreadLayer(Layer):
    def __init__(self, baseline: Baseline) -> None:
        super().__init__(baseline)
        self._threads: dict[int, list[Thread]] = {}

    def set(self, threads: Iterable[Thread], file: str) -> None:
        self._threads = by_line(threads, file, lambda thread: thread.span)

    def draw(self, row: Row, line: int, colours: Palette) -> None:
        threads = self._threads.get(line, [])
        if len(threads) > _NAMED_ON_A_LINE:
            row.note("and more", colours.hint)
        for index, thread in reversed([*enumerate(threads)]):
            colour, sign = colours.thread(thread.id), STATE_SIGNS[thread.state]
            row.sign(POINTER_SLOT, sign, colour)
            if index < _NAMED_ON_A_LINE:
                row.note(f"{sign} {thread.name}", colour)
            if thread.span and self.intact(row, line):
                row.overlay_span(thread.span, colour + _STANDING)
