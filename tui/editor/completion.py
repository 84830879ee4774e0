"""The list of words that opens at the cursor."""

from collections.abc import Callable

from rich.cells import cell_len
from rich.text import Text
from textual.widgets import Static

from ...languages.static.vocabulary import Entry, Vocabulary
from ...themes import palette
from ..text import line
from .view import SourceView

_MOST_ROWS = 6
_WIDTHS = range(26, 49)
_LETTERS_TO_OPEN = 2
_FRAME = 2


class Completion(Static):
    """It opens by itself within an unfinished word, but takes Enter only once it has been asked
    for or moved in."""

    DEFAULT_CSS = """
    Completion {
        display: none;
        position: absolute;
        overlay: screen;
        background: $panel;
        border: round $border;
        border-subtitle-color: $text-muted;
    }
    """

    def __init__(self, vocabulary: Callable[[], Vocabulary]) -> None:
        super().__init__()
        self._vocabulary = vocabulary
        self._view: SourceView | None = None
        self._entries: list[Entry] = []
        self._start = self._end = (0, 0)
        self._index = 0
        self._wanted = False

    @property
    def is_open(self) -> bool:
        view = self._view
        if not view or self.screen.focused is not view:
            return False
        return view.editing and view.cursor_location == self._end

    def close(self) -> None:
        self._view, self._wanted, self.display = None, False, False

    def typed(self, view: SourceView, text: str) -> None:
        """After an edit that put `text` in. Deleting only narrows a list that is already open."""
        if (len(text) == 1 and not text.isspace()) or (self._view and not text):
            self.offer(view, wanted=self._wanted)
        else:
            self.close()

    def offer(self, view: SourceView, *, wanted: bool) -> None:
        self.close()
        row, end = view.cursor_location
        token = view.token_at(row, end - 1)
        if token and token.kind == "bracket":
            token = None
        start = token.column - 1 if token else end
        prefix = view.document[row][start:end]
        if not wanted and (
            not token
            or len(prefix) < max(_LETTERS_TO_OPEN, token.length)
            or token.kind in ("comment", "string", "number", "definition")
        ):
            return
        entries = self._vocabulary().completions(prefix)
        if entries and (wanted or all(one.name != prefix for one in entries)):
            self._view, self._entries, self._index, self._wanted = view, entries, 0, wanted
            self._start, self._end = (row, start), (row, end)
            self._draw(view)

    def take(self, key: str) -> bool:
        """Acts on `key` if it is the list's."""
        view = self._view
        if not (view and self.is_open):
            return False
        if key in ("up", "down"):
            self._index = (self._index + (1 if key == "down" else -1)) % len(self._entries)
            self._wanted = True
            self._draw(view)
        elif key == "tab" or (key == "enter" and self._wanted):
            view.history.checkpoint()
            name = self._entries[self._index].name
            view.replace(name, self._start, self._end, maintain_selection_offset=False)
            self.close()
        else:
            return False
        return True

    def _draw(self, view: SourceView) -> None:
        colours, entries = palette(self), self._entries
        top = max(0, self._index - _MOST_ROWS + 1)
        names = max(cell_len(one.name) for one in entries)
        rows = [
            line(
                (f" {one.name:<{names}}  ", colours.title),
                (f"{one.signature or one.text} ", colours.muted),
            )
            for one in entries[top : top + _MOST_ROWS]
        ]
        width = min(max(_WIDTHS[0], *(row.cell_len for row in rows)), _WIDTHS[-1])
        for row in rows:
            row.truncate(width, overflow="ellipsis", pad=True)
        rows[self._index - top].stylize(colours.text + colours.selection)
        self.update(Text("\n").join(rows))
        self.border_subtitle = f"{self._index + 1}/{len(entries)} · Tab takes it"
        width, height = width + _FRAME, len(rows) + _FRAME
        x, y = view.cursor_screen_offset
        x -= self._end[1] - self._start[1] + _FRAME
        room = self.screen.size
        self.styles.width, self.styles.height = width, height
        self.styles.offset = (
            max(0, min(x, room.width - width)),
            y + 1 if y + height < room.height else max(0, y - height),
        )
        self.display = True
