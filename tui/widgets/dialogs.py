"""The help screen, and questions with a key for each answer."""

from typing import ClassVar, TypeVar

from rich.style import Style
from rich.table import Table
from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.await_complete import AwaitComplete
from textual.binding import Binding
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.screen import ModalScreen
from textual.widgets import Button, Static

from ...languages.visible import visible
from ...themes import palette
from ..preferences.keys import Action, with_keys

_INTRODUCTION = (
    "A small letter moves forwards, and its capital moves back. Click the gutter for a breakpoint, "
    "drag the timeline to travel, and click a tab, a call or a trace row. "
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

_Answer = TypeVar("_Answer")


class Dialog(ModalScreen[_Answer]):
    def dismiss(self, result: _Answer | None = None) -> AwaitComplete:
        """Only once, though keys that come in a burst may each ask for it."""
        if self not in self.app.screen_stack:  # pyright: ignore[reportUnknownMemberType]
            return AwaitComplete.nothing()
        return super().dismiss(result)


class Help(Dialog[None]):
    BINDINGS: ClassVar = [Binding("escape,q,?,f1", "dismiss", "Close", id="help.close")]

    def __init__(self, groups: dict[str, list[Action]]) -> None:
        super().__init__()
        self._groups = groups

    def compose(self) -> ComposeResult:
        colours, bold = palette(self), Style(bold=True)
        with VerticalScroll(classes="dialog") as frame:
            frame.border_title = "Keys and commands"
            frame.border_subtitle = "↑↓ scroll · Esc close"
            yield Static(Text(_INTRODUCTION))
            for title, actions in self._groups.items():
                table = Table.grid(padding=(0, 1), expand=True)
                table.add_column(width=15, style=colours.primary + bold)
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


class Question(Dialog[str]):
    """Answers with a key of `choices`, or with nothing on Esc. `escape` labels that button."""

    AUTO_FOCUS: ClassVar = "Button"
    BINDINGS: ClassVar = [Binding("escape", "dismiss", "Cancel", id="question.cancel")]

    def __init__(
        self, title: str, text: str, choices: dict[str, str], escape: str = "Cancel"
    ) -> None:
        super().__init__()
        self._heading, self._text, self._choices, self._escape = title, text, choices, escape

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog") as frame:
            frame.border_title = self._heading
            yield Static(Text(visible(self._text)))
            with Horizontal():
                for key, label in self._choices.items():
                    yield Button(f"{key} {label}", action=f"screen.dismiss({key!r})", compact=True)
                if self._escape:
                    yield Button(f"Esc {self._escape}", action="screen.dismiss", compact=True)

    def on_key(self, event: events.Key) -> None:
        if event.key in self._choices:
            event.stop()
            self.dismiss(event.key)
