"""A list of any length, of which only the rows in view are ever made."""

from collections.abc import Callable, Sequence
from typing import ClassVar

from rich.text import Text
from textual import events
from textual.binding import Binding
from textual.geometry import Region, Size, clamp
from textual.scroll_view import ScrollView
from textual.strip import Strip

from ...themes import palette
from ..preferences.keys import with_keys
from ..text import line, strip_of
from .containment import contain_rendering


@contain_rendering
class RowList(ScrollView, can_focus=True):
    """`draw` makes a range of rows, and `choose` is told of a click or Enter. The cursor shows
    while the list has the focus, which a click does not take from the source."""

    FOCUS_ON_CLICK = False
    SHOWS_CURSOR = True
    BINDS_ENTER = True
    BINDINGS: ClassVar = [
        Binding("up", "move(-1)", "Up", id="rows.up"),
        Binding("down", "move(1)", "Down", id="rows.down"),
        Binding("pageup", "page(-1)", "Page up", id="rows.page-up"),
        Binding("pagedown", "page(1)", "Page down", id="rows.page-down"),
        Binding("home", "jump(0)", "First", id="rows.first"),
        Binding("end", "jump(-1)", "Last", id="rows.last"),
        Binding("enter", "choose", "Choose", id="rows.choose"),
    ]

    def __init__(
        self, draw: Callable[[range], Sequence[Text]], choose: Callable[[int], None], empty: str
    ) -> None:
        super().__init__()
        self.count = 0
        self.cursor = 0
        self.empty = empty
        self._draw, self._choose = draw, choose
        self._drawn: Sequence[Text] = ()
        self._looks: dict[int, object] = {}
        self._ready_for: object = None
        self._anchor_row: int | None = None
        self._centred = self._drawn_anew = False

    @property
    def width(self) -> int:
        """The room for a row. The scrollbar's is always kept, so that rows never reflow."""
        return max(1, self.size.width - 1)

    def show(self, count: int, *, anchor: int | None = None) -> None:
        """Scrolls row `anchor` as near the top as it can go."""
        self.count = count
        self.cursor = clamp(self.cursor if anchor is None else anchor, 0, max(0, count - 1))
        if self.size.height and count != self.virtual_size.height:
            # Assigning it would lay out the whole screen again, though only the scrollbar cares.
            self.set_reactive(RowList.virtual_size, Size(0, count))  # pyright: ignore[reportArgumentType]
            self._scroll_update(self.virtual_size)
        else:
            self.virtual_size = Size(0, count)
        if anchor is not None:
            self._anchor_row, self._centred = anchor, False
            self._scroll_to_anchor()
            self.call_after_refresh(self._scroll_to_anchor)
        self._refresh_changed_rows()

    def _refresh_changed_rows(self) -> None:
        (width, height), self._ready_for = self.size, None
        if not (height and self._looks):
            self.refresh()
            return
        self._draw_rows_in_view()
        changed = [y for y in range(height) if self._looks.get(y) != self._look_of(y)]
        if changed:
            self.refresh(*(Region(0, y, width, 1) for y in changed))
            self._ready_for = self.scroll_offset, self.size, self.cursor

    def _look_of(self, y: int) -> object:
        """All that decides how a row is painted. Comparing texts leaves out their own styles."""
        if y >= len(self._drawn):
            return ()
        return self._drawn[y], self._drawn[y].style, self._has_cursor(y)

    def _has_cursor(self, y: int) -> bool:
        shown = self.SHOWS_CURSOR and self.has_focus and self.count > 0
        return shown and y + self.scroll_offset.y == self.cursor

    def centre_on(self, row: int) -> None:
        """Puts the cursor on `row`, and keeps that in the middle as far as the ends allow."""
        self.show(self.count, anchor=row)
        self._centred = True
        self._scroll_to_anchor()

    def _scroll_to_anchor(self) -> None:
        if self._anchor_row is not None:
            top = self._anchor_row - self._centred * (self.size.height // 2)
            self.scroll_to(y=top, animate=False, immediate=True, force=True)
            if self.show_vertical_scrollbar:  # It may have just appeared.
                self.vertical_scrollbar.position = self.scroll_y

    def on_resize(self) -> None:
        self.call_after_refresh(self._scroll_to_anchor)

    def _draw_rows_in_view(self) -> None:
        top = self.scroll_offset.y
        if self.count:
            self._drawn = self._draw(range(top, min(top + self.size.height, self.count)))
        else:
            self._drawn = [line((with_keys(self.empty), palette(self).hint))]

    def render_lines(self, crop: Region) -> list[Strip]:
        # Textual asks in every frame, but mostly has every line cached.
        self._drawn_anew = self._ready_for == (self.scroll_offset, self.size, self.cursor)
        self._ready_for = None
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        if not self._drawn_anew:
            self._drawn_anew = True
            self._draw_rows_in_view()
        style, self._looks[y] = self.rich_style, self._look_of(y)
        if y >= len(self._drawn):
            return Strip.blank(self.size.width, style)
        if self._has_cursor(y):
            style += palette(self).selection
        text = self._drawn[y].copy()
        text.truncate(self.width, overflow="ellipsis")
        return strip_of(text, self, style)

    def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self)
        if offset is not None and (index := offset.y + self.scroll_offset.y) < self.count:
            self.cursor = index
            self._choose(index)

    def action_move(self, rows: int) -> None:
        self.cursor = clamp(self.cursor + rows, 0, max(0, self.count - 1))
        self._anchor_row = None
        top = clamp(self.scroll_offset.y, self.cursor - self.size.height + 1, self.cursor)
        self.scroll_to(y=top, animate=False, immediate=True)
        self.refresh()

    def action_page(self, pages: int) -> None:
        self.action_move(pages * self.size.height)

    def action_jump(self, index: int) -> None:
        self.action_move(index % max(1, self.count) - self.cursor)

    def action_choose(self) -> None:
        if self.count:
            self._choose(self.cursor)
