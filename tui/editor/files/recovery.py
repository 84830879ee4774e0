"""Copies of unsaved buffers, kept in the user's folders in case stackdbg dies.

Each window has copies of its own, and holds a lock on them while it lives. So a copy that can be
locked is one that a dead window left.
"""

import hashlib
import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ....debugger.recording.fields import Fields
from ....debugger.user_folders import state_folder
from ....languages.contract.source import Source
from ...preferences.stored import parse_stored, write_stored
from .lock import Lock

_KIND, _VERSION = "recovery", 1


class _Copy:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.lock = Lock(path.with_suffix(".lock"))
        self.text: str | None = None

    def delete(self) -> None:
        with suppress(OSError):
            self.path.unlink()
        self.lock.release()


class Recovered(NamedTuple):
    """`line` is the first that was edited. `outdated` says that the file has changed since."""

    source: Source
    text: str
    line: int
    outdated: bool
    written_at: float
    copy: _Copy


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="surrogatepass")).hexdigest()


def recovery_path(path: str) -> Path:
    """What the copies of a file are named after. Each window adds a dash and a name of its own."""
    return _path_for(os.path.realpath(path))


def _path_for(identity: str) -> Path:
    return state_folder() / "recovery" / f"{_digest(identity)[:24]}.json"


def _shared_path(source: Source) -> Path:
    """A source with no file, as in a recording, is known by its name and text."""
    return recovery_path(source.path) if source.path else _path_for(f"{source.name}\0{source.text}")


def _parse(fields: Fields) -> tuple[str, str]:
    return fields.text("text"), fields.text("based_on")


class Recovery:
    """One window's copies, and those of dead windows that it has found."""

    def __init__(self, warn: Callable[[str], None]) -> None:
        self._warn = warn
        self._window = os.urandom(6).hex()
        self._own: dict[Path, _Copy] = {}
        self._found: list[_Copy] = []
        self._failed = False

    def find(self, sources: Iterable[Source]) -> list[list[Recovered]]:
        """The unsaved edits of each dead window, latest first. No other window finds them too."""
        by_window: dict[str, list[Recovered]] = {}
        for source in sources:
            shared = _shared_path(source)
            with suppress(OSError):
                for path in list(shared.parent.glob(f"{shared.stem}*.json")):
                    if found := self._read(_Copy(path), source):
                        by_window.setdefault(path.stem.removeprefix(shared.stem), []).append(found)
        return sorted(by_window.values(), key=lambda found: -found[0].written_at)

    def _read(self, copy: _Copy, source: Source) -> Recovered | None:
        written_at = 0.0
        with suppress(OSError):
            written_at = copy.path.stat().st_mtime
        if not copy.lock.take():
            return None
        data, message = parse_stored(copy.path, _KIND, _VERSION, _parse)
        if message:
            self._warn(message)
        if data is None:
            copy.lock.release()
            return None
        text, based_on = data
        if text == source.text:
            copy.delete()
            return None
        copy.text = text
        self._found.append(copy)
        pairs = enumerate(zip(text.split("\n"), source.lines, strict=False), 1)
        line = next((number for number, (new, old) in pairs if new != old), text.count("\n") + 1)
        return Recovered(source, text, line, based_on != _digest(source.text), written_at, copy)

    def adopt(self, found: Recovered) -> None:
        """For text that is back in its buffer: the copy becomes this window's own."""
        if replaced := self._own.get(shared := _shared_path(found.source)):
            replaced.delete()
        self._found.remove(found.copy)
        self._own[shared] = found.copy

    def discard(self, found: Recovered) -> None:
        self._found.remove(found.copy)
        found.copy.delete()

    def leave_the_rest(self) -> None:
        """What was found, but neither adopted nor discarded, is left for the next window."""
        while self._found:
            self._found.pop().lock.release()

    def close(self) -> None:
        """Leaves this window's copies too."""
        self.leave_the_rest()
        while self._own:
            self._own.popitem()[1].lock.release()

    def keep(self, edits: Mapping[Source, str]) -> None:
        """Leaves this window with copies of just these buffers."""
        sources = {_shared_path(source): source for source in edits}
        for shared, source in sources.items():
            if shared not in self._own:
                self._own[shared] = _Copy(shared.with_stem(f"{shared.stem}-{self._window}"))
            copy = self._own[shared]
            if copy.text != edits[source] or not os.path.exists(copy.path):
                self._write(copy, source, edits[source])
        for shared in self._own.keys() - sources.keys():
            self._own.pop(shared).delete()

    def _write(self, copy: _Copy, source: Source, text: str) -> None:
        copy.lock.take()
        data = {"path": source.path or source.name, "based_on": _digest(source.text), "text": text}
        if not (error := write_stored(copy.path, _KIND, _VERSION, data)):
            copy.text = text
        elif not self._failed:
            self._failed = True
            self._warn(f"unsaved edits would not survive a crash: {error}")
