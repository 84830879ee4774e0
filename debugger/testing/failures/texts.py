"""Compares a text with the one that was wanted, and shows where they first differ."""

import re
from bisect import bisect_left
from collections.abc import Callable
from typing import NamedTuple

from ....languages.phrases import cut
from ...expressions.escapes import escaped
from ..suite.model import Match

_BEFORE, _WIDTH = 24, 56
_LONGEST_IN_SUMMARY = 24
_TELLING_LIKENESS = 6


class Difference(NamedTuple):
    """The texts part at these indexes."""

    found: str
    wanted: str
    at: int
    wanted_at: int
    match: Match

    @classmethod
    def of(cls, found: str, wanted: str, match: Match = "exact") -> "Difference | None":
        if match == "words":
            indexes = _first_other_word(found, wanted)
        elif match == "contains":
            indexes = None if wanted in found else _nearest_miss(found, wanted)
        else:
            indexes = None if found == wanted else (at := _shared(wanted, found.startswith), at)
        return cls(found, wanted, *indexes, match) if indexes else None

    def summary(self, name: str, wanted_by: str = "should have") -> str:
        if self.match == "contains":
            return f"{name} does not contain {_quoted(self.wanted, 2 * _LONGEST_IN_SUMMARY)}"
        line = self.found.count("\n", 0, self.at) + 1
        where = f"line {line:,} of {name}" if line > 1 else name
        back = self.at - self.found.rfind("\n", 0, self.at) - 1
        back = 0 if self.match == "words" else min(back, _LONGEST_IN_SUMMARY // 2)
        found = _rest_of_line(self.found, self.at, back, self.match)
        wanted = _rest_of_line(self.wanted, self.wanted_at, back, self.match)
        return f"{where} has {found or 'nothing'}, but {wanted_by} {wanted or 'nothing more'}"

    def details(self, label: str = "expected") -> list[str]:
        """Both texts, one under the other, with a pointer to the difference."""
        rows = [(label, self.wanted, self.wanted_at), ("found", self.found, self.at)]
        heads = [_head(text, at) for _, text, at in rows]
        indent, width = max(len(label), len("found")) + 2, max(map(len, heads))
        lines = [
            f"{name:{indent}}{head:>{width}}{_tail(text, at, _WIDTH - width)}"
            for (name, text, at), head in zip(rows, heads, strict=True)
        ]
        is_pointless = self.match == "contains" and not self.wanted_at
        return lines if is_pointless else [*lines, f"{'':{indent + width}}^"]


def _first_other_word(found: str, wanted: str) -> tuple[int, int] | None:
    if found.split() == wanted.split():
        return None
    ours, theirs = (re.finditer(r"\S+|\Z", text) for text in (found, wanted))
    return next((a.start(), b.start()) for a, b in zip(ours, theirs, strict=False) if a[0] != b[0])


def _nearest_miss(found: str, wanted: str) -> tuple[int, int]:
    """Just after the longest beginning of `wanted` that is there, unless that may be chance."""
    length = _shared(wanted, found.__contains__)
    if length < min(_TELLING_LIKENESS, len(wanted) / 2):
        length = 0
    return found.index(wanted[:length]) + length, length


def _shared(text: str, is_there: Callable[[str], bool]) -> int:
    """The length of its longest beginning that `is_there`."""
    return bisect_left(range(len(text) + 1), True, key=lambda n: not is_there(text[:n])) - 1


def _quoted(text: str, most: int) -> str:
    return f'"{escaped(cut(text, most))}"'


def _rest_of_line(text: str, at: int, back: int, match: Match) -> str:
    piece = re.match(r"\S*" if match == "words" else r"[^\n]*\n?", text[at - back :])
    if not (piece and piece[0]):
        return ""
    is_cut = back and at > back and text[at - back - 1] != "\n"
    return _quoted("…" * bool(is_cut) + piece[0], _LONGEST_IN_SUMMARY)


def _head(text: str, at: int) -> str:
    shown = escaped(text[max(0, at - _BEFORE) : at])
    return f'"{shown}' if at <= _BEFORE and len(shown) <= _BEFORE else f'"…{shown[-_BEFORE:]}'


def _tail(text: str, at: int, room: int) -> str:
    return cut(escaped(text[at : at + room + 1]), room) + '"'
