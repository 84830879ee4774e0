"""Keeps a terminal in step with output that grows, shrinks and changes as the user travels."""

import re
from typing import TYPE_CHECKING

from ....languages import Host
from ...driver.throttle import DRAWING

if TYPE_CHECKING:
    from .terminal import Terminal

_SCREEN_COLUMNS = 80
# How much output is worth laying out. A picture gets more, as its oldest parts stay in view.
_TAIL_BYTES = 32_768
_TAIL_BYTES_IN_A_HURRY = 4096
_PICTURE_FACTOR = 4
_WINDOW_BYTES = _TAIL_BYTES * _PICTURE_FACTOR
_CLEAR = re.compile(rb"\x1bc|\x1b\[(?:1;1)?H\x1b\[[02]?J|\x1b\[2J(?:\x1b\[3J)?\x1b\[(?:1;1)?[Hf]")
# The moment the screen goes blank, which may be before the cursor has gone home.
_ERASURE = re.compile(rb"\x1bc|\x1b\[2J|\x1b\[(?:1;1)?H\x1b\[0?J")
_SETTING = re.compile(rb"\x1b\[(?:[0-9;]{0,64}m|\?(?:7|25)[hl])")
_MOST_SETTINGS = 64


def _half_drawn(output: bytes) -> int:
    """The length of the last frame, if it is shorter than the one before; otherwise 0."""
    starts = [clear.start() for clear in _ERASURE.finditer(output)]
    if len(starts) > 1 and len(output) - starts[-1] < starts[-1] - starts[-2]:
        return len(output) - starts[-1]
    return 0


def _new_terminal(columns: int) -> "Terminal":
    from .terminal import Terminal  # Slow to import, and not needed for the first screen.

    return Terminal(columns)


class OutputView:
    """`is_picture` says that the program draws on the screen rather than printing lines, and
    `is_cut` that earlier output is left out."""

    def __init__(self) -> None:
        self._terminal: Terminal | None = None
        self.is_picture = False
        self._starts_late = False
        self._hurried = False
        self._window = b""
        self._length = self._written = 0

    @property
    def terminal(self) -> "Terminal":
        self._terminal = self._terminal or _new_terminal(_SCREEN_COLUMNS)
        return self._terminal

    @property
    def is_cut(self) -> bool:
        return self._starts_late or bool(self._terminal and self._terminal.overflowed)

    def follow(self, host: Host, width: int, *, hurry: bool = False) -> bool:
        """Returns whether anything changed. In a `hurry`, the program is busy: less of a flood
        is laid out, and a frame that looks half drawn is held back."""
        length = host.output_length
        if not (length or self._terminal):
            return False
        window = host.output(max(0, length - _WINDOW_BYTES))
        if hurry and length != self._written and (torn := _half_drawn(window)):
            window, length = window[:-torn], length - torn
        self._written = host.output_length
        most = _TAIL_BYTES_IN_A_HURRY if hurry else _TAIL_BYTES
        added = length - self._length
        old, new = window[: len(window) - added], window[len(window) - added :]
        grew = 0 <= added <= most and self._window.endswith(old) and not _CLEAR.search(new)
        self.is_picture = bool(DRAWING.search(window))
        columns = max(width, _SCREEN_COLUMNS if self.is_picture else 2)
        self._window, self._length = window, length
        if grew and columns == self.terminal.columns and (hurry or not self._hurried):
            self.terminal.feed(new)
            return bool(new)
        self._rebuild(columns, most, hurry)
        return True

    def byte_at(self, rows_up: int, column: int) -> int | None:
        """The number of the byte that drew a cell, whose row is counted from the last."""
        from .terminal import byte_in

        start, _ = self._start(_TAIL_BYTES)
        terminal = self._terminal_from(start, self.terminal.columns)
        terminal.feed_numbered(self._window[start:], self._length - len(self._window) + start)
        rows = terminal.rows()
        return byte_in(rows[-1 - rows_up], column) if 0 <= rows_up < len(rows) else None

    def _rebuild(self, columns: int, most: int, hurry: bool) -> None:
        start, whole = self._start(most)
        self._starts_late, self._hurried = not whole, hurry and not whole
        self._terminal = self._terminal_from(start, columns)
        self.terminal.feed(self._window[start:])

    def _start(self, most: int) -> tuple[int, bool]:
        """Where in the window to lay it out from, and whether that leaves nothing out."""
        window = self._window
        start = max((clear.start() for clear in _CLEAR.finditer(window)), default=-1)
        reach = most * _PICTURE_FACTOR if self.is_picture else most
        whole = start >= 0 or len(window) == self._length
        start = max(start, 0)
        if len(window) - start > reach:
            start, whole = len(window) - reach, False
        if not whole:
            start = window.find(b"\n", start, start + 256) + 1 or start
        return start, whole

    def _terminal_from(self, start: int, columns: int) -> "Terminal":
        """Colours and a hidden cursor outlast a clear."""
        terminal, settings = _new_terminal(columns), _SETTING.findall(self._window, 0, start)
        switches = dict.fromkeys(one for one in reversed(settings) if b"?" in one)
        terminal.feed(b"".join([*reversed(switches), *settings[-_MOST_SETTINGS:]]))
        return terminal
