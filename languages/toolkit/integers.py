"""Signed integers of 32 and 64 bits, as the stack languages show and edit them."""

from ..contract.limits import INT64_MIN
from ..contract.machine import EditError
from ..contract.views import Value

INT32_MIN = -(2**31)
INT32_MAX = 2**31 - 1

_ESCAPES = {9: r"'\t'", 10: r"'\n'", 13: r"'\r'"}


def wrapped(number: int) -> int:
    return (number - INT32_MIN) % 2**32 + INT32_MIN


def wrapped64(number: int) -> int:
    return (number - INT64_MIN) % 2**64 + INT64_MIN


def is_character(number: int) -> bool:
    """Whether `number` is a code point that UTF-8 can encode."""
    return 0 <= number <= 0x10FFFF and not 0xD800 <= number <= 0xDFFF


def character_literal(number: int) -> str:
    """Such as `'A'`; empty if `number` is no character that can be shown."""
    if is_character(number) and chr(number).isprintable():
        return f"'{chr(number)}'"
    return _ESCAPES.get(number, "")


def integer_value(number: int, bits: int = 32) -> Value:
    """With a note such as `x41 'A'`. Past Latin-1, a number is seldom meant as a character."""
    character = character_literal(number) if number < 0x100 else ""
    return Value(str(number), number, f"x{number % 2**bits:02X} {character}".rstrip())


def require_fit(number: int, bits: int) -> None:
    """Refuses an edit that a signed cell of `bits` bits cannot hold."""
    limit = 1 << bits - 1
    if not -limit <= number < limit:
        raise EditError(f"the value must fit in {bits} signed bits: {-limit} to {limit - 1}")
