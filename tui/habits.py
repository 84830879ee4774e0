"""What holds for every program: the user's settings, and the IDE's look as they left it."""

from collections.abc import Collection
from typing import NamedTuple

from ..debugger.recording.fields import Fields
from ..debugger.stored import parse_stored, write_stored
from ..debugger.user_folders import state_folder
from .settings import read_settings

_KIND, _VERSION = "look", 1


class Look(NamedTuple):
    """`layout` has the choice made in each part of the screen, such as a deck's tab."""

    theme: str
    layout: dict[str, str]


class Habits:
    """Unless it `remembers`, it has only the settings file. `warnings` wait to be shown."""

    def __init__(self, themes: Collection[str], *, remembers: bool) -> None:
        self.remembers = remembers
        self.settings = read_settings(themes)
        self.warnings = list(self.settings.problems)
        self._path = state_folder() / "look.json"
        self._said: set[str] = set()
        self._has_failed = False
        look, warning = (
            parse_stored(self._path, _KIND, _VERSION, _look) if remembers else (None, "")
        )
        self.warn(warning)
        self.look = look or Look("", {})
        self.theme = self.settings.theme or (self.look.theme if self.look.theme in themes else None)

    def keep(self, look: Look) -> None:
        if self.remembers and look != self.look:
            self.look = look
            self.warn_unsaved(write_stored(self._path, _KIND, _VERSION, look._asdict()))

    def warn(self, warning: str) -> None:
        if warning and warning not in self._said:
            self._said.add(warning)
            self.warnings.append(warning)

    def warn_unsaved(self, cause: str) -> None:
        """Only of the first failure: a full disk would otherwise answer every key."""
        if cause and not self._has_failed:
            self._has_failed = True
            self.warn(cause)


def _look(fields: Fields) -> Look:
    layout = fields.part("layout")
    return Look(fields.text("theme"), {part: layout.text(part) for part in layout.raw})
