"""Takes checked values out of a JSON object that anyone may have written."""

from base64 import b64decode
from collections.abc import Iterable
from typing import Any, TypeVar, cast

from ...languages.contract.diagnostics import quoted

T = TypeVar("T")

_LARGEST = 2**62
_TYPE_NAMES: dict[type, str] = {
    str: "text",
    int: "a whole number",
    bool: "true or false",
    list: "a list",
    dict: "an object",
}


class Damage(Exception):
    """What is wrong with a line."""


def checked(value: object, kind: type[T], name: str) -> T:
    if type(value) is not kind:
        raise Damage(f"{quoted(name)} must be {_TYPE_NAMES[kind]}")
    if isinstance(value, str):
        # JSON can spell half a surrogate pair, which no terminal can be sent.
        return cast(T, value.encode(errors="replace").decode())
    return cast(T, value)


def whole(value: object, name: str, most: int = _LARGEST) -> int:
    number = checked(value, int, name)
    if not 0 <= number <= most:
        raise Damage(f"{quoted(name)} must be from 0 to {most:,}")
    return number


class Fields:
    """Each method raises `Damage` if its field is of the wrong kind, or missing with no default."""

    def __init__(self, value: object, name: str) -> None:
        self.raw = cast(dict[str, Any], checked(value, dict, name))

    def __contains__(self, name: str) -> bool:
        return name in self.raw

    def _get(self, name: str, default: object = None) -> object:
        if name not in self.raw and default is None:
            raise Damage(f"{quoted(name)} is missing")
        return self.raw.get(name, default)

    def text(self, name: str, default: str | None = None) -> str:
        return checked(self._get(name, default), str, name)

    def text_if_any(self, name: str) -> str | None:
        return self.text(name) if name in self else None

    def number(self, name: str, most: int = _LARGEST) -> int:
        return whole(self._get(name), name, most)

    def number_if_any(self, name: str) -> int | None:
        return self.number(name) if name in self else None

    def number_or_text(self, name: str) -> int | str:
        value = self._get(name)
        if type(value) not in (int, str):
            raise Damage(f"{quoted(name)} must be a whole number or text")
        return value if isinstance(value, int) else self.text(name)

    def flag(self, name: str) -> bool:
        return checked(self._get(name, False), bool, name)

    def choice(self, name: str, choices: Iterable[T]) -> T:
        text = self.text(name)
        for choice in choices:
            if choice == text:
                return choice
        raise Damage(f"{quoted(name)} cannot be {quoted(text)}")

    def part(self, name: str) -> "Fields":
        return Fields(self._get(name), name)

    def items(self, name: str) -> list[Any]:
        return cast(list[Any], checked(self._get(name, []), list, name))

    def parts(self, name: str) -> "list[Fields]":
        return [Fields(item, name) for item in self.items(name)]

    def data(self) -> bytes:
        if "base64" not in self:
            return self.text("text").encode()
        try:
            return b64decode(self.text("base64"), validate=True)
        except ValueError:
            raise Damage("`base64` is not valid base64") from None
