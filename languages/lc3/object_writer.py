"""Writes images as object files."""

import os
import struct
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, groupby

from ..contract.diagnostics import Diagnostic, LoadError
from ..contract.source import Source, Span, ending_of
from .image import Image, Label, Segment
from .object_reader import MAGIC, RECORD, VERSION
from .start import start_address
from .symbols import symbol_table

_TEXT_FORMATS = {".bin": "016b", ".hex": "04X"}
_LONGEST_EMBEDDED_LINE = 120


def object_files(images: Sequence[Image], path: str, format: str = "") -> dict[str, bytes]:
    """The ending of `path` picks the format, and `format` the kind of `.obj`. Raises `LoadError`
    if that cannot hold the images."""
    ending = ending_of(path)
    if ending in (".asm", ".sym"):
        message = f"{path} cannot hold a built program: `{ending}` is not an object file's ending"
        raise LoadError([Diagnostic(message, None, "error", "use `.obj`, `.bin` or `.hex`")])
    segments = _linked(images) if len(images) > 1 else images[0].segments
    if ending in _TEXT_FORMATS:
        if format:
            message = f"`--format {format}` is a kind of `.obj`, but {path} is a `{ending}` file"
            fix = "leave it out, or write an `.obj`"
            raise LoadError([Diagnostic(message, None, "error", fix)])
        return {path: _text(segments, ending)}
    labels = [label for image in images for label in image.labels.values()]
    # A classic file that happened to begin with the magic bytes would be misread.
    fits_classic = len(segments) == 1 and not _classic(segments[0]).startswith(MAGIC)
    if format == "classic" or (fits_classic and not format):
        return _classic_files(segments, labels, path, start_address(images))
    sources = {image.source.name: image.source for image in images}
    records = (record for segment in segments for record in _records(segment, sources))
    return _with_symbols(path, b"".join([MAGIC, VERSION, *records]), labels)


def _linked(images: Sequence[Image]) -> list[Segment]:
    """Segments that load as the files did: they do not overlap, and the start comes first."""
    segments = [segment for image in images for segment in image.segments]
    unwritten = {
        address: loaded
        for one in segments
        for address, *loaded in zip(one.addresses, one.words, one.kinds, one.spans, strict=True)
    }
    start = start_address(images)
    linked: list[Segment] = []
    for segment in sorted(segments, key=lambda one: one.origin != start):
        for is_new, run in groupby(segment.addresses, unwritten.__contains__):
            if is_new:
                addresses = list(run)
                words, kinds, spans = zip(*map(unwritten.pop, addresses), strict=True)
                linked.append(Segment(addresses[0], words, kinds, spans, segment.span))
    return linked or segments[:1]


def _text(segments: Sequence[Segment], ending: str) -> bytes:
    if len(segments) > 1:
        message = f"a `{ending}` file holds one segment, but this program has {len(segments)}"
        fix = "build an `.obj`, which holds several"
        raise LoadError([Diagnostic(message, segments[1].span, "error", fix)])
    words = [segments[0].origin, *segments[0].words]
    return "".join(f"{word:{_TEXT_FORMATS[ending]}}\n" for word in words).encode()


def _classic(segment: Segment) -> bytes:
    return struct.pack(f">{len(segment.words) + 1}H", segment.origin, *segment.words)


def _classic_files(
    segments: Sequence[Segment], labels: Sequence[Label], path: str, start: int
) -> dict[str, bytes]:
    """`path` gets the segment that the program starts in. Each other is named after its origin."""
    filled = [one for one in segments if one.words] or segments
    main = next((one for one in filled if start in one.addresses), filled[0])
    stem, ending = os.path.splitext(path)
    unplaced: dict[int, list[Label]] = {}
    for label in labels:
        unplaced.setdefault(label.address, []).append(label)
    others: dict[str, bytes] = {}
    for segment in filled:
        if segment.words and segment is not main:
            own = [label for address in segment.addresses for label in unplaced.pop(address, ())]
            others |= _with_symbols(f"{stem}_x{segment.origin:04X}{ending}", _classic(segment), own)
    return _with_symbols(path, _classic(main), chain(*unplaced.values())) | others


def _with_symbols(path: str, data: bytes, labels: Iterable[Label]) -> dict[str, bytes]:
    return {path: data, f"{os.path.splitext(path)[0]}.sym": symbol_table(labels)}


def _records(segment: Segment, sources: Mapping[str, Source]) -> Iterator[bytes]:
    def record(value: int, flag: int, span: Span) -> bytes:
        line = sources[span.file].lines[span.line - 1]
        text = line[:_LONGEST_EMBEDDED_LINE].encode(errors="replace")
        return RECORD.pack(value, flag, len(text)) + text

    yield record(segment.origin, 1, segment.span)
    for word, span in zip(segment.words, segment.spans, strict=True):
        yield record(word, 0, span)
