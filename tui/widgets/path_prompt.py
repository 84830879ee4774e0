"""A dialog that asks for a path, with Tab completion."""

import os
from collections.abc import Callable, Collection
from itertools import takewhile
from typing import ClassVar

from rich.style import Style
from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Vertical
from textual.widgets import Input, Static

from ...languages.contract.source import ending_of
from ...themes import palette
from ..text import line
from .command_bar import VisibleField
from .dialogs import Dialog

_MOST_OFFERED = 40


def completions(typed: str, endings: Collection[str]) -> list[str]:
    """The folders, and files with those endings, that `typed` may go on to name."""
    start = os.path.basename(typed)
    folder = typed.removesuffix(start)
    try:
        with os.scandir(os.path.expanduser(folder) or ".") as entries:
            names = [
                one.name + os.sep * one.is_dir()
                for one in entries
                if one.name.startswith(start)
                and (start or not one.name.startswith("."))
                and (one.is_dir() or ending_of(one.name) in endings)
            ]
    except (OSError, ValueError):
        names = []
    if not names and " " in typed:  # The last of several paths.
        earlier, _, last = typed.rpartition(" ")
        return [f"{earlier} {one}" for one in completions(last, endings) if last]
    return [folder + name for name in sorted(names)]


def _all_alike(letters: tuple[str, ...]) -> bool:
    return len(set(letters)) == 1


class PathPrompt(Dialog[str]):
    """Stays open, and shows why, for as long as `objection` has one to what was typed."""

    DEFAULT_CSS = """
    PathPrompt { align: center middle; background: $background 70%; }
    PathPrompt Vertical.dialog { width: 72; max-width: 100%; height: auto; padding: 1 2 0 2; }
    PathPrompt Input { margin: 1 0; background: $panel; }
    PathPrompt #offers { height: 4; }
    """
    BINDINGS: ClassVar = [
        Binding("enter", "accept", "Accept", priority=True, id="path.accept"),
        Binding("tab", "complete", "Complete", priority=True, id="path.complete"),
        Binding("escape", "dismiss", "Cancel", priority=True, id="path.cancel"),
    ]

    def __init__(
        self,
        title: str,
        advice: str,
        start: str,
        endings: Collection[str],
        objection: Callable[[str], str],
    ) -> None:
        super().__init__()
        self._heading, self._advice = title, advice
        self._endings, self._objection = endings, objection
        self._field = Input(start, compact=True, select_on_focus=False, highlighter=VisibleField())
        self._field.cursor_blink = False
        self._below = Static(id="offers")
        self._offers: list[str] = []
        self._shown_for: str | None = None

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog") as frame:
            frame.border_title = self._heading
            frame.border_subtitle = "Tab complete · Enter accept · Esc cancel"
            yield Static(line((self._advice, palette(self).text)))
            yield self._field
            yield self._below

    def on_mount(self) -> None:
        self._offer()

    def on_input_changed(self) -> None:
        self._offer()

    def action_accept(self) -> None:
        self._offer()
        typed = self._field.value.strip()
        if objection := self._objection(typed) if typed else "type a file's name":
            self._below.update(line((objection.replace(": error: ", ": "), palette(self).error)))
        else:
            self.dismiss(typed)

    def action_complete(self) -> None:
        """As far as the offers agree, and then each in turn."""
        self._offer()
        typed, offers = self._field.value, self._offers
        if not offers:
            return
        completed = "".join(one[0] for one in takewhile(_all_alike, zip(*offers, strict=False)))
        if len(offers) > 1 and (typed in offers or completed == typed):
            at = offers.index(typed) + 1 if typed in offers else 0
            completed = self._shown_for = offers[at % len(offers)]
        self._field.value = completed
        self._field.cursor_position = len(completed)
        self._offer()
        self._show_offers()

    def _offer(self) -> None:
        if self._field.value != self._shown_for:
            self._shown_for = self._field.value
            self._offers = completions(self._shown_for, self._endings)
            self._show_offers()

    def _show_offers(self) -> None:
        colours, typed, offers = palette(self), self._field.value, self._offers
        first = max(0, offers.index(typed) - 5) if typed in offers else 0
        chosen = colours.primary + Style(reverse=True)
        self._below.update(
            Text("  ").join(
                line((_last_part(one), chosen if one == typed else colours.muted))
                for one in offers[first : first + _MOST_OFFERED]
            )
        )


def _last_part(path: str) -> str:
    return os.path.basename(path.rstrip(os.sep)) + os.sep * path.endswith(os.sep)
