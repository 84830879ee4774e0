"""A terminal in memory. Output goes in, and only styled, printable text comes out."""

import codecs
import re
from collections import deque
from contextlib import suppress
from typing import Any, NamedTuple, cast

import pyte
from pyte.screens import wcwidth

from ....languages.visible import visible
from .rows import Row, width_of

_LINES = 50
_SCROLLBACK = 2000
# pyte trusts its input, so it is given only whole sequences, of bounded length and known kinds.
_PIECE = re.compile(
    r"(?P<known>\x1b\[[0-9;]{0,64}[@A-HJ-MPXadefmr`]|\x1b\[\?(?:7|25)[hl]|\x1b[78DEMc]|[\a-\r]+)"
    r"|(?P<alias>\x1b\[(?:[su]|\?1049[hl]))"
    r"|\x1b\[[0-?]{0,64}[ -/]{0,2}[@-~]|\x1b\][^\a\x1b\n]{0,256}(?:\a|\x1b\\)"
    r"|\x1b[ -/][0-~]|\x1b[=>]"
    r"|(?P<unfinished>\x1b(?:\[[0-?]{0,64}[ -/]{0,2}|\][^\a\x1b\n]{0,256}\x1b?|[ -/])?\Z)"
    r"|(?P<text>[^\a-\r\x1b]+|\x1b)"
)
_CHARACTER = re.compile(rb"[\xc0-\xff][\x80-\xbf]{0,3}|.", re.DOTALL)
_ALIASES = {"\x1b[s": "\x1b7", "\x1b[u": "\x1b8", "\x1b[?1049h": "\x1b[H\x1b[2J"}


class _Number(NamedTuple):
    byte: int


def byte_in(row: Row, column: int) -> int | None:
    """Of a terminal that was fed numbered bytes."""
    number = cast(object, row[column].blink) if column in row and column < width_of(row) else None
    return number.byte if isinstance(number, _Number) else None


class _Screen(pyte.Screen):
    def __init__(self, columns: int) -> None:
        self.scrollback: deque[Row] = deque(maxlen=_SCROLLBACK)
        self.overflowed = False
        super().__init__(columns, _LINES)

    def reset(self) -> None:
        super().reset()
        self.scrollback.clear()

    def linefeed(self) -> None:
        self.index()
        self.carriage_return()

    def index(self) -> None:
        if self.cursor.y == self.lines - 1 and not self.margins:
            self.overflowed |= len(self.scrollback) == _SCROLLBACK
            self.scrollback.append(self.buffer[0])
        super().index()

    def save_cursor(self) -> None:
        self.savepoints.clear()
        super().save_cursor()

    def restore_cursor(self) -> None:
        super().restore_cursor()
        self.save_cursor()  # A terminal has one saved place, which can be gone to again.

    def erase_in_display(self, how: int = 0, *args: Any, **kwargs: Any) -> None:
        x, y = self.cursor.x, self.cursor.y
        rows = {0: range(y + 1, self.lines), 1: range(y), 2: range(self.lines)}
        for row in rows.get(how, ()):
            self.buffer.pop(row, None)
        if how in (0, 1):
            self.erase_in_line(how)
        if how in (2, 3) or (how, x, y) == (0, 0, 0):
            self.scrollback.clear()
            self.overflowed = False


class Terminal:
    """What it shows depends on the bytes fed, not on how they were divided."""

    def __init__(self, columns: int) -> None:
        self.columns = columns
        self._screen = _Screen(columns)
        self._stream = pyte.Stream(self._screen)
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self._unfinished = ""

    def feed(self, data: bytes) -> None:
        text, self._unfinished = self._unfinished + self._decoder.decode(data), ""
        for piece in _PIECE.finditer(text):
            if piece.lastgroup == "text":
                shown = visible(piece[0])
                self._screen.draw("".join(one for one in shown if wcwidth(one) > 0))
            elif piece.lastgroup == "known":
                # pyte raises these for arguments too many, or without a meaning.
                with suppress(TypeError, UnboundLocalError):
                    self._stream.feed(piece[0])
            elif piece.lastgroup == "alias":
                self._stream.feed(_ALIASES.get(piece[0], ""))
            elif piece.lastgroup == "unfinished":
                self._unfinished = piece[0]

    def feed_numbered(self, data: bytes, first: int) -> None:
        """Each cell keeps the number of the byte that drew it, for `byte_in`. It is slower."""
        for character in _CHARACTER.finditer(data):
            cursor, number = self._screen.cursor, first + character.start()
            # It goes in the one attribute that is never drawn.
            cursor.attrs = cursor.attrs._replace(blink=cast(bool, _Number(number)))
            self.feed(character[0])

    @property
    def overflowed(self) -> bool:
        """Whether rows have been lost off the top of the scrollback."""
        return self._screen.overflowed

    @property
    def cursor(self) -> tuple[int, int] | None:
        """Its row among `rows`, and its column. None if the program has hidden it."""
        screen, cursor = self._screen, self._screen.cursor
        return None if cursor.hidden else (len(screen.scrollback) + cursor.y, cursor.x)

    def rows(self) -> list[Row]:
        """The scrollback, then the screen down to the last row with something on it."""
        buffer = self._screen.buffer
        last = max((y for y, row in buffer.items() if width_of(row)), default=-1)
        return [*self._screen.scrollback, *(buffer.get(y, {}) for y in range(last + 1))]
