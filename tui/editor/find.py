"""The row under the source that asks for text to find, or a line to go to."""

import re
from bisect import bisect_left
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal
from textual.widgets import Input, Static

from ...themes import palette
from ..text import key_hints, line
from .view import SourceView


class PromptField(Input):
    BINDS_ENTER = True
    BINDINGS: ClassVar = [
        Binding("down,f3", "turn(1)", "Next match", id="find.next"),
        Binding("up,shift+f3,shift+enter", "turn(-1)", "Previous match", id="find.previous"),
    ]

    def __init__(self, prompt: "Prompt") -> None:
        self._prompt = prompt
        super().__init__(compact=True)
        self.cursor_blink = False

    def watch_value(self) -> None:
        self._prompt.changed()

    def action_turn(self, by: int) -> None:
        self._prompt.turn(by)

    async def action_submit(self) -> None:
        self._prompt.submit()

    def on_blur(self) -> None:
        if self.screen.focused is not self:
            self._prompt.close()


class Prompt(Horizontal):
    """`view` is the source that it is open for, if it is."""

    DEFAULT_CSS = """
    Prompt {
        display: none;
        height: 1;
        padding: 0 1;
        background: $panel;
        Static { width: auto; }
        .label { padding-right: 1; color: $text-primary; text-style: bold; }
        Input, Input:focus { width: 1fr; background: $panel; background-tint: transparent; }
    }
    """

    view: SourceView | None = None

    def __init__(self) -> None:
        super().__init__()
        self.finding = False
        self._label, self._status = Static(classes="label"), Static()
        self._field = PromptField(self)
        self._origin = (0, 0)
        self._last_sought = ""

    def compose(self) -> ComposeResult:
        yield from (self._label, self._field, self._status)

    def open(self, view: SourceView, *, finding: bool) -> None:
        self.close()
        selected = view.selected_text if "\n" not in view.selected_text else ""
        self._field.value = (selected or self._last_sought) if finding else ""
        self._field.select_all()
        self.view, self.finding, self._origin = view, finding, min(view.selection)
        self._label.update("Find" if finding else "Go to line")
        self.display = True
        self.screen.set_focus(self._field)
        self.changed()

    def close(self) -> None:
        if view := self.view:
            self.view = None
            view.set_sought(None)
            if self.screen.focused is self._field:
                self.screen.set_focus(view)
            self.display = False

    def changed(self) -> None:
        if self.view and self.finding:
            self._last_sought = self._field.value
            self._find(self.view, self._origin, 0)
        elif self.view:
            count = self.view.document.line_count
            self._status.update(line((f"1 to {count}", palette(self).muted)))

    def turn(self, by: int) -> None:
        if self.view and self.finding:
            self._find(self.view, self.view.cursor_location, by)
            self._origin = self.view.cursor_location

    def submit(self) -> None:
        if self.finding or not (view := self.view):
            self.turn(1)
        elif place := re.fullmatch(r"\s*(\d{1,9})(?::(\d{1,9}))?\s*", self._field.value):
            row = min(max(1, int(place[1])), view.document.line_count) - 1
            self.close()
            view.visit((row, max(1, int(place[2] or 1)) - 1))
        else:
            self._status.update(line(("LINE or LINE:COLUMN", palette(self).error)))

    def _find(self, view: SourceView, start: tuple[int, int], by: int) -> None:
        """Case matters only if the text has a capital."""
        text, colours = self._field.value, palette(self)
        sought = re.compile(re.escape(text), re.IGNORECASE if text == text.lower() else 0)
        view.set_sought(sought if text else None)
        lines = view.document.lines if text else []
        found = [(row, at.start()) for row, one in enumerate(lines) for at in sought.finditer(one)]
        if not found:
            view.visit(self._origin)
            self._status.update(line(("no match" if text else "", colours.error)))
            return
        index = (bisect_left(found, start) + by) % len(found)
        view.visit(found[index], len(text))
        count = line((f"{index + 1} of {len(found)}  ", colours.text))
        self._status.update(count + key_hints(colours, ("↓", "next"), ("↑", "back")))
