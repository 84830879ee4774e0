"""What holds for every program: the user's settings, and the IDE's look as they left it."""

from collections.abc import Collection
from typing import NamedTuple

from ...debugger.recording.fields import Fields
from ...debugger.user_folders import state_folder
from .settings import read_settings
from .stored import parse_stored, write_stored

_KIND, _VERSION = "look", 1


class UiState(NamedTuple):
    """`layout` has the choice made in each part of the screen, such as a group's tab."""

    theme: str
    layout: dict[str, str]


class Preferences:
    """Unless it `remembers`, it has only the settings file. `warnings` wait to be shown."""

    def __init__(self, themes: Collection[str], *, remembers: bool) -> None:
        self.remembers = remembers
        self.settings = read_settings(themes)
        self.warnings = list(self.settings.problems)
        self._path = state_folder() / "look.json"
        self._said: set[str] = set()
        self._has_failed = False
        ui_state, warning = (
            parse_stored(self._path, _KIND, _VERSION, _ui_state) if remembers else (None, "")
        )
        self.warn(warning)
        self.ui_state = ui_state or UiState("", {})
        self.theme = self.settings.theme or (
            self.ui_state.theme if self.ui_state.theme in themes else None
        )

    def keep(self, ui_state: UiState) -> None:
        if self.remembers and ui_state != self.ui_state:
            self.ui_state = ui_state
            self.warn_unsaved(write_stored(self._path, _KIND, _VERSION, ui_state._asdict()))

    def warn(self, warning: str) -> None:
        if warning and warning not in self._said:
            self._said.add(warning)
            self.warnings.append(warning)

    def warn_unsaved(self, cause: str) -> None:
        """Only of the first failure: a full disk would otherwise answer every key."""
        if cause and not self._has_failed:
            self._has_failed = True
            self.warn(cause)


def _ui_state(fields: Fields) -> UiState:
    layout = fields.part("layout")
    return UiState(fields.text("theme"), {part: layout.text(part) for part in layout.raw})
