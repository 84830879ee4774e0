"""Writes images as object files."""

import os
import struct
from collections.abc import Iterator, Sequence

from ..diagnostics import Diagnostic, LoadError
from ..source import Span, ending_of
from .image import Image, Segment
from .object_reader import MAGIC, RECORD, VERSION
from .symbols import symbol_table

_TEXT_FORMATS = {".bin": "016b", ".hex": "04X"}
_LONGEST_EMBEDDED_LINE = 120


def object_files(images: Sequence[Image], path: str) -> dict[str, bytes]:
    """The ending of `path` picks the format. Raises `LoadError` if that cannot hold the images."""
    ending = ending_of(path)
    segments = [segment for image in images for segment in image.segments]
    if ending in (".asm", ".sym"):
        message = f"{path} cannot hold a built program: `{ending}` is not an object file's ending"
        raise LoadError([Diagnostic(message, None, "error", "use `.obj`, `.bin` or `.hex`")])
    words = [segments[0].origin, *segments[0].words]
    if spec := _TEXT_FORMATS.get(ending):
        if len(segments) > 1:
            message = f"a `{ending}` file holds one segment, but this program has {len(segments)}"
            fix = "build an `.obj`, which holds several"
            raise LoadError([Diagnostic(message, segments[1].span, "error", fix)])
        return {path: "".join(f"{word:{spec}}\n" for word in words).encode()}
    data = struct.pack(f">{len(words)}H", *words)
    # A classic file that happened to begin with the magic bytes would be misread.
    if len(segments) > 1 or data.startswith(MAGIC):
        records = (part for one in images for seg in one.segments for part in _records(one, seg))
        data = b"".join([MAGIC, VERSION, *records])
    table = symbol_table(label for image in images for label in image.labels.values())
    return {path: data, f"{os.path.splitext(path)[0]}.sym": table}


def _records(image: Image, segment: Segment) -> Iterator[bytes]:
    def record(value: int, flag: int, span: Span) -> bytes:
        text = image.source.lines[span.line - 1][:_LONGEST_EMBEDDED_LINE].encode(errors="replace")
        return RECORD.pack(value, flag, len(text)) + text

    yield record(segment.origin, 1, segment.span)
    for word, span in zip(segment.words, segment.spans, strict=True):
        yield record(word, 0, span)
