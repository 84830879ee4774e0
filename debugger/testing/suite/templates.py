"""Fills a case's values into the texts of a test, each in the form that its place needs."""

import re
from collections.abc import Callable, Mapping

from ...expressions.escapes import escaped
from ..varying.variable import Text, Value

PLACEHOLDER = re.compile(r"\{(\w+)(\.length)?\}")
QUOTED = r""""(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.|\{\w+\})'"""
_QUOTED_OR_PLACEHOLDER = re.compile(f"{QUOTED}|{PLACEHOLDER.pattern}")
_CODE = re.compile(r"\s*(?:eval\s|!)")

Values = Mapping[str, Value]


def spelled(value: Value) -> str:
    """As an expression."""
    if isinstance(value, list):
        return f"[{', '.join(map(spelled, value))}]"
    return f'"{escaped(value)}"' if isinstance(value, Text) else str(value)


def _plain(value: Value) -> str:
    return " ".join(map(_plain, value)) if isinstance(value, list) else str(value)


def _as_argument(value: Value) -> str:
    """A list that is passed to a word is written as the stack languages write theirs."""
    if isinstance(value, list):
        return " ".join(["[", *map(_as_argument, value), "]"])
    return spelled(value)


def _between_quotes(value: Value) -> str:
    return escaped(_plain(value)).replace("'", "\\'")


def _filling(match: re.Match[str], values: Values, spell: Callable[[Value], str]) -> str:
    if (value := values.get(match[1])) is None:
        return match[0]
    if match[2]:
        return str(len(str(value) if isinstance(value, int) else value))
    return spell(value)


def filled_text(text: str, values: Values, spell: Callable[[Value], str] = _plain) -> str:
    return PLACEHOLDER.sub(lambda match: _filling(match, values, spell), text)


def filled_expression(text: str, values: Values, spell: Callable[[Value], str] = spelled) -> str:
    def fill(match: re.Match[str]) -> str:
        if match[1]:
            return _filling(match, values, spell)
        return filled_text(match[0], values, _between_quotes)

    return _QUOTED_OR_PLACEHOLDER.sub(fill, text)


def filled_command(line: str, values: Values) -> str:
    if _CODE.match(line):
        return filled_text(line, values)
    name = line.lstrip()
    if name.startswith("input"):
        return filled_text(line, values, lambda value: escaped(_plain(value)).replace(" ", "\\s"))
    return filled_expression(line, values, _as_argument if name.startswith("call") else spelled)
