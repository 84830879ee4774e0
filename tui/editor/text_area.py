"""Textual's TextArea, made to leave keys to the debugger and to keep every character."""

import re
from collections.abc import Sequence
from typing import ClassVar

from textual import events
from textual.binding import Binding
from textual.geometry import Offset, Size
from textual.scroll_view import ScrollView
from textual.widgets import TextArea
from textual.widgets.text_area import (
    DocumentNavigator,
    Edit,
    EditResult,
    Location,
    Selection,
    WrappedDocument,
)

from .document import TAB_WIDTH, SourceDocument, width_of

_MARGIN_ROWS = 3
_MARGIN_CELLS = 8
_MOST_UNDO_STEPS = 100_000
_FUNCTION_KEY_ACTIONS = ("select_line", "select_all")
_EDITING_ACTIONS = ("delete_", "cut", "paste", "undo", "redo")


class _Rows(WrappedDocument):
    """Follows each replacement as it is made. TextArea reports one range for a whole batch of
    undone edits, and gets it wrong when they cross lines."""

    def follow(self, start: Location, end: Location, count: int) -> None:
        super().wrap_range(start, end, (start[0] + count - 1, 0))

    def wrap_range(self, start: Location, old_end: Location, new_end: Location) -> None:
        """Already done by `follow`."""


class Unstyled(ScrollView):
    """A widget has the CSS of its first base. TextArea's is slow to apply, and we draw the rows."""

    DEFAULT_CSS = "Unstyled { width: 1fr; height: 1fr; color: $foreground; pointer: text; }"


