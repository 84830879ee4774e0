"""Notices that another program has changed or deleted a file."""

import os
from collections.abc import Sequence
from typing import Literal

from ...languages.source import Source, SourceError, reread

DiskState = Literal["", "changed", "deleted"]
_Stamp = tuple[int, int, int] | None


def disk_state(source: Source) -> DiskState:
    """How the file differs from `source`, going by what it holds."""
    if source.path is None:
        return ""
    if not os.path.isfile(source.path):
        # A pipe or a device is not read again.
        return "" if os.path.exists(source.path) and not os.path.isdir(source.path) else "deleted"
    try:
        fresh = reread(source)
    except SourceError:
        return "changed"
    return "" if (fresh.text, fresh.data) == (source.text, source.data) else "changed"


def _stamp(path: str | None) -> _Stamp:
    try:
        status = os.stat(path or "")
    except OSError:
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
            stamp, seen = _stamp(source.path), self._seen.get(source.name)
            if seen and seen[:2] == (source, stamp):
                continue
            state = disk_state(source)
            self._seen[source.name] = source, stamp, state
            if state and not (seen and seen[0] is source and seen[2] == state):
                found.append((source, state))
        return found
