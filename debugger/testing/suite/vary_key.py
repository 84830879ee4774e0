"""Reads the key `vary`."""

import re

from ....languages.contract.diagnostics import quoted
from ..varying.variable import Value, Variable
from .fields import Field

_LONGEST = 10_000
_FORMS = 'write [1, 2, 3], { from = 0, to = 9 } or { chars = "ab", length = [0, 5] }'


def read_variables(field: Field) -> tuple[Variable, ...]:
    return tuple(map(_variable, field.table("vary = { n = { from = 0, to = 9 } }").values()))


def _variable(field: Field) -> Variable:
    name = field.key
    if not re.fullmatch(r"[^\W\d]\w*", name):
        advice = "use letters, digits and _, and begin with a letter"
        raise field.key_mistake(f"{quoted(name)} cannot be a name", advice)
    if isinstance(field.raw, list):
        if not (choices := [*map(_choice, field.items())]):
            raise field.mistake(f"{quoted(name)} has no choices", _FORMS)
        return Variable(name, 0, len(choices) - 1, choices)
    if not isinstance(field.raw, dict):
        raise field.must_be("a list of choices, or a table", _FORMS)
    parts = field.table("")
    needed = ("chars", "length") if "chars" in parts else ("from", "to")
    for part in parts.values():
        if part.key not in (*needed, "length"):
            known = needed if "chars" in parts else ("from", "to", "length", "chars")
            raise part.unknown_key(known, quoted(name))
    for key in needed:
        if key not in parts:
            raise field.mistake(f"{quoted(name)} needs `{key}`", _FORMS)
    lengths = _lengths(parts["length"]) if "length" in parts else None
    if "chars" in parts:
        if not (characters := [*dict.fromkeys(parts["chars"].text())]):
            raise parts["chars"].mistake("`chars` is empty", "list the characters to use")
        return Variable(name, 0, len(characters) - 1, characters, lengths, is_text=True)
    low, high = parts["from"].whole(), parts["to"].whole()
    if high < low:
        raise parts["to"].mistake("`to` is less than `from`", "swap them")
    return Variable(name, low, high, (), lengths)


def _choice(field: Field) -> Value:
    if isinstance(field.raw, list):
        return [*map(_choice, field.items())]
    if type(field.raw) not in (int, str):
        raise field.mistake("a choice is a whole number, a text or a list", "put it in quotes")
    return field.text() if isinstance(field.raw, str) else field.whole()


def _lengths(field: Field) -> range:
    ends = [item.whole(0, _LONGEST) for item in field.items()]
    if len(ends) not in (1, 2) or ends[-1] < ends[0]:
        raise field.must_be("a number, or [LEAST, MOST]", "write it as in length = [0, 8]")
    return range(ends[0], ends[-1] + 1)
