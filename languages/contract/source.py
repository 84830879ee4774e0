"""Source files: read in whatever form they were saved, and written back in the same form."""

import codecs
import os
import re
from functools import cached_property
from typing import NamedTuple

from ..phrases import cause_of
from .limits import MAX_SOURCE_BYTES

_BYTE_ORDER_MARKS = {
    "utf-8": codecs.BOM_UTF8,
    "utf-16-le": codecs.BOM_UTF16_LE,
    "utf-16-be": codecs.BOM_UTF16_BE,
}
_AFTER_LINE_END = re.compile(r"(?<=\n)|(?<=\r)(?!\n)")


class SourceError(Exception):
    """A file cannot be read or written. The message names the file and the cause."""


class Span(NamedTuple):
    """Characters within one line of the source named `file`. Lines and columns count from 1."""

    file: str
    line: int
    column: int
    length: int = 1

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"

    def covers(self, line: int, column: int) -> bool:
        return line == self.line and self.column <= column < self.column + self.length


class TextForm(NamedTuple):
    """How a text file is stored. If its lines end in several ways, `newline` is the commonest,
    and `mixed_lines` are all of them, each with its own end."""

    encoding: str = "utf-8"
    byte_order_mark: bytes = b""
    newline: str = "\n"
    mixed_lines: tuple[str, ...] = ()


class Source:
    """One file of a program. In `text`, every line ends in a line feed and nothing else ends one.

    `path` is None if there is no file to save to, and `is_new` says that the first save will create
    it. `data` holds the bytes of a file that is not text. `bundled` marks code that comes with the
    language, which source steps pass over.
    """

    def __init__(
        self,
        name: str,
        text: str,
        *,
        path: str | None = None,
        form: TextForm | None = None,
        data: bytes | None = None,
        bundled: bool = False,
        is_new: bool = False,
    ) -> None:
        self.name = name
        self.text = text
        self.path = path
        self.form = form or TextForm()
        self.data = data
        self.bundled = bundled
        self.is_new = is_new

    @property
    def ending(self) -> str:
        return ending_of(self.name)

    @cached_property
    def lines(self) -> list[str]:
        return self.text.split("\n")

    def excerpt(self, span: Span) -> str:
        line = self.lines[span.line - 1] if span.line <= len(self.lines) else ""
        return line[span.column - 1 : span.column - 1 + span.length]

    def with_text(self, text: str) -> "Source":
        return Source(
            self.name,
            text,
            path=self.path,
            form=self.form,
            bundled=self.bundled,
            is_new=self.is_new,
        )

    def as_saved(self) -> "Source":
        """This source once its file has been written."""
        form = self.form._replace(mixed_lines=self._mixed_lines())
        return Source(self.name, self.text, path=self.path, form=form)

    def _mixed_lines(self) -> tuple[str, ...]:
        if not self.form.mixed_lines:
            return ()
        from .line_ends import with_line_ends  # Few files need it, and it is slow to import.

        return tuple(with_line_ends(self.lines, self.form.mixed_lines, self.form.newline))

    def encode(self) -> bytes:
        """The bytes to save, in the encoding and line ends that the file came with."""
        encoding, byte_order_mark, newline, _ = self.form
        text = "".join(self._mixed_lines()) or self.text.replace("\n", newline)
        try:
            return byte_order_mark + text.encode(encoding)
        except UnicodeEncodeError as error:
            character = error.object[error.start]
            line = self.text.count("\n", 0, self.text.index(character)) + 1
            raise SourceError(
                f"{self.name}:{line}: error: {character!r} cannot be saved in this file's "
                f"encoding, {encoding}"
            ) from None


def ending_of(name: str) -> str:
    return os.path.splitext(name)[1].lower()


def read_source(path: str, *, binary: bool = False) -> Source:
    """The file at `path`, named as the user spelled it."""
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_SOURCE_BYTES + 1)
    except (OSError, ValueError) as error:
        raise SourceError(f"{path}: error: cannot read it: {cause_of(error)}") from None
    _require_size(path, data)
    if binary:
        return Source(path, "", path=os.path.abspath(path), data=data)
    text, form = _decode(path, data)
    return Source(path, text, path=os.path.abspath(path), form=form)


def source_from(name: str, data: bytes) -> Source:
    """Text that comes from no file, read as a file's would be."""
    _require_size(name, data)
    return Source(name, _decode(name, data)[0])


def _require_size(name: str, data: bytes) -> None:
    if len(data) > MAX_SOURCE_BYTES:
        raise SourceError(f"{name}: error: it is over the {MAX_SOURCE_BYTES >> 20} MiB limit")


def read_or_start(path: str) -> Source:
    """The text file at `path`, or an empty source if there is only its folder so far."""
    try:
        os.lstat(path)
    except FileNotFoundError:
        if not os.path.isdir(folder := os.path.dirname(path) or "."):
            raise SourceError(f"{path}: error: there is no folder {folder}") from None
        return Source(path, "", path=os.path.abspath(path), is_new=True)
    except (OSError, ValueError):
        pass  # Reading it says what is wrong.
    return read_source(path)


def reread(source: Source) -> Source:
    """`source` as its file stands now, if it has one."""
    if source.path is None or (source.is_new and not os.path.lexists(source.path)):
        return source
    fresh = read_source(source.path, binary=source.data is not None)
    fresh.name = source.name
    return fresh


def read_bundled(module_file: str, name: str) -> Source:
    """A prelude, OS or runtime from the `bundled` folder beside a module."""
    path = os.path.join(os.path.dirname(module_file), "bundled", name)
    return Source(f"<{name}>", read_source(path).text, bundled=True)


def _decode(name: str, data: bytes) -> tuple[str, TextForm]:
    encoding, mark = _detect_encoding(data)
    body = data[len(mark) :]
    if encoding == "utf-8":
        text, encoding = _decode_bytewise(body)
    else:
        try:
            text = body.decode(encoding)
        except UnicodeDecodeError as error:
            raise SourceError(
                f"{name}: error: it looks like UTF-16, but is damaged at byte {error.start}"
            ) from None
    # A stray NUL can sit in a comment; many of them mean that this is not text.
    if text.count("\0") > max(2, len(text) // 1000):
        raise SourceError(f"{name}: error: it holds binary data, not a program's text")
    pairs = text.count("\r\n")
    ends = {"\n": text.count("\n") - pairs, "\r\n": pairs, "\r": text.count("\r") - pairs}
    mixed_lines = _AFTER_LINE_END.split(text) if sum(map(bool, ends.values())) > 1 else ()
    form = TextForm(encoding, mark, max(ends, key=ends.__getitem__), tuple(mixed_lines))
    return text.replace("\r\n", "\n").replace("\r", "\n"), form


def _detect_encoding(data: bytes) -> tuple[str, bytes]:
    for encoding, mark in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding, mark
    # Without a mark, UTF-16 shows as a zero in every other byte.
    even, odd = data[0:512:2].count(0), data[1:512:2].count(0)
    if len(data) % 2 == 0 and max(even, odd) > min(len(data), 512) // 4 + 4 * min(even, odd):
        return ("utf-16-be" if even > odd else "utf-16-le"), b""
    return "utf-8", b""


def _decode_bytewise(data: bytes) -> tuple[str, str]:
    for encoding in ("utf-8", "cp1252"):
        try:
            return data.decode(encoding), encoding
        except UnicodeDecodeError:
            continue
    # Windows-1252 leaves five bytes undefined; Latin-1 keeps every byte through a save.
    return data.decode("latin-1"), "latin-1"
