"""The screen that lists every key and command."""

from typing import ClassVar

from rich.table import Table
from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import VerticalScroll
from textual.widgets import Static

from ...themes import palette
from ..preferences.keys import Action, with_keys
from .dialogs import Dialog

_INTRODUCTION = (
    "{step} takes a step and {back} takes it back; each way to move has such a pair of keys. "
    "Click left of a line's number for a breakpoint, drag the timeline to go to any step, "
    "and click a tab, a call or a trace row. "
    "Click a printed character to go to the token that printed it. "
    "In the source, │ marks a line that has run in this call, and ⇒ what it last produced. "
    "Ctrl+P searches all this. "
    "On the stack, + is a new value, ~ a changed one, and ▸ one that the next token uses."
)
_CELLS = (
    "There, {watch} watches the selected register or cell, which ◉ then marks. In memory, "
    "r and w mark recent reads and writes, ▶ the next instruction, and R1→ where R1 points."
)
_EXPRESSIONS = (
    "WHERE is LINE, LINE:COLUMN, a name or an address; the keys {break}, {until} and "
    "{reverse-until} use the cursor. "
    "EXPR has integers, characters, + - * / % & | == != < <= > >= and or not, over top, stack[N], "
    "depth, step, thread, mem[ADDRESS], registers and the program's own names."
)


class Help(Dialog[None]):
    BINDINGS: ClassVar = [Binding("escape,q,?,f1", "dismiss", "Close", id="help.close")]

    def __init__(self, groups: dict[str, list[Action]]) -> None:
        super().__init__()
        self._groups = groups

    def compose(self) -> ComposeResult:
        colours = palette(self)
        with VerticalScroll(classes="dialog") as frame:
            frame.border_title = "Keys and commands"
            frame.border_subtitle = "↑↓ scroll · Esc close"
            yield Static(Text(with_keys(_INTRODUCTION)))
            for title, actions in self._groups.items():
                table = Table.grid(padding=(0, 1), expand=True)
                table.add_column(width=15, style=colours.key)
                if has_usage := any(action.usage for action in actions):
                    table.add_column(ratio=2, style=colours.jump)
                table.add_column(ratio=5, style=colours.text)
                for action in actions:
                    cells = [action.key_names, *[action.usage] * has_usage, action.title]
                    table.add_row(*map(Text, cells))
                yield Static(title, classes="heading")
                yield Static(table)
            yield Static(Text(with_keys(_CELLS)))
            yield Static("Places and expressions", classes="heading")
            yield Static(Text(with_keys(_EXPRESSIONS)))
