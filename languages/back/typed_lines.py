"""The listener's lines: when one goes on, and how they make a program."""

import re
from collections.abc import Sequence
from itertools import pairwise
from textwrap import indent

from .lexer import scan

_CLOSERS = {":": ";", "[": "]", "if": "then", "do": "loop"}


def is_unfinished(code: str) -> bool:
    """Not if it has gone wrong in a way that no further line could mend."""
    awaited: list[str] = []
    for text, _, _ in scan(code):
        if text[0] == "(" and text[-1] != ")":
            return True
        if text in _CLOSERS:
            if _CLOSERS[text] in awaited:  # None of them nests.
                return False
            awaited.append(_CLOSERS[text])
        elif text in _CLOSERS.values() and (not awaited or awaited.pop() != text):
            return False
    return bool(awaited)


def program_of(lines: Sequence[str]) -> str:
    """Lines that only define words go above the thread, unless that would change what a name
    means. Those stay where they were typed, as words of the thread."""
    above: list[str] = []
    inside: list[str] = []
    mentioned: set[str] = set()
    local: set[str] = set()
    for line in lines:
        tokens = [text for text, _, _ in scan(line) if text[0] != "("]
        defined = {name for before, name in pairwise(tokens) if before == ":"}
        only_defines = re.fullmatch(r"(:[^;]*; ?)+", " ".join(tokens))
        if only_defines and defined.isdisjoint(mentioned) and local.isdisjoint(tokens):
            above.append(line)
        else:
            inside.append(indent(line, "  "))
            mentioned.update(tokens)
            local |= defined
    return "".join(f"{line}\n" for line in (*above, "main [", *inside, "]"))
