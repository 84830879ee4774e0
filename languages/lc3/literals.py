"""The values of numbers, characters and strings."""

import re
from typing import NamedTuple

_NUMBER = re.compile(
    r"([+-]?)(?:0?X([+-]?)([0-9A-F]++)|0?B([+-]?)([01]++)|(?:#([+-]?))?([0-9]++))", re.IGNORECASE
)
_ESCAPE = re.compile(r"\\(.)", re.DOTALL)
_ESCAPES = dict(zip("ntreabfv0\\\"'", "\n\t\r\x1b\a\b\f\v\0\\\"'", strict=True))
# Anything longer is out of every range, whatever the rest of it says.
_MOST_DIGITS = 20
_MOST_CHARACTERS = 1 << 18


class Number(NamedTuple):
    """`is_pattern` if it was written in hex or binary."""

    value: int
    is_pattern: bool = False


def number(text: str) -> Number | None:
    if not (match := _NUMBER.fullmatch(text)):
        return None
    last = match.lastindex or 0
    base = {3: 16, 5: 2, 7: 10}[last]
    sign = match[1] + (match[last - 1] or "")
    if len(sign) > 1:
        return None
    value = int(match[last].lstrip("0")[:_MOST_DIGITS] or "0", base)
    return Number(-value if sign == "-" else value, base != 10)


def unquoted(literal: str) -> tuple[bytes, dict[str, int]]:
    """The bytes of a string or character literal, and where in it each escape that means nothing
    first stands."""
    body = literal[1:-1][:_MOST_CHARACTERS]
    unknown: dict[str, int] = {}
    for escape in _ESCAPE.finditer(body):
        if escape[1] not in _ESCAPES:
            unknown.setdefault(escape[0], escape.start() + 1)
    text = _ESCAPE.sub(lambda match: _ESCAPES.get(match[1], match[0]), body)
    return text.encode(errors="replace"), unknown
