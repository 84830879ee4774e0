"""Keeps the names of the user's folders out of a recording."""

import os
import re
from collections.abc import Sequence

from ...languages import Source

_FOLDERS = re.compile(
    r"""(?<![\w)\]./])(?:~?/(?=[^\W\d]|\.)|[A-Za-z]:[/\\])(?:[^\s/\\:"`']+[/\\])*(?=[^\s/\\])"""
)


class Names:
    """The short name that stands for each path."""

    def __init__(self) -> None:
        self._short: dict[str, str] = {}

    def add_file(self, path: str) -> None:
        self._short.setdefault(path, os.path.basename(path.rstrip("/\\")))

    def add_sources(self, sources: Sequence[Source]) -> list[str]:
        """Their base names, made unique. Files that differed only in their endings still do."""
        stems: dict[str, str] = {}
        for source in sources:
            stem, ending = os.path.splitext(source.name)
            whole = os.path.abspath(stem)
            if whole not in stems:
                base = short = os.path.basename(stem).replace("\\", "_")
                copies = 1
                while short in stems.values():
                    copies += 1
                    short = f"{base}-{copies}"
                stems[whole] = short
            self._short[source.name] = self._short[source.path or source.name] = (
                stems[whole] + ending
            )
        return [self._short[source.name] for source in sources]

    def shortened(self, text: str) -> str:
        """`text` with short names for the known files."""
        paths = [path for path, short in self._short.items() if path != short and path in text]
        if not paths:
            return text
        longest_first = "|".join(map(re.escape, sorted(paths, key=len, reverse=True)))
        return re.sub(longest_first, lambda found: self._short[found[0]], text)

    def scrubbed(self, text: str) -> str:
        """For text that is only shown: whatever else looks like a full path is shortened too."""
        return _FOLDERS.sub(_without_folders, self.shortened(text))


def _without_folders(found: re.Match[str]) -> str:
    # A lone slash before a name is more likely a division.
    return "/" if found[0] == "/" else ""
