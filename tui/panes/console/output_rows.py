"""The console's rows. They scroll, take keys for the program, or have a character picked."""

from typing import ClassVar

from textual import events
from textual.binding import Binding
from textual.message import Message

from ...widgets.pane import Pane
from ...widgets.row_list import RowList


class OutputRows(RowList):
    """While a character is being picked, it is in the `cursor`'s row at `column`."""

    FOCUS_ON_CLICK = True
    SHOWS_CURSOR = False
    BINDINGS: ClassVar = [
        Binding("left", "shift(-1)", "Left", id="console.left"),
        Binding("right", "shift(1)", "Right", id="console.right"),
    ]

    class Picked(Message):
        def __init__(self, row: int, column: int) -> None:
            super().__init__()
            self.row, self.column = row, column

    column: int | None = None

    def takes_keys(self) -> bool:
        pane = self.parent
        return self.column is None and isinstance(pane, Pane) and pane.driver.keyboard.accepted

    def check_consume_key(self, key: str, character: str | None) -> bool:
        return self.takes_keys() and bool(character and character.isprintable())

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action == "page" or not self.takes_keys()

    def action_move(self, rows: int) -> None:
        if self.column is None:  # It scrolls, as there is no cursor to move.
            self.cursor = self.scroll_offset.y + (self.size.height - 1) * (rows > 0)
        super().action_move(rows)

    def action_jump(self, index: int) -> None:
        self.action_move(self.count if index else -self.count)

    def action_shift(self, columns: int) -> None:
        if self.column is not None:
            last = max(self._draw(range(self.cursor, self.cursor + 1))[0].cell_len - 1, 0)
            self.column = max(0, min(min(self.column, last) + columns, last))
            self.refresh()

    def on_click(self, event: events.Click) -> None:
        event.prevent_default()
        if (offset := event.get_content_offset(self)) is not None:
            self.post_message(self.Picked(offset.y + self.scroll_offset.y, offset.x))

    def on_blur(self) -> None:
        self.column = None
        self.refresh()