class Editor(Unstyled, TextArea):
    """Read-only until `editing` is set, when it also has the class `-editing`."""

    BINDINGS: ClassVar = [
        Binding("ctrl+home", "cursor_text_start", "Start of the file", show=False),
        Binding("ctrl+end", "cursor_text_end", "End of the file", show=False),
        Binding("ctrl+shift+home", "cursor_text_start(True)", "Select to the start", show=False),
        Binding("ctrl+shift+end", "cursor_text_end(True)", "Select to the end", show=False),
    ]

    _awaiting_layout: tuple[Location, int] | None = None
    _height = 0
    _placed: Location | None = (0, 0)
    _is_fresh = True
    _opening: Location | None = None  # The first place gone to, until there is another.

    def __init__(self) -> None:
        super().__init__(soft_wrap=False, read_only=True, max_checkpoints=_MOST_UNDO_STEPS)
        self.set_reactive(TextArea.cursor_blink, False)
        self._use_document("")

    @property
    def editing(self) -> bool:
        return not self.read_only

    @editing.setter
    def editing(self, editing: bool) -> None:
        self.read_only = not editing
        self.set_class(editing, "-editing")

    @property
    def cursor_place(self) -> tuple[int, int]:
        """The cursor's line and column, from 1."""
        row, index = self.cursor_location
        return row + 1, index + 1

    @property
    def cursor_moved(self) -> bool:
        """Whether it is the user, and not the debugger, who last placed the cursor."""
        return self.cursor_location != self._placed

    @property
    def text_area_size(self) -> Size:
        """The room for text, without the gutter and the scrollbars."""
        width, height = self.scrollable_content_region.size
        return Size(max(0, width - self.gutter_width), height)

    def load_text(self, text: str) -> None:
        self.move_cursor((0, 0))
        self._placed, self._is_fresh = (0, 0), True
        self.history.clear()
        self._use_document(text)
        self._refresh_size()
        self.post_message(self.Changed(self))

    def _use_document(self, text: str) -> None:
        self.document = SourceDocument(text, self.lines_replaced)
        self.wrapped_document = self._rows = _Rows(self.document, tab_width=TAB_WIDTH)
        self.navigator = DocumentNavigator(self.wrapped_document)

    def lines_replaced(self, start: Location, end: Location, count: int) -> None:
        """Called when an edit, undo or redo has put `count` rows in place of a range."""
        self._rows.follow(start, end, count)

    def edit(self, edit: Edit) -> EditResult:
        edit.text = re.sub(r"\r\n?", "\n", edit.text)  # Terminals paste line ends as returns.
        return super().edit(edit)

    def undo(self) -> None:
        super().undo()
        self.history.checkpoint()  # Or the next edit would join the step before the undone one.

    def find_matching_bracket(self, bracket: str, search_from: Location) -> None:
        """Brackets mean something else in each language, and the search can cross a whole file."""

    def scroll_cursor_visible(self, center: bool = False, animate: bool = False) -> Offset:
        # TextArea also asks before there is a layout, and in the midst of an undo, when the
        # cursor may be on a line that has gone.
        if not self.text_area_size.area or self.cursor_location[0] >= self.document.line_count:
            return Offset(0, 0)
        return super().scroll_cursor_visible(center, animate)

    def go_to(self, location: Location, length: int) -> None:
        """Moves the cursor to `length` characters, and shows them with a margin around."""
        row, index = location = self.clamp_visitable(location)
        self._opening = location if self._is_fresh or location == self._opening else None
        self._is_fresh = False
        width, height = self.text_area_size
        self._awaiting_layout = None if width and height else (location, length)
        if width and height:
            line, (x, y) = self.document[row], self.scroll_offset
            left, right = width_of(line[:index]), width_of(line[: index + length])
            x = 0 if right < width else _scrolled(x, width, left, right, _MARGIN_CELLS)
            y = self._top_row_for(location, height)
            self.scroll_to(x, y, animate=False, immediate=True, force=True)
        self.move_cursor(location)
        self._placed = location

    def _top_row_for(self, location: Location, height: int) -> int:
        """A text opens on as much of its first page as fits: that is where it says what it is."""
        row = location[0]
        if location == self._opening and row + 1 < 2 * height:
            return max(0, row + 1 - height)
        return _scrolled(self.scroll_offset.y, height, row, row + 1, _MARGIN_ROWS)

    def visit(self, location: Location, length: int = 1) -> None:
        """Like `go_to`, at the user's own wish."""
        self._is_fresh = False
        self.go_to(location, length)
        self._placed = None

    def rewrite(self, top: int, lines: Sequence[str]) -> None:
        """Replaces rows with as many others, as one edit to undo. The selection stays on them."""
        bottom = top + len(lines) - 1

        def moved(row: int, index: int) -> Location:
            if index and top <= row <= bottom:
                index = max(0, index + len(lines[row - top]) - len(self.document[row]))
            return row, index

        selection = Selection(*(moved(*end) for end in self.selection))
        self.history.checkpoint()
        self.replace("\n".join(lines), (top, 0), (bottom, len(self.document[bottom])))
        self.history.checkpoint()
        self.selection = selection

    def replace_text(self, text: str) -> None:
        """Replaces it all, as one edit to undo."""
        cursor = self.cursor_location
        self.history.checkpoint()
        self.replace(text, (0, 0), self.document.end, maintain_selection_offset=False)
        self.move_cursor(self.clamp_visitable(cursor))

    def on_resize(self) -> None:
        if self._awaiting_layout:
            self.call_after_refresh(self._go_after_layout)
        row, top, height = self.cursor_location[0], self.scroll_offset.y, self.size.height
        hid_the_cursor = 0 < height <= row - top < self._height
        if hid_the_cursor or (height and self.cursor_location == self._opening):
            y = self._top_row_for(self.cursor_location, self.text_area_size.height)
            self.scroll_to(y=y, animate=False, immediate=True, force=True)
        self._height = height

    def _go_after_layout(self) -> None:
        if self._awaiting_layout:
            self.go_to(*self._awaiting_layout)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action in _FUNCTION_KEY_ACTIONS:
            return False
        return self.editing or not action.startswith(_EDITING_ACTIONS)

    def offer_key(self, key: str) -> bool:
        """Whether something that lies over the text has taken `key`."""
        return False

    def action_cursor_up(self, select: bool = False) -> None:
        if select or not self.offer_key("up"):
            super().action_cursor_up(select)

    def action_cursor_down(self, select: bool = False) -> None:
        if select or not self.offer_key("down"):
            super().action_cursor_down(select)

    def action_cursor_text_start(self, select: bool = False) -> None:
        self.move_cursor((0, 0), select=select)

    def action_cursor_text_end(self, select: bool = False) -> None:
        self.move_cursor(self.document.end, select=select)

    def action_cursor_line_start(self, select: bool = False) -> None:
        """To the end of the indent, and from there to the margin."""
        row, index = self.cursor_location
        indent = len(_indent_of(self.document[row]))
        self.move_cursor((row, 0 if index == indent else indent), select=select)

    def on_key(self, event: events.Key) -> None:
        """Tab indents and Enter keeps the indent. TextArea's own way would swallow Esc."""
        if not self.editing or event.key not in ("tab", "enter"):
            return
        event.stop()
        event.prevent_default()
        if self.offer_key(event.key):
            return
        row, index = min(self.selection)
        before = self.document[row][:index]
        if event.key == "enter":
            text = "\n" + _indent_of(before)
        else:
            text = " " * (TAB_WIDTH - width_of(before) % TAB_WIDTH)
        self.replace(text, *self.selection, maintain_selection_offset=False)


def _indent_of(line: str) -> str:
    return line[: len(line) - len(line.lstrip())]


def _scrolled(offset: int, size: int, start: int, end: int, margin: int) -> int:
    """The scroll offset that shows `start` to `end`: near the old one if it can be, or centred."""
    room = max(0, size - (end - start))
    if end < offset or start > offset + size:
        return max(0, start - room // 2)
    margin = min(margin, room // 3)
    return max(0, min(max(offset, end + margin - size), start - margin))
