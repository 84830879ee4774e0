"""Copies of unsaved buffers, kept in the user's folders in case stackdbg dies."""

import hashlib
import os
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ...debugger.recording.fields import Fields
from ...debugger.stored import parse_stored, write_stored
from ...debugger.user_folders import state_folder
from ...languages.source import Source

_KIND, _VERSION = "recovery", 1


class Recovered(NamedTuple):
    """`line` is the first that was edited. `outdated` says that the file has changed since."""

    name: str
    text: str
    line: int
    outdated: bool


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="surrogatepass")).hexdigest()


def recovery_path(path: str) -> Path:
    return state_folder() / "recovery" / f"{_digest(os.path.realpath(path))[:24]}.json"


def _parse(fields: Fields) -> tuple[str, str]:
    return fields.text("text"), fields.text("based_on")


class Recovery:
    """Removes only the copies that it wrote or found: others may be another window's."""

    def __init__(self, warn: Callable[[str], None]) -> None:
        self._warn = warn
        self._kept: dict[str, str] = {}
        self._failed = False

    def find(self, source: Source) -> Recovered | None:
        """The edits to `source` that were never saved."""
        if source.path is None:
            return None
        data, message = parse_stored(recovery_path(source.path), _KIND, _VERSION, _parse)
        if message:
            self._warn(message)
        if data is None:
            return None
        text, based_on = data
        self._kept[source.path] = text
        if text == source.text:
            return None
        pairs = enumerate(zip(text.split("\n"), source.lines, strict=False), 1)
        line = next((number for number, (new, old) in pairs if new != old), text.count("\n") + 1)
        return Recovered(source.name, text, line, outdated=based_on != _digest(source.text))

    def keep(self, edits: Mapping[Source, str]) -> None:
        """Leaves copies of just these buffers."""
        for path in self._kept.keys() - {source.path for source in edits}:
            del self._kept[path]
            with suppress(OSError):
                recovery_path(path).unlink()
        for source, text in edits.items():
            if source.path and self._kept.get(source.path) != text:
                self._kept[source.path] = text
                self._write(source.path, _digest(source.text), text)

    def _write(self, path: str, based_on: str, text: str) -> None:
        data = {"path": path, "based_on": based_on, "text": text}
        if error := write_stored(recovery_path(path), _KIND, _VERSION, data):
            if not self._failed:
                self._warn(f"unsaved edits would not survive a crash: {error}")
            self._failed = True
