"""Notices that another program has changed or deleted a file."""

import os
from collections.abc import Sequence
from difflib import get_close_matches
from typing import Literal

from ....languages.contract.source import Source, SourceError, ending_of, reread
from ....languages.registry import installed

DiskState = Literal["", "changed", "deleted"]
_Stamp = tuple[int, int, int] | None


def disk_state(source: Source) -> DiskState:
    """How the file differs from `source`, going by what it holds."""
    if source.path is None or (source.is_new and not os.path.lexists(source.path)):
        return ""
    if not os.path.isfile(source.path):
        # A pipe or a device is not read again.
        return "" if os.path.exists(source.path) and not os.path.isdir(source.path) else "deleted"
    try:
        fresh = reread(source)
    except SourceError:
        return "changed"
    return "" if (fresh.text, fresh.data) == (source.text, source.data) else "changed"


def similar_file(path: str) -> str | None:
    """The name of a program beside `path` that it may be a slip for."""
    endings = {ending for language in installed().values() for ending in language.endings}
    folder, name = os.path.split(path)
    try:
        names = [one for one in os.listdir(folder) if ending_of(one) in endings]
    except OSError:
        return None
    # Only the stems are compared, or a shared ending would make any two short names alike.
    names.sort(key=lambda one: (ending_of(one) == ending_of(name), one))
    by_stem = {os.path.splitext(one)[0].lower(): one for one in names}
    close = get_close_matches(os.path.splitext(name)[0].lower(), by_stem, n=1, cutoff=0.7)
    return by_stem[close[0]] if close else None


def stamp_of(path: str | None) -> _Stamp:
    """It changes when the file does, and is None if there is none."""
    try:
        status = os.stat(path or "")
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino


class DiskWatch:
    """Reads a file only when its time or size has changed."""

    def __init__(self) -> None:
        self._seen: dict[str, tuple[Source, _Stamp, DiskState]] = {}

    def news(self, sources: Sequence[Source]) -> list[tuple[Source, DiskState]]:
        """The files that have come to differ since the last call."""
        found: list[tuple[Source, DiskState]] = []
        for source in sources:
            stamp, seen = stamp_of(source.path), self._seen.get(source.name)
            if seen and seen[:2] == (source, stamp):
                continue
            state = disk_state(source)
            self._seen[source.name] = source, stamp, state
            if state and not (seen and seen[0] is source and seen[2] == state):
                found.append((source, state))
        return found
