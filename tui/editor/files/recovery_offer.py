"""Asks what to do with the edits that dead windows left, one window at a time."""

import os
import time
from collections.abc import Callable, Sequence

from textual.app import App

from ....languages.phrases import cut
from ...widgets.dialogs import Question
from .recovery import Recovered, Recovery

_LONGEST_EXCERPT = 40


class RecoveryOffer:
    """`restore` is given a window's edits, and the number of other texts of the same files that
    have to wait for the next opening, since a buffer holds only one."""

    def __init__(
        self,
        app: App[None],
        recovery: Recovery,
        windows: list[list[Recovered]],
        restore: Callable[[Sequence[Recovered], int], None],
    ) -> None:
        self._app, self._recovery, self._windows, self._restore = app, recovery, windows, restore
        self._at = 0

    def ask(self) -> None:
        if not self._windows:
            self._recovery.leave_the_rest()
            return
        self._at %= len(self._windows)
        title, choices = "Recover", {"r": "Restore them", "d": "Discard"}
        if len(self._windows) > 1:
            title += f" · {self._at + 1} of {len(self._windows)}"
            choices["n"] = "Next"
        question = Question(title, _described(self._windows[self._at]), choices, escape="")
        self._app.push_screen(question, self._answered)

    def _answered(self, key: str | None) -> None:
        if key == "n":
            self._at += 1
        elif key == "d":
            for one in self._windows.pop(self._at):
                self._recovery.discard(one)
        else:
            chosen = self._windows.pop(self._at)
            for one in chosen:
                self._recovery.adopt(one)
            filled = {one.source for one in chosen}
            others = self._windows
            self._windows = [
                edits for edits in others if all(it.source not in filled for it in edits)
            ]
            self._restore(chosen, len(others) - len(self._windows))
        self.ask()


def _described(edits: Sequence[Recovered]) -> str:
    def names(some: Sequence[Recovered]) -> str:
        return ", ".join(os.path.basename(one.source.name) for one in some)

    first = edits[0]
    text = f"stackdbg stopped with unsaved edits to {names(edits)}."
    if outdated := [one for one in edits if one.outdated]:
        text += f" Since then, {names(outdated)} has changed on disk."
    when = time.strftime("%d %b %H:%M", time.localtime(first.written_at))
    excerpt = cut(first.text.split("\n")[first.line - 1].strip(), _LONGEST_EXCERPT)
    return f"{text}\n\n{when}, line {first.line}: {excerpt}"
