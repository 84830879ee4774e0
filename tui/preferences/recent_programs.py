"""The programs that the IDE opened last."""

import os
from collections.abc import Sequence
from pathlib import Path

from ...debugger.recording.fields import Fields, checked
from ...debugger.user_folders import state_folder
from .stored import parse_stored, peek_stored, write_stored

_KIND, _VERSION = "recent", 1
_MOST_RECENT = 20


def recent_programs() -> list[tuple[str, ...]]:
    """The absolute paths of each one's files, latest first. Those that are gone are left out."""
    programs = peek_stored(_path(), _KIND, _VERSION, _programs)
    return [paths for paths in programs or () if paths and all(map(os.path.isfile, paths))]


def remember_program(paths: Sequence[str]) -> str:
    """Puts it first among the recent ones. Returns a message if the list was unusable."""
    programs, message = parse_stored(_path(), _KIND, _VERSION, _programs)
    latest = list(dict.fromkeys([tuple(paths), *(programs or ())]))[:_MOST_RECENT]
    if latest != programs:
        write_stored(_path(), _KIND, _VERSION, {"programs": [{"files": one} for one in latest]})
    return message


def _path() -> Path:
    return state_folder() / "recent.json"


def _programs(fields: Fields) -> list[tuple[str, ...]]:
    return [
        tuple(checked(path, str, "files") for path in program.items("files"))
        for program in fields.parts("programs")
    ]
