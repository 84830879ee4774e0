"""Reads object files: classic and lc3tools `.obj`, and the text forms `.bin` and `.hex`."""

import re
import struct

from ..contract.diagnostics import Diagnostic, LoadError, quoted, typographic_fix
from ..contract.source import Source, Span
from .architecture import DEVICES
from .findings import Findings
from .image import Image, Label, Segment, WordKind
from .listing import Block, Listing
from .occupancy import Occupancy
from .symbols import embedded_symbols, read_symbols

MAGIC = b"\x1c\x30\x15\xc0\x01"
VERSION = b"\x01\x01"
RECORD = struct.Struct("<HBI")
_ENSEMBLE_MAGICS = (b"obj\x21\x10", b"LC-3 OBJ FILE")
_MOST_RECORDS = 2 * 0x10000
_WORD_LINE = re.compile(r"^[^\S\n]*+([^;\s][^;\n]*+)", re.MULTILINE)
_TEXT_FORMS = {
    ".bin": (re.compile(r"([01]{16})"), 2, "16 binary digits"),
    ".hex": (re.compile(r"(?:0?[xX])?0*([0-9a-fA-F]{1,4})"), 16, "up to 4 hex digits"),
}


def read_object(source: Source, table: Source | None) -> Image:
    """`table` is the `.sym` beside the file. Raises `LoadError`."""
    symbols, warnings = read_symbols(table) if table else ([], [])
    if source.data is None:
        return _text_image(source, symbols)._replace(warnings=warnings)
    if source.data.startswith(_ENSEMBLE_MAGICS):
        raise _refusal(source, "lc3-ensemble's object files are not supported")
    read = _lc3tools_blocks if source.data.startswith(MAGIC) else _classic_blocks
    blocks = read(source, source.data)
    occupancy = Occupancy()
    for origin, words, _ in blocks:
        _check_fits(source, origin, len(words))
        if occupancy.claim(origin, origin + len(words), Span(source.name, 1, 1)):
            raise _refusal(source, f"its segment at x{origin:04X} overlaps an earlier one")
    image = Listing(source.name, symbols or embedded_symbols(blocks)).image(blocks)
    return image._replace(warnings=warnings)


def _refusal(source: Source, cause: str) -> LoadError:
    fix = "load the `.asm` instead, or build this file again"
    return LoadError([Diagnostic(cause, Span(source.name, 1, 1), "error", fix)])


def _check_fits(source: Source, origin: int, count: int) -> None:
    if count and origin + count > DEVICES:
        cause = f"its {count:,} words from x{origin:04X} run into the devices at x{DEVICES:04X}"
        raise _refusal(source, cause)


def _classic_blocks(source: Source, data: bytes) -> list[Block]:
    if not data:
        raise _refusal(source, "the object file is empty")
    if len(data) % 2:
        raise _refusal(source, f"it is cut short or not an object file: {len(data):,} bytes is odd")
    if re.search(rb"(?i)\.orig\s", data[:4096]):
        raise _refusal(source, "it holds assembly text, so its name should end in `.asm`")
    _check_fits(source, int.from_bytes(data[:2]), len(data) // 2 - 1)
    origin, *words = struct.unpack(f">{len(data) // 2}H", data)
    return [Block(origin, words, [""] * len(words))]


def _lc3tools_blocks(source: Source, data: bytes) -> list[Block]:
    position = len(MAGIC + VERSION)
    if len(data) <= position:
        raise _refusal(source, "it is cut short: nothing follows the header")
    if (version := data[len(MAGIC) : position]) != VERSION:
        raise _refusal(source, f"it is lc3tools version {version.hex(' ')}; only 01 01 is known")
    blocks: list[Block] = []
    for _ in range(_MOST_RECORDS):
        where, start = f"the record at byte {position:,}", position + RECORD.size
        if start > len(data):
            raise _refusal(source, f"it is cut short in {where}")
        value, flag, length = RECORD.unpack_from(data, position)
        position = start + length
        if position > len(data):
            raise _refusal(source, f"it is cut short in {where}")
        if flag == 1:
            blocks.append(Block(value, [], []))
        elif flag or not blocks:
            cause = f"has the unknown flag {flag}" if flag else "comes before any origin"
            raise _refusal(source, f"it is damaged: {where} {cause}")
        else:
            blocks[-1].words.append(value)
            blocks[-1].texts.append(data[start:position].decode(errors="replace"))
        if position == len(data):
            return blocks
    raise _refusal(source, "it has more records than memory has room for")


def _text_image(source: Source, symbols: list[tuple[str, int]]) -> Image:
    """The file is its own source, so that it keeps its comments and can be edited."""
    pattern, base, wanted = _TEXT_FORMS[source.ending]
    findings, text = Findings(), source.text
    words: list[int] = []
    spans: list[Span] = []
    line, counted = 1, 0
    for match in _WORD_LINE.finditer(text):
        line, counted = line + text.count("\n", counted, match.start()), match.start()
        written = match[1].rstrip()
        span = Span(source.name, line, match.start(1) - match.start() + 1, len(written))
        packed = "".join(written.split(maxsplit=64)) if base == 2 else written
        if not (digits := pattern.fullmatch(packed)):
            count = f": it has {len(packed):,} digits" if base == 2 and packed.isdigit() else ""
            fix = typographic_fix(written) or f"a line holds {wanted}; comments start with `;`"
            findings.error(f"{quoted(written)} is not a word{count}", span, fix)
        words.append(int(digits[1], base) if digits else 0)
        spans.append(span)
        if len(words) > 1 and words[0] + len(words) - 1 > DEVICES:
            message = f"this word is at or above x{DEVICES:04X}, where the devices begin"
            findings.error(message, span, "the first word is the origin; use a lower one")
            break
    if not words:
        fix = f"begin with the origin, as {wanted}"
        findings.error("there are no words in this file", Span(source.name, 1, 1), fix)
    findings.finish()
    origin, count = words[0], len(words) - 1
    kinds: list[WordKind] = ["unknown"] * count
    labels = {
        name.upper(): Label(name, at, spans[at - origin + 1 if 0 <= at - origin < count else 0])
        for name, at in symbols
    }
    return Image(source, [Segment(origin, words[1:], kinds, spans[1:], spans[0])], labels)
