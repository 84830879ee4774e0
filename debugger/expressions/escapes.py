"""Backslash escapes in what users type."""

import re

from ..replies import CommandError

_ESCAPE = re.compile(r"\\(x[0-9a-fA-F]{2}|.?)", re.DOTALL)
_PLAIN = {"n": "\n", "t": "\t", "r": "\r", "e": "\x1b", "0": "\0", "s": " ", "b": "\b"}
_PLAIN.update({character: character for character in "\\'\""})
_SPELLINGS = {code: f"\\x{code:02x}" for code in (*range(0x20), *range(0x7F, 0xA0))}
_SPELLINGS.update({ord(_PLAIN[letter]): f"\\{letter}" for letter in 'ntre0b\\"'})


def escaped(text: str) -> str:
    """As it would be typed between double quotes."""
    return text.translate(_SPELLINGS)


def unescape(text: str) -> str:
    return _ESCAPE.sub(lambda match: _meaning(match[1]), text)


def unescape_bytes(text: str) -> bytes:
    """`text` in UTF-8, except that `\\xNN` is that one byte."""
    parts = _ESCAPE.split(text)
    return b"".join(
        _meaning(part).encode("latin-1") if index % 2 else part.encode(errors="replace")
        for index, part in enumerate(parts)
    )


def _meaning(escape: str) -> str:
    if len(escape) == 3:
        return chr(int(escape[1:], 16))
    if escape not in _PLAIN:
        known = " ".join(f"\\{letter}" for letter in _PLAIN)
        raise CommandError(f"`\\{escape}` is not an escape; these are: {known} \\xNN")
    return _PLAIN[escape]
