"""The lists and texts that expressions make. Each is a `Value`, so it shows wherever one does."""

from collections.abc import Iterable

from ...languages import Value
from .escapes import escaped

MOST_ITEMS = 65_536
"""In a list or a `text(A)`: all of a 16-bit memory."""

Plain = int | str | list["Plain"]


class ListValue(Value):
    items: tuple[Value, ...]

    @classmethod
    def of(cls, items: Iterable[Value]) -> "ListValue":
        items = tuple(items)
        value = cls(f"[{', '.join(item.text for item in items)}]")
        value.items = items
        return value


class TextValue(Value):
    """Its `text` is on one line, and spelled as it would be typed."""

    characters: str

    @classmethod
    def of(cls, characters: str) -> "TextValue":
        value = cls(f'"{escaped(characters)}"')
        value.characters = characters
        return value


def as_value(value: int | Value) -> Value:
    return Value(str(value), value) if isinstance(value, int) else value


def characters_of(value: Value) -> str:
    return value.characters if isinstance(value, TextValue) else value.text


def for_one_cell(value: Value) -> int | str:
    return characters_of(value) if value.number is None else value.number


def brief(value: Value, most: int) -> str:
    """Its text. A long list or text loses its middle, since it is the end that most often grows."""
    text = value.text
    if len(text) <= most or not isinstance(value, ListValue | TextValue):
        return text
    return f"{text[: most // 2]}…{text[-(most // 2) :]}"
