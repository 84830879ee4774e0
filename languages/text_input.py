"""Input for a program that reads text, whichever encoding an editor or a shell gave it.

It is decoded before it reaches the journal, so a recording holds what the program really read.
"""

import codecs
from collections.abc import Iterable, Iterator
from itertools import chain

from .contract.language import Language

_UTF16_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
_UNFINISHED_MARKS = {
    mark[:length] for mark in (codecs.BOM_UTF8, *_UTF16_MARKS) for length in range(len(mark))
}


def input_for(language: Language, data: bytes) -> bytes:
    """A file's bytes, as a program in `language` is to be given them."""
    return b"".join(as_utf8([data])) if language.reads_text else data


def as_utf8(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Without a byte-order mark. It reads no further ahead than it must; no chunk is empty."""
    rest, head = iter(chunks), b""
    while head in _UNFINISHED_MARKS and (chunk := next(rest, b"")):
        head += chunk
    if encoding := _utf16_encoding(head):
        texts = codecs.iterdecode(chain([head], rest), encoding, "replace")
        yield from (text.encode() for text in texts)
    else:
        yield from filter(None, chain([head.removeprefix(codecs.BOM_UTF8)], rest))


def _utf16_encoding(head: bytes) -> str | None:
    if head.startswith(_UTF16_MARKS):
        return "utf-16"
    # Without a mark, it shows as a zero beside the first character.
    if len(head) > 1 and head[:2].count(0) == 1:
        return "utf-16-le" if head[0] else "utf-16-be"
    return None
