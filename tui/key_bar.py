"""The bottom row: the keys that matter now."""

from typing import Literal

from rich.style import Style
from rich.text import Text
from textual.widget import Widget

from ..themes import palette
from .actions import ACTIONS
from .text import key_hints

Mode = Literal["paused", "running", "editing", "typing", "unloaded", "registers", "memory"]

# Actions, each with its label and the least width at which it is shown.
_HINTS: dict[Mode, list[tuple[str, str, int]]] = {
    "paused": [
        ("step", "step", 0),
        ("back", "back", 0),
        ("next", "next", 0),
        ("finish", "finish", 100),
        ("continue", "continue", 0),
        ("reverse-continue", "reverse", 120),
        ("break", "break", 0),
        ("until", "to cursor", 130),
        ("restart", "restart", 100),
        ("edit", "edit", 0),
        ("command-bar", "command", 0),
        ("help", "help", 0),
        ("quit", "quit", 0),
    ],
    "registers": [
        ("edit-cell", "edit", 0),
        ("watch", "watch", 0),
        ("step", "step", 0),
        ("back", "back", 0),
        ("memory-pane", "memory", 0),
        ("escape", "source", 0),
        ("help", "help", 0),
    ],
    "memory": [
        ("address", "address", 0),
        ("follow", "follow", 0),
        ("edit-cell", "edit", 0),
        ("watch", "watch", 0),
        ("cell-source", "its source", 0),
        ("step", "step", 0),
        ("back", "back", 100),
        ("escape", "leave", 0),
        ("help", "help", 100),
    ],
    "running": [
        ("pause-or-continue", "pause", 0),
        ("break", "break", 0),
        ("command-bar", "command", 0),
        ("quit", "quit", 0),
    ],
    "editing": [("save", "save and reload", 0), ("escape", "stop editing", 0)],
    "typing": [("escape", "take the keyboard back from the program", 0)],
    "unloaded": [
        ("edit", "edit", 0),
        ("save", "save", 0),
        ("help", "help", 0),
        ("quit", "quit", 0),
    ],
}
_ACTIONS = {action.id: action for action in ACTIONS}


class KeyBar(Widget):
    ALLOW_SELECT = False

    _mode: Mode = "paused"

    def on_mount(self) -> None:
        self.auto_links = False  # The hints can be clicked, but keep their own colours.

    def show(self, mode: Mode) -> None:
        if mode != self._mode:
            self._mode = mode
            self.refresh()

    def render(self) -> Text:
        hints: list[Text] = []
        for name, label, least_width in _HINTS[self._mode]:
            if self.size.width >= least_width:
                action = _ACTIONS[name]
                hints.append(key_hints(palette(self), (action.key_names.split()[0], label)))
                hints[-1].stylize(Style(meta={"@click": f"screen.{action.call}"}))
        return Text("  ", no_wrap=True).join(hints)
