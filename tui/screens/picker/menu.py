"""The picker's list."""

import os
from collections.abc import Callable, Sequence
from typing import ClassVar

from rich.style import Style
from rich.text import Text
from textual import events
from textual.binding import Binding
from textual.geometry import clamp

from ....themes import palette
from ...text import line
from ...widgets.row_list import RowList
from .choices import Choice, Heading, Recent, Start, short_path

_NAME_WIDTH = 18
_WIDTH_FOR_NAMES = 64


class Menu(RowList):
    """The cursor passes over headings and follows the pointer. `point` is told where it is."""

    BINDINGS: ClassVar = [
        Binding("left", "section(-1)", "Previous section", id="picker.previous-section"),
        Binding("right", "section(1)", "Next section", id="picker.next-section"),
    ]

    def __init__(
        self,
        rows: Sequence[Heading | Choice],
        point: Callable[[], None],
        choose: Callable[[Choice], None],
    ) -> None:
        super().__init__(
            lambda shown: [*map(self._draw_row, shown)], lambda _: choose(self.choice), ""
        )
        self._rows, self._point = rows, point
        self._choices = {at: row for at, row in enumerate(rows) if not isinstance(row, Heading)}
        self.show(len(rows))

    @property
    def choice(self) -> Choice:
        return self._choices[self.cursor]

    def _draw_row(self, index: int) -> Text:
        row, colours = self._rows[index], palette(self)
        if isinstance(row, Heading):
            return line((row.title, colours.accent + Style(bold=True)))
        chosen = index == self.cursor
        pointer = ("▶ " if chosen else "  ", colours.accent)
        plain = colours.title if chosen else colours.text
        if isinstance(row, Start):
            return line(pointer, (f"{row.key}  ", colours.key), (row.title, plain))
        if isinstance(row, Recent):
            folder = os.path.dirname(short_path(row.paths[0]))
            names = " ".join(map(os.path.basename, row.paths))
            return line(pointer, (names, plain), (f"  {folder}", colours.muted))
        name = f"{row.copy.path.name:<{_NAME_WIDTH}} " * (self.width >= _WIDTH_FOR_NAMES)
        if row.copy.edited:
            pointer = (f"{pointer[0][0]}~", colours.changed)
        return line(pointer, (name, colours.primary), (row.title, plain))

    def _move_to(self, index: int) -> None:
        # Going up, the heading comes into view too.
        super().action_move(max(0, index - 1) - self.cursor)
        super().action_move(index - self.cursor)
        self._point()

    def action_move(self, rows: int) -> None:
        goal = clamp(self.cursor + rows, 0, self.count - 1)
        if rows > 0:
            self._move_to(min(at for at in self._choices if at >= goal))
        else:
            self._move_to(max(at for at in self._choices if at <= goal))

    def action_section(self, sections: int) -> None:
        firsts = [at for at in self._choices if at - 1 not in self._choices]
        present = sum(at <= self.cursor for at in firsts) - 1
        first = firsts[(present + sections) % len(firsts)]
        last = next(at for at in self._choices if at >= first and at + 1 not in self._choices)
        super().action_move(last - self.cursor)  # So that the whole section is in view.
        self._move_to(first)

    def _point_at(self, event: events.MouseEvent) -> bool:
        offset = event.get_content_offset(self)
        if offset is None or (index := offset.y + self.scroll_offset.y) not in self._choices:
            return False
        if index != self.cursor:
            self.cursor = index
            self.refresh()
            self._point()
        return True

    def on_mouse_move(self, event: events.MouseMove) -> None:
        self._point_at(event)

    def on_click(self, event: events.Click) -> None:
        event.prevent_default()
        if self._point_at(event):
            self.action_choose()
