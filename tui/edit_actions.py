"""Editing the source, saving it, and leaving without losing it."""

from ..debugger.saving import save
from ..languages.source import SourceError
from .dialogs import Leaving, UnsavedEdits
from .driver import Note
from .stage import Stage


class EditActions(Stage):
    def action_edit(self) -> None:
        self.driver.interrupt()
        self.catch_up()
        self._put_answer_away()
        self.source.edit()
        self._paint_soon()

    def action_escape(self) -> None:
        if not self._bar.is_open:
            self.driver.interrupt()
            self._put_answer_away()
        self.source.view.editing = False
        self._focus_source()
        self._paint_soon()

    def action_save(self) -> None:
        if self._save() and not self.driver.errors:
            self.source.view.editing = False
        self._paint()

    def _save(self) -> bool:
        sources = self.source.edited_sources()
        try:
            for source, old in zip(sources, self.driver.sources, strict=True):
                if source is not old:
                    save(source)
                    self.driver.say(Note("note", f"{'saved' if old.path else 'loaded'} {old.name}"))
        except SourceError as error:
            self.driver.say(Note("error", f"{error}\nYour edits are still here.", urgent=True))
            return False
        self.driver.load(sources)
        return True

    def leave(self) -> None:
        app = self.app  # pyright: ignore[reportUnknownMemberType, reportUnknownVariableType]

        def answered(choice: Leaving | None) -> None:
            if choice == "discard" or (choice == "save" and self._save()):
                app.exit()  # pyright: ignore[reportUnknownMemberType]

        if not self.source.modified:
            answered("discard")
        elif not isinstance(app.screen, UnsavedEdits):
            app.push_screen(UnsavedEdits(), answered)
