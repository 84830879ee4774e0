"""Keeps the names of the user's folders out of a recording."""

import os
import re
from collections.abc import Sequence
from contextlib import suppress

from ...languages import Source

_LEFT_OUT = "…"
_SEPARATOR = r"[/\\]+"
# A folder's name may hold spaces, though not at its ends. It never runs on past a file's line
# number, nor past the colon between a file and a message.
_FOLDER = rf"""(?!\s)(?:\\\ |(?!\.\w+:|:\d+\s)[^/\\"`\n])+(?<!\s){_SEPARATOR}"""
_ONE_WORD_FOLDER = rf"""[^\s/\\"`'(=]+{_SEPARATOR}"""
_FILE_AHEAD = r"""(?=[^/\\"`\n]*?(?:\w\.[A-Za-z]\w*\b(?!…)|:\d))"""
_ROOT = rf"""(?:
    (?:file:/*|\\\\[?.]\\)?[A-Za-z]:{_SEPARATOR}  # A drive
    | \\\\+(?=[\w?.])  # A server
    | (?:~[\w.-]*|\.\.?|%\w+%|\$\{{?[A-Z_]+\}}?|\$env:\w+){_SEPARATOR}
    | (?:file:)?/+(?=[^\W\d]|\.){_ONE_WORD_FOLDER}  # With less, it may be a division.
)(?!\s)"""
# Each matches the part of a path to leave out. A path that names no file may end in a folder.
_FULL_PATH = rf"""(?<![\w)\]./\\]){_ROOT}(?:{_FOLDER})*(?:{_FILE_AHEAD}|(?P<last>[^"`\n:;]*))"""
_PATH_TO_A_FILE = rf"""(?:
    (?<![^\s"`'(=])(?:{_SEPARATOR}(?:{_FOLDER})+|(?:{_ONE_WORD_FOLDER})+)
    | (?<![^\s]["`])(?<=["`])(?:{_FOLDER})+
)(?=[^\s/\\"`]*\w\.[A-Za-z])"""
_FOLDERS = rf"(?x){_FULL_PATH}|{_PATH_TO_A_FILE}"
_ARGUMENT_WITH_FOLDERS = rf"""\s*\S+\s+["']?((?:{_FOLDER})+){_FILE_AHEAD}"""


class Names:
    """The short name that stands for each path."""

    def __init__(self) -> None:
        self._short: dict[str, str] = {}

    def add_file(self, path: str) -> None:
        if re.search(_SEPARATOR, path) and re.search(r"\w", path):
            is_folder = os.path.isdir(os.path.expanduser(path))
            self._short.setdefault(path, ("" if is_folder else _base_name(path)) or _LEFT_OUT)

    def add_sources(self, sources: Sequence[Source]) -> list[str]:
        """Their base names, made unique. Files that differed only in their endings still do."""
        stems: dict[str, str] = {}
        for source in sources:
            stem, ending = os.path.splitext(source.name)
            whole = os.path.abspath(stem)
            if whole not in stems:
                base = short = _base_name(stem)
                copies = 1
                while short in stems.values():
                    copies += 1
                    short = f"{base}-{copies}"
                stems[whole] = short
            self._short[source.name] = self._short[source.path or source.name] = (
                stems[whole] + ending
            )
            with suppress(OSError, ValueError):  # A place may name it from the present folder.
                if source.path and os.path.dirname(nearby := os.path.relpath(source.path)):
                    self._short.setdefault(nearby, stems[whole] + ending)
        return [self._short[source.name] for source in sources]

    def shortened(self, text: str) -> str:
        """`text` with short names for the known files, in any case and with either slash."""
        paths = [path for path, short in self._short.items() if path != short]
        paths.sort(key=len, reverse=True)
        if not paths:
            return text
        spellings = (r"[/\\]".join(map(re.escape, re.split(r"[/\\]", path))) for path in paths)

        def short(found: re.Match[str]) -> str:
            return self._short.get(found[0]) or self._short[paths[(found.lastindex or 1) - 1]]

        return re.sub("(?i)" + "|".join(f"({one})" for one in spellings), short, text)

    def scrubbed(self, text: str) -> str:
        """For text that is only shown: whatever else looks like a path is shortened too."""
        return re.sub(_FOLDERS, _stand_in, self.shortened(text))


def _base_name(path: str) -> str:
    """Whichever system the path is from."""
    return re.split(_SEPARATOR, path)[-1]


def _stand_in(folders: re.Match[str]) -> str:
    return "" if folders["last"] is None else _LEFT_OUT


def scrubbed_refusal(line: str, error: str) -> tuple[str, str]:
    """A command that failed, and its error, without the folders that were typed.

    An error quotes whatever piece of the line it stumbled on, such as `Doe/hw`, and that need not
    look like a path by itself.
    """
    if not re.search(_SEPARATOR, line):
        return line, error
    line_shown, found = line, list(re.finditer(_FOLDERS, line))
    hidden = {index for one in found for index in range(*one.span())}
    argument = re.match(_ARGUMENT_WITH_FOLDERS, line)
    if argument and not any(re.match(_FULL_PATH, one[0], re.VERBOSE) for one in found):
        hidden.update(range(*argument.span(1)))  # A relative path, perhaps with spaces.
        line_shown = line[: argument.start(1)] + line[argument.end(1) :]

    def requoted(quote: re.Match[str]) -> str:
        piece = quote[1].removesuffix(_LEFT_OUT)
        for place in re.finditer(re.escape(piece), line):
            if not hidden.isdisjoint(indexes := range(*place.span())):
                rest = "".join(line[index] for index in indexes if index not in hidden)
                return f"`{rest + quote[1][len(piece) :] or _LEFT_OUT}`"
        return quote[0]

    return line_shown, re.sub(r"`([^`]+)`", requoted, error)
