"""Errors and warnings, with their places."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from ..phrases import cut
from .source import Span

_TYPOGRAPHIC = {
    "\u2018": ("a typographic quote", "'"),
    "\u2019": ("a typographic quote", "'"),
    "\u201c": ("a typographic quote", '"'),
    "\u201d": ("a typographic quote", '"'),
    "\u201e": ("a typographic quote", '"'),
    "\u2010": ("a typographic hyphen", "-"),
    "\u2011": ("a typographic hyphen", "-"),
    "\u2013": ("an en dash", "-"),
    "\u2014": ("an em dash", "-"),
    "\u2212": ("a typographic minus sign", "-"),
}


class Diagnostic(NamedTuple):
    """What is wrong and why, where, and the likely fix. `notes` are further lines of detail."""

    message: str
    span: Span | None
    severity: Literal["error", "warning", "note"] = "error"
    suggestion: str = ""
    notes: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"{self.span or 'stackdbg'}: {self.severity}: {self.message}"


class LoadError(Exception):
    """The sources are not a program. `diagnostics` has every error and warning, in line order."""

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = tuple(diagnostics)
        super().__init__("\n".join(map(str, self.diagnostics)))


def suggest(word: str, known: Iterable[str]) -> str:
    """The likely fix for a word that is not among `known`, or an empty string."""
    from difflib import get_close_matches  # Only programs with errors pay for this import.

    if fix := typographic_fix(word):
        return fix
    by_lower_case = {name.lower(): name for name in known}
    close = get_close_matches(word[:80].lower(), by_lower_case, n=1, cutoff=0.65)
    return f"did you mean `{by_lower_case[close[0]]}`?" if close else ""


def typographic_fix(text: str) -> str:
    """Names the first word-processor quote or dash in `text`, if there is one."""
    for character in text:
        if character in _TYPOGRAPHIC:
            name, plain = _TYPOGRAPHIC[character]
            return f"{character} (U+{ord(character):04X}) is {name}; type a plain {plain} instead"
    return ""


def quoted(word: str) -> str:
    """A piece of program text, short enough to stand in a message."""
    return f"`{cut(word, 40)}`"
