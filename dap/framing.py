"""Messages on a byte stream: a `Content-Length` header, a blank line, and that much JSON."""

import json
import re
from collections.abc import Iterator
from typing import Any, BinaryIO, NamedTuple

Json = dict[str, Any]

_MOST_BODY_BYTES = 64 * 1024 * 1024
_MOST_HEADER_BYTES = 64 * 1024
# Found anywhere in a line, since the rest of a broken message may stand before it.
_LENGTH = re.compile(rb"content-length:[ \t]*([0-9]{1,18})\s*$", re.IGNORECASE)


class Malformed(NamedTuple):
    """Stands for a message that cannot be read."""

    cause: str


def read_messages(stream: BinaryIO) -> Iterator[object]:
    """Each message's JSON value, or a `Malformed`, until the stream ends."""
    length: int | None = None
    has_headers = False
    while line := stream.readline(_MOST_HEADER_BYTES):
        if line.strip():
            has_headers = True
            if match := _LENGTH.search(line):
                length = int(match[1])
        elif has_headers:
            yield _read_body(stream, length)
            length, has_headers = None, False


def _read_body(stream: BinaryIO, length: int | None) -> object:
    if length is None:
        return Malformed("the message has no valid Content-Length header")
    if length > _MOST_BODY_BYTES:
        return Malformed(f"the message is over the {_MOST_BODY_BYTES >> 20} MiB limit")
    try:
        return json.loads(stream.read(length).decode())
    except (ValueError, RecursionError) as error:
        return Malformed(f"the message is not JSON in UTF-8: {error}")


def framed(message: Json) -> bytes:
    body = json.dumps(message, separators=(",", ":")).encode()
    return b"Content-Length: %d\r\n\r\n%b" % (len(body), body)
