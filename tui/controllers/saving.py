"""Saving the source, and loading what was saved."""

import os
from collections.abc import Callable

from ...debugger.saving import save
from ...languages.contract.source import Source, SourceError, reread
from ..editor.files.disk import DiskWatch, disk_state
from ..preferences.keys import with_keys
from ..widgets.dialogs import Question
from .controller import Controller, Parts

Then = Callable[[], object]


class SaveController(Controller):
    """Of edited texts with no file of their own, as in a recording, it knows those that have been
    `loaded` into the run, and those `exported` to a file."""

    def __init__(self, parts: Parts) -> None:
        super().__init__(parts)
        self.disk = DiskWatch()
        self.loaded: set[str] = set()
        self.exported: set[str] = set()
        self.keep_edits: Callable[[], None] = lambda: None

    def action_save(self) -> None:
        self.save(self._stop_editing_if_loaded)

    def _stop_editing_if_loaded(self) -> None:
        if not self.driver.errors:
            self.source.view.editing = False
        self.frames.now()

    def save(self, then: Then, overwrite: frozenset[str] = frozenset()) -> None:
        self.keep_edits()  # A crash in the midst of the save then costs nothing.
        self._save(then, overwrite)
        self.keep_edits()

    def _save(self, then: Then, overwrite: frozenset[str]) -> None:
        """Writes the edited files, reads those that others have changed, and loads them all.
        A file that is both is asked about, unless it is named in `overwrite`."""
        known, sources = self.driver.sources, self.source.edited_sources()
        self.disk.news(known)  # Told later, it would cover what this save has to say.
        states = [disk_state(one) for one in known]
        for source, old, state in zip(sources, known, states, strict=True):
            if source is not old and state == "changed" and old.name not in overwrite:
                self._ask_whose_text(old.name, then, overwrite)
                return
        done = list(known)
        try:
            for index, (source, old, state) in enumerate(zip(sources, known, states, strict=True)):
                is_missing = state == "deleted" or (old.is_new and not state)
                if source is not old or (is_missing and old.data is None):
                    done[index] = save(source)
                    self.driver.say("note", _saved_note(old))
                    if old.path is None:
                        self.loaded.add(source.text)
                elif state == "changed":
                    done[index] = reread(old)
                    self.driver.say("note", f"read {old.name} again")
        except SourceError as error:
            advice = with_keys("Your edits are still here; {save-as} saves them as another file.")
            self.driver.refuse(f"{error}\n{advice}")
            if done != list(known):
                self.driver.load(done)
            return
        self.driver.load(done)
        self.frames.now()
        then()

    def _ask_whose_text(self, name: str, then: Then, overwrite: frozenset[str]) -> None:
        def answered(key: str | None) -> None:
            if key == "t":
                self.source.revert(name)
            if key in ("o", "t"):
                self.save(then, overwrite | {name})
            elif key == "a":
                self.ask_save_as(name, self._stop_editing_if_loaded)

        text = f"{os.path.basename(name)} has changed on disk, and you have edited it here too."
        choices = {"o": "Overwrite", "t": "Take the disk's", "a": "Save as"}
        self.app.push_screen(Question("Save", text, choices), answered)

    def action_save_as(self) -> None:
        self.frames.catch_up()
        if name := self.source.own_file:
            self.ask_save_as(name, self._stop_editing_if_loaded)
        else:
            self.driver.refuse("this program has no source to save")

    def ask_save_as(self, name: str, then: Then) -> None:
        from .opening import ask_save_as

        driver = self.driver
        ask_save_as(self.app, name, driver.sources, lambda path: self._save_as(name, path, then))

    def _save_as(self, name: str, path: str, then: Then) -> None:
        old = next(one for one in self.source.edited_sources() if one.name == name)
        new = Source(path, old.text, path=os.path.abspath(path), form=old.form)
        try:
            new.encode()
        except SourceError:
            new.form = old.form._replace(encoding="utf-8", byte_order_mark=b"")
        try:
            new = save(new)
        except SourceError as error:
            self.driver.refuse(f"{error}\nYour edits are still here.")
            return
        recoded = new.form.encoding != old.form.encoding
        self.driver.say("note", f"saved {path}" + " as UTF-8" * recoded, urgent=True)
        if old.path is None:  # A recording goes on playing its own copy.
            self.exported.add(old.text)
        else:
            self.driver.load([new if one.name == name else one for one in self.driver.sources])
            self.source.rename(name, path)
        self.frames.now()
        then()


def _saved_note(source: Source) -> str:
    if source.path is None:
        return f"loaded {source.name}"
    elsewhere = source.path != os.path.abspath(source.name)  # As the copy of an example is.
    return f"saved {source.name}" + f" in {os.path.dirname(source.path)}" * elsewhere
