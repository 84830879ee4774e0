"""The program's output so far, and its keyboard when it waits for input."""

from collections.abc import Sequence

from rich.cells import chop_cells
from rich.text import Text
from textual import events

from ...debugger import Session
from ...languages.visible import visible
from ...themes import palette
from ..driver import Driver
from ..text import line
from .pane import ListPane, Pane
from .rows import RowList

_TAIL_BYTES = 32_768
_TAIL_BYTES_WHILE_RUNNING = 4096
_BYTES_OF_KEYS = {"enter": b"\n", "tab": b"\t", "backspace": b"\b"}


class _Output(RowList):
    FOCUS_ON_CLICK = True

    takes_keys = False

    def check_consume_key(self, key: str, character: str | None) -> bool:
        return self.takes_keys and bool(character and character.isprintable())


class ConsolePane(ListPane):
    TITLE = "Console"
    EMPTY = "no output yet"
    ROWS = _Output

    def __init__(self, driver: Driver) -> None:
        super().__init__(driver)
        self._lines: list[str] = []
        self._laid_out: tuple[int, bytes, int] | None = None

    def show(self, session: Session) -> None:
        host, width = session.machine.host, self.rows.width
        kept = _TAIL_BYTES_WHILE_RUNNING if self.driver.running else _TAIL_BYTES
        start = max(0, host.output_length - kept)
        tail = host.output(start)
        if (start, tail, width) == self._laid_out:
            return
        self._laid_out = (start, tail, width)
        text = visible(tail.decode(errors="replace").replace("\r\n", "\n")).expandtabs()
        self._lines = [f"… {start:,} earlier bytes"] * bool(start)
        for one in text.removesuffix("\n").split("\n") if text else ():
            self._lines += chop_cells(one, max(2, width)) or [""]
        self.rows.show(len(self._lines), anchor=len(self._lines))

    def listen(self) -> None:
        """Takes the letter keys from the debugger for as long as the program wants them."""
        assert isinstance(self.rows, _Output)
        if self.rows.takes_keys != self.driver.wants_keys:
            self.rows.takes_keys = wanted = self.driver.wants_keys
            self.border_subtitle = "waiting for keys" if wanted else ""

    def draw(self, session: Session, rows: range) -> Sequence[Text]:
        style = palette(self).text
        return [line((one, style)) for one in self._lines[rows.start : rows.stop]]

    def on_resize(self) -> None:
        self.post_message(Pane.Repaint())

    def on_key(self, event: events.Key) -> None:
        if not self.driver.wants_keys:
            return
        if event.key == "ctrl+d":
            self.driver.submit("eof", "console")
            self.driver.resume()
        elif data := _BYTES_OF_KEYS.get(event.key) or (event.character or "").encode():
            self.driver.type_to_program(data)
        else:
            return
        event.stop()

    def on_paste(self, event: events.Paste) -> None:
        if self.driver.wants_keys and event.text:
            text = event.text.replace("\r\n", "\n").replace("\r", "\n")
            self.driver.type_to_program(text.encode(errors="replace"))
