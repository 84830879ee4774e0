"""Takes typed values out of a TOML file, and refuses wrong ones at their place."""

import re
import tomllib
from collections.abc import Collection, Iterator
from typing import NamedTuple, cast

from ....languages import Diagnostic, Source, Span
from ....languages.contract.diagnostics import quoted, suggest, typographic_fix
from .toml_places import Path, TomlPlaces

LARGEST = 2**61
_TOML_PLACE = re.compile(r" \(at (?:line (\d+), column (\d+)|end of document)\)$")
_HEX_WITHOUT_ZERO = re.compile(r"x[0-9a-fA-F]+\b")
_TOML_ADVICE = {
    "Invalid value": 'text goes in quotes, as in run = "continue"',
    "Unescaped": "between single quotes, a backslash is just a backslash",
    "Cannot overwrite": "a key is given once; does this test lack its own [[test]] line?",
    "Cannot declare": "each test begins with [[test]], in double brackets",
    "Expected newline": "to put double quotes inside a text, put single quotes round it",
    "Unclosed array": 'put commas between the items, and single quotes round any with a " in it',
    "Illegal character": "close the quotes on the same line, or use three at each end",
    "Expected '='": 'write it as key = "value"',
}
_OTHER_GRADERS_KEYS = {
    "hidden": 'visibility = "hidden"',
    "timeout": "max-steps = 100_000",
    "stdin": 'input = "TEXT"',
    "stdout": 'output = "TEXT"',
    "assert": 'expect = ["R0 == 1"]',
    "weight": "points = 2",
}


class Mistake(Exception):
    def __init__(self, message: str, span: Span, suggestion: str = "") -> None:
        super().__init__(message)
        self.diagnostic = Diagnostic(message, span, "error", suggestion)


class Field(NamedTuple):
    """A value of the file, not yet checked. Each way to read it may raise `Mistake`."""

    raw: object
    path: Path
    places: TomlPlaces

    @classmethod
    def parse(cls, source: Source) -> "Field":
        try:
            return cls(tomllib.loads(source.text), (), TomlPlaces(source))
        except (ValueError, RecursionError) as error:
            raise _not_toml(source, error) from None

    @property
    def key(self) -> str:
        return next((part for part in reversed(self.path) if isinstance(part, str)), "")

    @property
    def span(self) -> Span:
        return self.places.value(self.path)

    def mistake(self, message: str, suggestion: str = "") -> Mistake:
        return Mistake(message, self.span, suggestion)

    def key_mistake(self, message: str, suggestion: str = "") -> Mistake:
        return Mistake(message, self.places.key(self.path), suggestion)

    def unknown_key(self, known: Collection[str], whose: str) -> Mistake:
        advice = suggest(self.key, known) or f"the keys are {', '.join(known)}"
        if (meant := _OTHER_GRADERS_KEYS.get(self.key, "")).partition(" ")[0] in known:
            advice = f"write `{meant}`"
        return self.key_mistake(f"{whose} has no key {quoted(self.key)}", advice)

    def must_be(self, wanted: str, suggestion: str = "") -> Mistake:
        return self.mistake(f"{quoted(self.key)} must be {wanted}", suggestion)

    def text(self) -> str:
        if not isinstance(self.raw, str):
            raise self.must_be("text", "put it in quotes")
        return self.raw

    def whole(self, least: int = -LARGEST * 4, most: int = LARGEST * 4) -> int:
        if type(self.raw) is not int:
            raise self.must_be("a whole number", "write it without quotes, as in 42 or 0x2A")
        if not least <= self.raw <= most:
            raise self.must_be(f"{least:,} or more" if self.raw < least else f"{most:,} or less")
        return self.raw

    def choice(self, *choices: str) -> str:
        if self.raw not in choices:
            listed = " or ".join(f'"{one}"' for one in choices)
            raise self.must_be(listed, suggest(str(self.raw), choices))
        return str(self.raw)

    def items(self) -> Iterator["Field"]:
        """A lone value counts as a list of one."""
        if not isinstance(self.raw, list):
            yield self
            return
        for index, raw in enumerate(cast(list[object], self.raw)):  # pyright: ignore[reportUnknownMemberType]
            yield Field(raw, (*self.path, index), self.places)

    def table(self, example: str) -> dict[str, "Field"]:
        if not isinstance(raw := self.raw, dict):
            raise self.must_be("a table", f"write it as in {example}")
        pairs = cast(dict[str, object], raw).items()
        return {key: Field(value, (*self.path, key), self.places) for key, value in pairs}


def _not_toml(source: Source, error: Exception) -> Mistake:
    message = "it is nested too deeply" if isinstance(error, RecursionError) else str(error)
    line, column = len(source.text.rstrip().split("\n")), 1
    if place := _TOML_PLACE.search(message):
        message = message[: place.start()]
        line, column = int(place[1] or line), int(place[2] or 1)
    usual = next((text for start, text in _TOML_ADVICE.items() if message.startswith(start)), "")
    if number := _HEX_WITHOUT_ZERO.match(source.lines[line - 1], column - 1):
        usual = f"in TOML, this number is written 0{number[0]}"
    found = source.lines[line - 1][column - 1 : column]
    if found.isspace() and not found.isascii():
        usual = f"this is U+{ord(found):04X}, which only looks like a space; type a plain one"
    advice = typographic_fix(source.lines[line - 1]) or usual
    message = f"this is not TOML: {message[0].lower()}{message[1:]}"
    return Mistake(message, Span(source.name, line, column), advice)
