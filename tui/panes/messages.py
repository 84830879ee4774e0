"""Answers to commands, logpoints, warnings and fault reports."""

import re
import textwrap
from collections import deque
from collections.abc import Iterator, Sequence

from rich.text import Text

from ...debugger import Session
from ...themes import palette
from ..driver import Driver, Note
from ..text import line
from ..widgets.pane import WrappingPane

_MOST_LINES = 1500
_LONGEST_LINE = 2000
# A source line and the carets under it must stay aligned.
_EXCERPT = re.compile(r" *\d* \| ")


def _echo(command: str) -> str:
    """As it looked in the bar."""
    return f"! {command[1:]}" if command.startswith("!") else f": {command}"


class MessagesPane(WrappingPane):
    EMPTY = "press {command-bar} to type a command"

    def __init__(self, driver: Driver) -> None:
        super().__init__(driver)
        self._lines: deque[tuple[str, str]] = deque(maxlen=_MOST_LINES)
        self._wrapped: list[tuple[str, str]] = []
        self._latest = 0
        self._unread = False

    def heading(self, session: Session | None, title: str) -> str:
        return title + " •" * (self._unread and not self.in_view)

    def add(self, notes: Sequence[Note]) -> int:
        """Returns about how many rows they take."""
        lines = [
            # Of a report, the first line is the one to catch the eye.
            ("answer" if index and kind in ("error", "warning") else kind, text[:_LONGEST_LINE])
            for kind, whole, _ in notes
            for index, text in enumerate((_echo(whole) if kind == "command" else whole).split("\n"))
        ]
        self._lines.extend(lines)
        # The last answer is read from its start, and a stream of logpoints at its end.
        asked = max((at for at, (kind, _) in enumerate(lines) if kind == "command"), default=0)
        self._latest = 1 if notes[-1].kind == "log" else len(lines) - asked
        self._unread |= any(note.kind in ("log", "warning", "error") for note in notes)
        self._wrapped = []
        if self.in_view:
            self.lay_out()
        return sum(1 + len(text) // max(40, self.rows.width) for _, text in lines)

    def clear(self) -> None:
        self._lines.clear()

    def show(self, session: Session) -> None:
        self._unread = False
        if self._lines and not self._wrapped:
            self.lay_out()

    def lay_out(self) -> None:
        lines = list(self._lines)
        split = max(0, len(lines) - self._latest)
        earlier = list(self._wrap(lines[:split]))
        self._wrapped = [*earlier, *self._wrap(lines[split:])]
        self.rows.show(len(self._wrapped), anchor=len(earlier))

    def _wrap(self, lines: Sequence[tuple[str, str]]) -> Iterator[tuple[str, str]]:
        width = max(20, self.wrap_width)
        for kind, text in lines:
            if len(text) <= width or _EXCERPT.match(text):
                yield kind, text
            else:
                for piece in textwrap.wrap(text, width, subsequent_indent="  "):
                    yield kind, piece

    def draw_rows(self, rows: range) -> Sequence[Text]:
        colours = palette(self)
        styles = {
            "command": colours.key,
            "error": colours.error,
            "warning": colours.warning,
            "note": colours.muted,
            "log": colours.jump,
        }
        shown = self._wrapped[rows.start : rows.stop]
        return [line((text, styles.get(kind, colours.text))) for kind, text in shown]
