"""The program's terminal: its output so far, and its keyboard."""

from collections.abc import Callable, Sequence
from typing import cast

from rich.text import Text
from textual import events
from textual.geometry import Size
from textual.widget import Widget

from ....debugger import Session
from ....languages import Host
from ....themes import palette
from ...driver import Driver
from ...preferences.keys import with_keys
from ...text import line
from ...widgets.pane import ListPane, Pane
from .keys import LineEditor, characters_of
from .output import OutputView
from .output_rows import OutputRows
from .rows import Row, text_of, width_of

# The border, the padding and the scrollbar.
_FRAME = Size(4, 2)
# The title, the timeline and the keys. A player has one more.
_BARS = 3
_LEAST_HEIGHT = 6
# What a picture leaves to the other panes. With the keyboard it leaves nothing but what it does
# not need, and not even that if it is a sliver.
_SPARED, _SLIVER = Size(20, 7), Size(12, 4)


class ConsolePane(ListPane):
    EMPTY = "no output yet"
    ROWS = OutputRows

    def __init__(self, driver: Driver, leave: Callable[[], None]) -> None:
        """`leave` gives the focus to the source."""
        super().__init__(driver)
        self._leave = leave
        self.border_title = "Console"
        self._output = cast(OutputRows, self.rows)
        self._view = OutputView()
        self._editor = LineEditor()
        self._host: Host | None = None
        self._rows: list[Row] = []
        self._cursor: tuple[int, int] | None = None
        self._picture = Size(0, 0)
        self._room = (Size(0, 0), Size(0, 0))
        self._step = 0
        self._shown: object = None

    @property
    def typing(self) -> bool:
        """Whether keys now go to the program."""
        return self._output.takes_keys() and self.screen.focused is self.rows

    def take_keys(self) -> None:
        self._output.column = None
        self.screen.set_focus(self.rows)

    def pick(self) -> bool:
        """Puts a cursor on the last character, if there is one."""
        if self._rows:
            self.screen.set_focus(self.rows)
            self._output.column = max(width_of(self._rows[-1]) - 1, 0)
            self.rows.action_move(len(self._rows) - 1 + self._view.is_cut - self.rows.cursor)
            self.post_message(Pane.Repaint())
        return bool(self._rows)

    def choose(self, index: int) -> None:
        if self._output.column is None:
            self.pick()
        else:
            self._go_to_printer(index, self._picked_column(index - self._view.is_cut))

    def on_output_rows_picked(self, message: OutputRows.Picked) -> None:
        if not self.driver.running:
            self._go_to_printer(message.row, message.column)

    def _picked_column(self, index: int) -> int:
        last = width_of(self._rows[index]) - 1 if 0 <= index < len(self._rows) else 0
        return max(min(self._output.column or 0, last), 0)

    def _go_to_printer(self, row: int, column: int) -> None:
        byte = self._view.byte_at(len(self._rows) - 1 - row + self._view.is_cut, column)
        if byte is not None:
            self.driver.submit(f"printed {byte}")
            self._leave()
        elif self._output.column is not None:
            self.driver.refuse("nothing was printed there")

    def show(self, session: Session) -> None:
        host, view = session.machine.host, self._view
        if host is not self._host:
            self._host, self._picture, self._editor = host, Size(0, 0), LineEditor()
        busy = self.driver.running and not session.polling
        resting, self._step = busy and session.step == self._step, session.step
        changed = not resting and view.follow(host, self.rows.width, hurry=busy)
        if changed:
            self._rows = view.terminal.rows()
        if changed and view.is_picture:
            # It only grows, so that the panes stay put while a frame is drawn or undrawn.
            width = max(map(width_of, self._rows[-100:]), default=0) + 1
            height = len(self._rows) + (not self.driver.language.reads_keys)  # A line to type on.
            self._picture = Size(max(width, self._picture.width), max(height, self._picture.height))
        self._make_room()
        self.key_mode = None if self._output.column is None else "picking"
        self.set_footnote(self._advice(session))
        self._cursor = view.terminal.cursor if self.typing or self.driver.keyboard.wanted else None
        if changed or self._shown != (self._cursor, self._editor.text, self.rows.size):
            self._shown = (self._cursor, self._editor.text, self.rows.size)
            count = max(len(self._rows), self._rows_to_cursor()) + view.is_cut
            self.rows.show(count, anchor=None if self.key_mode else count)

    def _rows_to_cursor(self) -> int:
        """A cursor under a picture is not worth the picture's top row."""
        wanted = self._cursor[0] + 1 if self._cursor else 0
        may_go = self._view.is_picture and self.driver.language.reads_keys
        return 0 if may_go and wanted > self.rows.size.height else wanted

    def _advice(self, session: Session) -> str:
        if self.typing:
            if session.step < session.furthest:
                return "a key changes the past"
            reads_keys = self.driver.language.reads_keys
            return "waiting for keys" if reads_keys else "Enter sends · ^D ends"
        wanted = self.driver.keyboard.wanted or (self._picture and self.driver.keyboard.accepted)
        return with_keys("{keyboard} to type here") if wanted else ""

    def _make_room(self) -> None:
        room, bars = Size(0, 0), _BARS + self.screen.has_class("-player")
        if self._picture:
            width, height = self._picture + _FRAME
            whole = self.screen.size - Size(0, bars)
            if self.typing:
                room = Size(
                    whole.width if whole.width - width < _SLIVER.width else width,
                    whole.height if whole.height - height < _SLIVER.height else height,
                )
            else:
                most = whole - _SPARED
                room = Size(min(width, most.width), min(height, most.height))
        if (room, self.screen.size) != self._room and isinstance(self.parent, Widget):
            self._room = (room, self.screen.size)
            self.styles.min_width = room.width or None
            lower, upper = self.parent.styles, self.screen.query_one("#upper").styles
            lower.min_height = max(room.height, _LEAST_HEIGHT) if room else None
            lower.max_height = "100%" if room else None
            upper.max_height = self.screen.size.height - bars - room.height if room else None

    def draw(self, session: Session, rows: range) -> Sequence[Text]:
        return [self._draw_row(index - self._view.is_cut) for index in rows]

    def _draw_row(self, index: int) -> Text:
        colours = palette(self)
        if index < 0:
            return line(("… earlier output", colours.hint))
        row: Row = self._rows[index] if index < len(self._rows) else {}
        if self._output.column is not None:
            text, column = text_of(row, colours.text), self._picked_column(index)
            if index + self._view.is_cut == self.rows.cursor:
                at = sum(len(row[x].data) if x in row else 1 for x in range(column))
                text.pad_right(0 if text else 1)
                text.stylize(colours.next_token, at, at + 1)
            return text
        if not self._cursor or index != self._cursor[0]:
            return text_of(row, colours.text)
        column = min(self._cursor[1], self._view.terminal.columns - 1)
        before = text_of({x: cell for x, cell in row.items() if x < column}, colours.text)
        before.pad_right(column - before.cell_len)
        if typed := self._editor.text:
            before += line((typed, colours.accent), (" ", colours.cursor))
            while before.cell_len > self.rows.width:
                before = before[max(1, len(before) - self.rows.width) :]
            return before
        text = text_of(row, colours.text)
        text.pad_right(max(0, column + 1 - text.cell_len))
        text.stylize(colours.cursor, len(before), len(before) + 1)
        return text

    def on_resize(self) -> None:
        self.post_message(Pane.Repaint())

    def on_key(self, event: events.Key) -> None:
        if not self._output.takes_keys():
            return
        if event.key == "ctrl+d" and not self.driver.language.reads_keys:
            rest = self._editor.take()
            self.driver.keyboard.type(rest, last=not rest)
        elif event.key == "tab" and not self.driver.keyboard.wanted:
            return
        elif keys := characters_of(event):
            self._type(keys)
        else:
            return
        event.stop()
        event.prevent_default()

    def on_paste(self, event: events.Paste) -> None:
        if self._output.takes_keys():
            self._type(event.text.replace("\r\n", "\n").replace("\r", "\n"))

    def _type(self, keys: str) -> None:
        if self.driver.language.reads_keys:
            data = keys.encode(errors="replace")
        else:
            data = self._editor.type(keys)
            self.post_message(Pane.Repaint())
        if data:
            self.driver.keyboard.type(data)
