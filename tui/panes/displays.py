"""The expressions that `display` keeps in view."""

from collections.abc import Sequence
from typing import ClassVar

from rich.text import Text
from textual.binding import Binding

from ...debugger import Session
from ...themes import palette
from ..text import line
from ..widgets.pane import ListPane


class DisplaysPane(ListPane):
    BINDINGS: ClassVar = [Binding("delete,backspace,d", "delete", "Delete", id="displays.delete")]

    _shown: Sequence[tuple[str, str]] = ()

    def show(self, session: Session) -> None:
        self._shown = session.displayed()
        self.styles.height = len(self._shown) + self.gutter.height
        self.rows.show(len(self._shown))

    def draw(self, session: Session, rows: range) -> Sequence[Text]:
        colours = palette(self)
        old = self.driver.before.displays if self.driver.before else {}
        drawn: list[Text] = []
        for text, value in self._shown[rows.start : rows.stop]:
            changed = old.get(text, value) != value
            result = (f"{value} ~", colours.changed) if changed else (value, colours.text)
            drawn.append(line((text, colours.primary), (" = ", colours.faint), result))
        return drawn

    def action_delete(self) -> None:
        self.driver.submit(f"undisplay {self.rows.cursor + 1}")
