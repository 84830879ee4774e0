"""The bottom line, for a command or for code, with completion and history."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import ClassVar

from rich.highlighter import Highlighter
from rich.style import Style
from rich.text import Text
from textual import events
from textual.binding import Binding
from textual.containers import Horizontal
from textual.dom import DOMNode
from textual.widgets import Input, Static

from ...debugger import CommandError, commands
from ...debugger.commands.completion import Completion, complete
from ...languages.visible import visible
from ...themes import Palette, palette
from ..driver import Driver
from ..text import line

_MOST_OFFERED = 40
LINE_BREAK = "↵"
"""Stands for the end of a line, in a field that has only one."""


class VisibleField(Highlighter):
    """Completion puts the program's names in the field, and they may hold terminal codes."""

    def highlight(self, text: Text) -> None:
        text.plain = visible(text.plain)


class Dialect:
    """What the bar is taking: commands, unless a subclass says otherwise."""

    prompt = ":"
    has_lines = False

    def __init__(self, driver: Driver) -> None:
        self.driver = driver
        self.history: list[str] = []

    def command(self, text: str) -> str:
        return text

    def goes_on(self, text: str) -> bool:
        """Whether Enter is to begin another line."""
        return False

    def offers(self, text: str) -> Sequence[Completion]:
        return complete(self.driver.session, text) if self.driver.session else []

    def colour(self, text: Text, colours: Palette) -> None:
        pass

    def advice(self, text: str, offers: Sequence[Completion], colours: Palette) -> Text | None:
        """With none, the offers are listed."""
        if len(offers) == 1 and (offers[0].start or " " not in text):
            only = offers[0]
            return line((only.text, colours.primary), (f"  {only.description}", colours.muted))
        if offers and not text.endswith(" "):
            return None
        try:
            command = commands.named(text.strip().partition(" ")[0])
        except CommandError:
            return line()
        return line((command.arguments, colours.jump), (f"  {command.summary}", colours.muted))


class _Colouring(VisibleField):
    def __init__(self, bar: "CommandBar") -> None:
        self._bar = bar

    def highlight(self, text: Text) -> None:
        super().highlight(text)
        self._bar.dialect.colour(text, palette(self._bar))


class _Field(Input):
    def on_paste(self, event: events.Paste) -> None:
        """Textual's own keeps only the first line."""
        if self.query_ancestor(CommandBar).dialect.has_lines:
            event.text = LINE_BREAK.join(event.text.splitlines()).replace("\t", " ")


class CommandBar(Horizontal):
    """Shown only while it has the focus. `on_close` must move the focus away."""

    BINDINGS: ClassVar = [
        Binding("enter", "submit", "Run", priority=True, id="command-bar.run"),
        Binding("tab", "complete(1)", "Complete", priority=True, id="command-bar.complete"),
        Binding("shift+tab", "complete(-1)", priority=True, id="command-bar.complete-back"),
        Binding("up", "recall(-1)", "Earlier", priority=True, id="command-bar.earlier"),
        Binding("down", "recall(1)", "Later", priority=True, id="command-bar.later"),
    ]

    def __init__(self, driver: Driver) -> None:
        super().__init__()
        self.dialect = self._commands = Dialect(driver)
        self.on_line: Callable[[str], None] = lambda _: None
        self.on_close: Callable[[], None] = lambda: None
        self.opened_from: DOMNode | None = None
        self._question = "", ""
        self._recalled = 0
        self._draft = ""
        self._offers: Sequence[Completion] = []
        self._chosen: int | None = None
        self._offered_for: str | None = None

    @cached_property
    def _field(self) -> Input:
        """It is built on first use, since many a session needs none."""
        field = _Field(compact=True, select_on_focus=False, highlighter=_Colouring(self))
        field.cursor_blink = False
        self.mount(Static(id="prompt"), field, Static(id="advice"))
        return field

    @property
    def is_open(self) -> bool:
        return bool(self.screen.focused and self.screen.focused.parent is self)

    def open(self, text: str = "", dialect: Dialect | None = None) -> None:
        self.dialect, self._question = dialect or self._commands, ("", "")
        self._recalled, self._offered_for = len(self.dialect.history), None
        self.opened_from = self.screen.focused and self.screen.focused.parent
        self._field.can_focus = True
        self.query_one("#prompt", Static).update(self.dialect.prompt)
        self.screen.add_class("-commanding")
        self.screen.set_focus(self._field)
        self._put(text)
        self._offer()

    def ask(self, before: str, after: str, question: str) -> None:
        """Opens on a command with a gap to fill in, and the cursor there."""
        self.open(before + after)
        self._field.cursor_position, self._question = len(before), (before, question)
        self._offer()

    def on_descendant_blur(self) -> None:
        if not self.is_open and self.app.app_focus:  # pyright: ignore[reportUnknownMemberType]
            self._field.can_focus = False
            self.screen.remove_class("-commanding")

    def on_input_changed(self) -> None:
        self._offer()

    def action_submit(self) -> None:
        text, dialect = self._field.value.strip(), self.dialect
        if dialect.goes_on(text):
            self._put(text + LINE_BREAK)
            return
        self.on_close()
        if text := text.strip(f" {LINE_BREAK}"):
            dialect.history = [*(old for old in dialect.history if old != text), text]
            self.on_line(dialect.command(text))

    def action_complete(self, direction: int) -> None:
        self._offer()
        if not self._offers:
            return
        first = 0 if direction > 0 else -1
        self._chosen = first if self._chosen is None else self._chosen + direction
        self._chosen %= len(self._offers)
        start, text, _ = self._offers[self._chosen]
        completed = self._field.value[:start] + text
        if len(self._offers) > 1:
            self._offered_for = completed  # The same offers stay, for the next Tab.
        elif not text.endswith("["):
            completed += " "
        self._put(completed)
        self._offer()

    def action_recall(self, direction: int) -> None:
        history = self.dialect.history
        if self._recalled == len(history):
            self._draft = self._field.value
        self._recalled = max(0, min(self._recalled + direction, len(history)))
        self._put([*history, self._draft][self._recalled])

    def _put(self, text: str) -> None:
        self._field.value = text
        self._field.cursor_position = len(text)

    def _offer(self) -> None:
        text = self._field.value
        if text != self._offered_for:
            self._offered_for, self._chosen = text, None
            self._offers = self.dialect.offers(text)[:_MOST_OFFERED]
        self.query_one("#advice", Static).update(self._advise(text))

    def _advise(self, text: str) -> Text:
        colours, offers, (before, question) = palette(self), self._offers, self._question
        if question and text.startswith(before):
            return line((question, colours.muted))
        is_choosing = self._chosen is not None and len(offers) > 1
        if not is_choosing and (advice := self.dialect.advice(text, offers, colours)) is not None:
            return advice
        chosen = colours.primary + Style(reverse=True)
        return Text("  ").join(
            line((offer.text, chosen if index == self._chosen else colours.muted))
            for index, offer in enumerate(offers)
            if index >= (self._chosen or 0) - 2
        )
