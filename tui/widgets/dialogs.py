"""Dialogs, and questions with a key for each answer."""

from typing import ClassVar, TypeVar

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.await_complete import AwaitComplete
from textual.binding import Binding
from textual.containers import Horizontal, Vertical
from textual.screen import ModalScreen
from textual.widgets import Button, Static

from ...languages.visible import visible

_Answer = TypeVar("_Answer")


class Dialog(ModalScreen[_Answer]):
    def dismiss(self, result: _Answer | None = None) -> AwaitComplete:
        """Only once, though keys that come in a burst may each ask for it. And only from
        the top, as Textual would close whichever screen is there."""
        if self.app.screen_stack[-1:] != [self]:  # pyright: ignore[reportUnknownMemberType]
            return AwaitComplete.nothing()
        return super().dismiss(result)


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
                    yield Button(f"{key} {label}", name=key, compact=True)
                if self._escape:
                    yield Button(f"Esc {self._escape}", compact=True)

    def on_button_pressed(self, event: Button.Pressed) -> None:
        """Not by an action, which after a double click would go to the screen underneath."""
        self.dismiss(event.button.name)

    def on_key(self, event: events.Key) -> None:
        if event.key in self._choices:
            event.stop()
            self.dismiss(event.key)
