"""Sees that nothing typed is lost: to quitting, to opening a file, to a reload or to a crash."""

import os
from typing import TYPE_CHECKING

from ..languages import Span
from .actions import with_keys
from .dialogs import Question
from .driver import Note
from .edit_actions import EditActions, Then
from .files.disk import disk_state

if TYPE_CHECKING:
    from .files.recovery import Recovered, Recovery

_WATCH_SECONDS = 0.5


def _listed(names: list[str]) -> str:
    return ", ".join(map(os.path.basename, names))


class FileActions(EditActions):
    _recovery: "Recovery | None" = None
    _offering = False

    def on_mount(self) -> None:
        self.driver.may_reload = self._may_reload
        self.call_after_refresh(self._offer_recovered)
        self.set_interval(_WATCH_SECONDS, self.watch_over_files)

    def on_unmount(self) -> None:
        self._keep_edits()  # Also after an internal error.

    def action_new_file(self) -> None:
        from .file_prompts import ask_new_file

        ask_new_file(self._ide)

    def action_open_file(self) -> None:
        from .file_prompts import ask_open

        ask_open(self._ide)

    # Before the buffers are given up.

    def leave(self) -> None:
        self.once_saved("quit", self._ide.exit)

    def once_saved(self, doing: str, then: Then) -> None:
        """Calls `then` once the user has saved or discarded any edits, and not if they stay."""
        edits = self.source.edits
        homeless = [
            one.name
            for one, old in zip(self.source.edited_sources(), self.driver.sources, strict=True)
            if one.path is None
            and (one is not old or one.text in self._loaded)
            and one.text not in self._exported
        ]
        unsaved = [
            one.name
            for one in self.driver.sources
            if one.path and one.data is None and (one in edits or disk_state(one) == "deleted")
        ]

        def answered(key: str | None) -> None:
            if key == "d":
                self._discard_edits()
                then()
            elif key == "s" and homeless:
                self._ask_save_as(homeless[0], lambda: self.once_saved(doing, then))
            elif key == "s":
                self._save(then)

        if not (homeless or unsaved):
            answered("d")
        elif not isinstance(self._ide.screen, Question):
            text = f"Your text of {_listed(homeless + unsaved)} is not saved."
            choices = {"s": f"Save and {doing}", "d": "Discard"}
            self._ide.push_screen(Question(doing.capitalize(), text, choices), answered)

    def _may_reload(self) -> bool:
        if not any(one.path for one in self.source.edits):
            return True
        self.once_saved("reload", lambda: self.driver.submit("reload"))
        return False

    def _discard_edits(self) -> None:
        for source in self.source.edits:
            self.source.revert(source.name)
        self._keep_edits()

    # In the background.

    def watch_over_files(self) -> None:
        self._keep_edits()
        for source, state in self._disk.news(self.driver.sources):
            if state == "deleted":
                news = "is gone from the disk" + "; {save} writes it again" * (source.data is None)
            elif source in self.source.edits:
                news = "changed on disk; {save} asks which text to keep"
            else:
                news = "changed on disk; {save} loads it"
            text = f"{_listed([source.name])} {with_keys(news)}"
            self.driver.say(Note("warning", text, urgent=True))

    def _keep_edits(self) -> None:
        if self._recovery and not self._offering:
            self._recovery.keep(self.source.edits)

    def _offer_recovered(self) -> None:
        from .files.recovery import Recovery

        self._recovery = Recovery(lambda text: self.driver.say(Note("warning", text, urgent=True)))
        editable = (one for one in self.driver.sources if one.name in self.source.files)
        found = [*filter(None, map(self._recovery.find, editable))]
        if not found:
            return
        self._offering = True
        text = f"stackdbg stopped with unsaved edits to {_listed([one.name for one in found])}."
        if outdated := [one.name for one in found if one.outdated]:
            text += f" Since then, {_listed(outdated)} has changed on disk."
        question = Question("Recover", text, {"r": "Restore them", "d": "Discard"}, escape="")
        self._ide.push_screen(question, lambda key: self._restore([] if key == "d" else found))

    def _restore(self, found: "list[Recovered]") -> None:
        self._offering = False
        for one in found:
            self.source.put(one.name, one.text)
        if found:
            self.source.edit()
            self.source.reveal(Span(found[0].name, found[0].line, 1))
            self.source.view.editing = True
            text = with_keys("restored your edits; {save} saves them")
            self.driver.say(Note("note", text, urgent=True))
        self._keep_edits()
