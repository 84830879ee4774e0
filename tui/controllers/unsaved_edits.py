"""Sees that nothing typed is lost: to quitting, to opening a file, to a reload or to a crash."""

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...languages import Source, Span
from ...languages.phrases import counted
from ..editor.files.disk import disk_state, similar_file
from ..preferences.keys import key_of, with_keys
from ..widgets.dialogs import Question
from .controller import Controller, Parts
from .saving import SaveController, Then

if TYPE_CHECKING:
    from ..editor.files.recovery import Recovered, Recovery

_WATCH_SECONDS = 0.5


def _listed(names: list[str]) -> str:
    return ", ".join(map(os.path.basename, names))


class UnsavedEditsController(Controller):
    def __init__(self, parts: Parts, saving: SaveController) -> None:
        super().__init__(parts)
        self._saving, saving.keep_edits = saving, self._keep_edits
        self._recovery: Recovery | None = None
        self._opened_without_file: dict[str, Source] = {}
        self.driver.may_reload = self._may_reload
        self.driver.on_quit = lambda: self.once_saved("quit", self.app.exit)

    def open(self) -> None:
        self.screen.set_interval(_WATCH_SECONDS, self.watch_over_files)

    def after_first_frame(self) -> None:
        self._announce_new_files()
        self._offer_recovered()

    def close(self) -> None:
        self._keep_edits()
        if self._recovery:
            self._recovery.close()
            self._recovery = None

    def action_picker(self) -> None:
        self.once_saved("leave", self.app.open_picker)

    def action_new_file(self) -> None:
        from .opening import ask_new_file

        ask_new_file(self.app)

    def action_open_file(self) -> None:
        from .opening import ask_open

        ask_open(self.app)

    # Before the buffers are given up.

    def once_saved(self, doing: str, then: Then) -> None:
        """Calls `then` once the user has saved or discarded any edits, and not if they stay."""
        edits = self.source.edits
        homeless = [one.name for one in self._homeless()]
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
                self._saving.ask_save_as(homeless[0], lambda: self.once_saved(doing, then))
            elif key == "s":
                self._saving.save(then)

        if not (homeless or unsaved):
            answered("d")
        elif not isinstance(self.app.screen, Question):
            text = f"Your text of {_listed(homeless + unsaved)} is not saved."
            choices = {"s": f"Save and {doing}", "d": "Discard"}
            self.app.push_screen(Question(doing.capitalize(), text, choices), answered)

    def _homeless(self) -> list[Source]:
        """The edited sources that have no file, and have not been saved as one."""
        return [
            one
            for one, old in zip(self.source.edited_sources(), self.driver.sources, strict=True)
            if one.path is None
            and (one is not old or one.text in self._saving.loaded)
            and one.text not in self._saving.exported
        ]

    def _may_reload(self) -> bool:
        if not any(one.path for one in self.source.edits):
            return True
        self.once_saved("reload", lambda: self.driver.submit("reload"))
        return False

    def _discard_edits(self) -> None:
        for source in self.source.edits:
            self.source.revert(source.name)
        self._saving.loaded.clear()
        self._keep_edits()

    # In the background.

    def watch_over_files(self) -> None:
        self._keep_edits()
        for source, state in self._saving.disk.news(self.driver.sources):
            if state == "deleted":
                news = "is gone from the disk" + "; {save} writes it again" * (source.data is None)
            elif source in self.source.edits:
                news = "changed on disk; {save} asks which text to keep"
            else:
                news = "changed on disk; {save} loads it"
            text = f"{_listed([source.name])} {with_keys(news)}"
            self.driver.say("warning", text, urgent=True)

    def _keep_edits(self) -> None:
        if not self._recovery:
            return
        edits = {one: text for one, text in self.source.edits.items() if one.path}
        for one in self._homeless():
            if opened := self._opened_without_file.get(one.name):
                edits[opened] = one.text
        self._recovery.keep(edits)

    def _offer_recovered(self) -> None:
        from ..editor.files.recovery import Recovery

        self._recovery = Recovery(lambda text: self.driver.say("warning", text, urgent=True))
        editable = [one for one in self.driver.sources if one.name in self.source.files]
        if self.app.preferences:  # Not when a recording is being exported.
            self._opened_without_file = {one.name: one for one in editable if not one.path}
        sources = [*(one for one in editable if one.path), *self._opened_without_file.values()]
        if windows := self._recovery.find(sources):
            from ..editor.files.recovery_offer import RecoveryOffer

            RecoveryOffer(self.app, self._recovery, windows, self._restore).ask()

    def _restore(self, found: "Sequence[Recovered]", others: int) -> None:
        self.driver.interrupt()
        for one in found:
            self.source.put(one.source.name, one.text)
        self._edit_at(Span(found[0].source.name, found[0].line, 1))
        text = with_keys("restored your edits; {save} saves them")
        if others:
            text += f"\nOpen the file again for {counted(others, 'more unsaved text')}."
        self.driver.say("note", text, urgent=True)

    def _edit_at(self, span: Span) -> None:
        self.source.edit()
        self.source.reveal(span)
        self.source.view.editing = True

    def _announce_new_files(self) -> None:
        new = [one for one in self.driver.sources if one.is_new]
        if new:
            self._edit_at(Span(new[0].name, 1, 1))
        for one in new:
            text = f"{_listed([one.name])} is a new file; {key_of('save')} creates it"
            if similar := similar_file(str(one.path)):
                text += f"\nDid you mean {similar}? {key_of('open-file')} opens another file."
            self.driver.say("note", text, urgent=True)
