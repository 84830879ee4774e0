"""A request's arguments, checked as they are read."""

from typing import Any, TypeVar, cast

from ..debugger.replies import CommandError
from .framing import Json

T = TypeVar("T")

_LARGEST_NUMBER = 2**53
_KINDS: dict[type, str] = {
    str: "a string",
    int: "a whole number",
    bool: "true or false",
    list: "a list",
    dict: "an object",
}


def _checked(value: object, kind: type[T], what: str) -> T:
    if type(value) is not kind:
        raise CommandError(f"{what} must be {_KINDS[kind]}")
    if isinstance(value, int) and abs(value) > _LARGEST_NUMBER:
        raise CommandError(f"{what} is too large")
    return cast(T, value)


class Arguments:
    """A JSON object. A null counts as absent, and every refusal is a `CommandError`."""

    def __init__(self, fields: object, what: str = "`arguments`") -> None:
        self.fields = cast(Json, {} if fields is None else _checked(fields, dict, what))

    def optional(self, name: str, kind: type[T]) -> T | None:
        value = self.fields.get(name)
        return None if value is None else _checked(value, kind, f"`{name}`")

    def required(self, name: str, kind: type[T]) -> T:
        if (value := self.optional(name, kind)) is None:
            raise CommandError(f"`{name}` is missing; it must be {_KINDS[kind]}")
        return value

    def text(self, name: str) -> str:
        return self.optional(name, str) or ""

    def flag(self, name: str, *, default: bool = False) -> bool:
        value = self.optional(name, bool)
        return default if value is None else value

    def offset(self, name: str) -> int:
        return self.optional(name, int) or 0

    def count(self, name: str, *, required: bool = False) -> int:
        number = self.required(name, int) if required else self.offset(name)
        if number < 0:
            raise CommandError(f"`{name}` must be 0 or more")
        return number

    def object(self, name: str) -> "Arguments":
        return Arguments(self.fields.get(name), f"`{name}`")

    def objects(self, name: str) -> list["Arguments"]:
        return [Arguments(one, f"each of `{name}`") for one in self._items(name)]

    def texts(self, name: str) -> list[str]:
        return [_checked(one, str, f"each of `{name}`") for one in self._items(name)]

    def _items(self, name: str) -> list[Any]:
        return cast(list[Any], self.optional(name, list) or [])
