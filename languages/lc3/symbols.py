"""The labels of an object file: in its `.sym`, or in the source lines that lc3tools embeds."""

import re
from collections.abc import Iterable, Iterator, Sequence

from ..contract.diagnostics import Diagnostic
from ..contract.source import Source, Span
from .disassembler import target_of
from .image import Label
from .instruction_set import FORMS, OPERATIONS
from .lexer import is_label, parse
from .listing import Block
from .literals import number, unquoted

_HEADER = (
    "// Symbol table\n// Scope level 0:\n//\tSymbol Name       Page Address\n"
    f"//\t{'-' * 16}  {'-' * 12}\n"
)
_LINE = re.compile(r"\S[^\n]*")
_ROW = re.compile(r"(?://)?\s*+(\S++)\s++[xX]?([0-9a-fA-F]{1,4})\s*")
_HEADING = re.compile(r"//\s*+(?:Symbol |Scope |-|$)")
_MOST_ROWS = 200_000


def symbol_table(labels: Iterable[Label]) -> bytes:
    in_order = sorted(labels, key=lambda label: label.address)
    rows = "".join(f"//\t{label.name:16}  {label.address:04X}\n" for label in in_order)
    return f"{_HEADER}{rows}\n".encode()


def read_symbols(table: Source) -> tuple[list[tuple[str, int]], list[Diagnostic]]:
    """Names with their addresses, and a warning if the table is damaged: a program runs without."""
    symbols: list[tuple[str, int]] = []
    warnings: list[Diagnostic] = []
    for _, line in zip(range(_MOST_ROWS), _LINE.finditer(table.text), strict=False):
        if row := _ROW.fullmatch(line[0]):
            if is_label(row[1]):
                symbols.append((row[1], int(row[2], 16)))
        elif not warnings and not _HEADING.match(line[0]):
            span = Span(table.name, table.text.count("\n", 0, line.start()) + 1, 1, len(line[0]))
            message = "lines like this one are skipped: a row is a label and a hex address"
            warnings.append(Diagnostic(message, span, "warning", "build the program again"))
    return symbols, warnings


def embedded_symbols(blocks: Sequence[Block]) -> list[tuple[str, int]]:
    return [symbol for block in blocks for symbol in _symbols_of(block) if is_label(symbol[0])]


def _symbols_of(block: Block) -> Iterator[tuple[str, int]]:
    previous = ""
    for index, (word, text) in enumerate(zip(block.words, block.texts, strict=True)):
        if text == previous:  # Each word of a `.BLKW` repeats its line.
            continue
        previous, address = text, block.origin + index
        label, operation, operands = parse(text)
        if operation is None or operation.key not in OPERATIONS:
            continue
        last = operands[-1] if operands else None
        if last and last.kind == "string" and word == 0:
            # lc3tools keeps the line of a string with its final zero.
            string = list(unquoted(last.text)[0])
            if block.words[max(0, index - len(string)) : index] == string:
                address -= len(string)
        if label:
            yield label.text, address
        # A label alone on its line is not embedded, but its uses tell where it is.
        if last and not number(last.text):
            if operation.key == ".FILL":
                yield last.text, word
            elif operation.key in FORMS and (target := target_of(word, address)) is not None:
                yield last.text, target
