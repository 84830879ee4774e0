"""Sources and places in them, as the editor names them."""

import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import unquote

from ..debugger import Session
from ..debugger.replies import CommandError
from ..languages import Source, Span
from ..languages.contract.diagnostics import quoted
from ..languages.contract.typed_code import is_typed
from .arguments import Arguments
from .client import Client
from .framing import Json

# An editor keeps the text of a reference, and typed code's names are used again after `undo`.
_FIRST_TYPED_REFERENCE = 1_000_000
_FILE_URI = re.compile(r"(?i)file:(?://(?P<host>[^/]*))?(?P<path>/[^?#]*)")


def utf16_length(text: str) -> int:
    return len(text) + sum(character > "\uffff" for character in text)


def characters_in(text: str, units: int) -> int:
    """How many characters the first `units` UTF-16 units of `text` are. Past its end, one each."""
    for index, character in enumerate(text):
        if units <= 0:
            return index
        units -= utf16_length(character)
    return len(text) + max(units, 0)


def path_from(text: str) -> str:
    """A path, given as one or as a `file:` URI."""
    if not (uri := _FILE_URI.match(text)):
        return text
    # Not `url2pathname`, which misses the drive in `file:///c%3A/`, as VS Code spells it.
    host, path = uri["host"] or "localhost", unquote(uri["path"], errors="surrogateescape")
    is_local = host.lower() == "localhost"
    if sys.platform == "win32":
        path = path if is_local else f"//{unquote(host)}{path}"  # A shared folder.
        return re.sub(r"^/+([A-Za-z])[:|]", r"\1:", path).replace("/", "\\")
    if not is_local:
        raise CommandError(f"{quoted(text)} names a file on another computer")
    return path


def _identity(path: str) -> str:
    try:
        return os.path.normcase(os.path.realpath(path))
    except (OSError, ValueError):
        return path


class Sources:
    """The editor opens a source by its path if that file holds its text, and else by reference.

    `read` are the files as they were read, and `shown` the sources that spans refer to.
    """

    def __init__(self, client: Client, read: Sequence[Source], shown: Sequence[Source]) -> None:
        self._client = client
        self._by_name = {one.name: one for one in shown}
        self._paths = {one.name: one.path for one in read if one.path and one.data is None}

    @classmethod
    def of(cls, client: Client, session: Session) -> "Sources":
        return cls(client, session.sources, session.program.sources)

    def listed(self) -> list[Json]:
        return [self._described(name) for name in self._by_name]

    def typed(self) -> dict[int, Json]:
        """The typed code that is in the run, by its references."""
        described = (self._described(name) for name in self._by_name if is_typed(name))
        return {one["sourceReference"]: one for one in described}

    def text_of(self, given: Arguments) -> str:
        """Also of typed code that has been taken back, which the editor may still have open."""
        return (self._typed_source(given) or self.find(given)).text

    def _typed_source(self, given: Arguments) -> Source | None:
        wanted, known = given.count("sourceReference"), self._client.typed_sources.values()
        return next((source for reference, source in known if reference == wanted), None)

    def find(self, given: Arguments) -> Source:
        if typed := self._typed_source(given):
            if (present := self._by_name.get(typed.name)) and present.text == typed.text:
                return present
            raise CommandError("this typed code is no longer part of the run")
        sources = list(self._by_name.values())
        if reference := given.count("sourceReference"):
            if reference > len(sources):
                raise CommandError(f"there is no source with the reference {reference}")
            return sources[reference - 1]
        wanted = _identity(path_from(given.required("path", str)))
        for source in sources:
            if (path := self._paths.get(source.name)) and _identity(path) == wanted:
                return source
        raise CommandError("this file is not part of the program being debugged")

    def located(self, span: Span | None) -> Json:
        """The source and range of a span; nothing if it has none."""
        if span is None or span.file not in self._by_name:
            return {}
        return {"source": self._described(span.file), **self.range_of(span)}

    def range_of(self, span: Span) -> Json:
        text, start = _line_of(self._by_name[span.file], span.line), span.column - 1
        line, first = span.line - 1 + self._client.first_line, self._client.first_column
        return {
            "line": line,
            "column": first + utf16_length(text[:start]),
            "endLine": line,
            "endColumn": first + utf16_length(text[: start + span.length]),
        }

    def our_line(self, line: int) -> int:
        if line < self._client.first_line:
            raise CommandError(f"there is no line {line}")
        return line + 1 - self._client.first_line

    def our_column(self, source: Source, our_line: int, column: int) -> int:
        return 1 + characters_in(_line_of(source, our_line), column - self._client.first_column)

    def _described(self, name: str) -> Json:
        described: Json = {"name": os.path.basename(name)}
        if path := self._paths.get(name):
            return described | {"path": Path(path).as_uri() if self._client.uses_uris else path}
        return described | {"sourceReference": self._reference(self._by_name[name])}

    def _reference(self, source: Source) -> int:
        if not is_typed(source.name):
            return list(self._by_name).index(source.name) + 1
        known = self._client.typed_sources
        new = _FIRST_TYPED_REFERENCE + len(known), source
        return known.setdefault((source.name, source.text), new)[0]


def _line_of(source: Source, line: int) -> str:
    return source.lines[line - 1] if 1 <= line <= len(source.lines) else ""
