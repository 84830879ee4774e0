"""Stands in for the source of an object file: assembly that gives the same words."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ..contract.source import Source, Span
from .disassembler import disassemble
from .image import Image, Label, Segment, WordKind
from .instruction_set import DATA_DIRECTIVES, FORMS
from .lexer import parse

_INDENT = 12


class Block(NamedTuple):
    """A segment as read. `texts` has the source line stored with each word, if any."""

    origin: int
    words: list[int]
    texts: list[str]


class Listing:
    """It has no path, so it can never be saved over the file."""

    def __init__(self, name: str, symbols: Iterable[tuple[str, int]]) -> None:
        self._name = name
        self._lines = ["; Disassembled from an object file. Comments give each address and word."]
        self._labels: dict[str, Label] = {}
        self._unwritten: dict[int, list[str]] = {}
        for label, address in symbols:
            if label.upper() not in self._labels:
                self._labels[label.upper()] = Label(label, address, Span(name, 1, 1))
                self._unwritten.setdefault(address, []).append(label)

    def image(self, blocks: Sequence[Block]) -> Image:
        # An operand may name only a label that the listing has a line for.
        names = {
            address: self._unwritten[address][0]
            for origin, words, _ in blocks
            for address in range(origin, origin + len(words) + 1)
            if address in self._unwritten
        }
        starts = {block.origin for block in blocks if block.words}
        segments: list[Segment] = []
        for block in blocks:
            segments.append(self._segment(block, names))
            if (end := block.origin + len(block.words)) not in starts:
                self._write_labels(end)
            self._write(".END")
        return Image(Source(self._name, "\n".join(self._lines) + "\n"), segments, self._labels)

    def _segment(self, block: Block, names: Mapping[int, str]) -> Segment:
        span = self._write(f".ORIG x{block.origin:04X}")
        spans: list[Span] = []
        contents = zip(block.words, block.texts, strict=True)
        for address, (word, text) in enumerate(contents, block.origin):
            code = f".FILL x{word:04X}" if _is_data(text) else disassemble(word, address, names)
            if code.startswith(".FILL") and code.split()[1].upper() in self._labels:
                code = f".FILL #{word}"  # A label would win over the number that it looks like.
            character = f"  {chr(word)!r}" if 32 <= word < 127 else ""
            self._write_labels(address)
            spans.append(self._write(code, f"; x{address:04X}  x{word:04X}{character}"))
        kinds: list[WordKind] = ["unknown"] * len(spans)
        return Segment(block.origin, block.words, kinds, spans, span)

    def _write_labels(self, address: int) -> None:
        for name in self._unwritten.pop(address, ()):
            self._lines.append(f"{name}:" if name.upper() in FORMS else name)
            span = Span(self._name, len(self._lines), 1, len(name))
            self._labels[name.upper()] = Label(name, address, span)

    def _write(self, code: str, comment: str = "") -> Span:
        """Goes on the line of a label just written, if there is room."""
        label = self._lines[-1]
        shares = comment and label[0] not in "; " and len(label) < _INDENT
        start = self._lines.pop() if shares else ""
        self._lines.append(f"{start:{_INDENT}}{code:21} {comment}".rstrip())
        return Span(self._name, len(self._lines), _INDENT + 1, len(code))


def _is_data(text: str) -> bool:
    if len(text) <= 1:  # lc3tools stores each character of a string as that word's text.
        return bool(text)
    operation = parse(text).operation
    return operation is not None and operation.key in DATA_DIRECTIVES
