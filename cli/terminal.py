"""Colour for the standard streams."""

import os
import re
import sys
from collections.abc import Iterable
from typing import TextIO

from ..languages import Token
from ..languages.visible import visible
from .streams import is_terminal, obeys_escapes

_CODES = {
    "strong": "1",
    "faint": "2",
    "error": "1;31",
    "warning": "1;33",
    "note": "1;36",
    "help": "1;32",
    "pointer": "1;32",
    "comment": "2",
    "number": "33",
    "string": "32",
    "keyword": "35",
    "builtin": "36",
    "definition": "1;34",
    "variable": "34",
    "invalid": "31",
}
_HEADLINE = r"(\S.*?: |)(error|warning|note):(.*)"


def wants_colour(stream: TextIO) -> bool:
    is_refused = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
    return not is_refused and is_terminal(stream) and obeys_escapes(stream)


class Painter:
    """Makes text safe for a stream, and colours it if the stream wants that."""

    def __init__(self, stream: TextIO) -> None:
        self.colours = wants_colour(stream)

    def __call__(self, text: str, style: str = "") -> str:
        code = _CODES.get(style) if self.colours and text else None
        return f"\x1b[{code}m{visible(text)}\x1b[0m" if code else visible(text)

    def code(self, line: str, tokens: Iterable[Token]) -> str:
        """A line of source, with its tokens in their colours."""
        pieces: list[str] = []
        end = 0
        for token in tokens:
            start = token.column - 1
            pieces += (self(line[end:start]), self(line[start : start + token.length], token.kind))
            end = start + token.length
        return "".join(pieces) + self(line[end:])

    def report(self, text: str) -> str:
        """A diagnostic, as `languages.reporting.report` lays it out."""
        lines: list[str] = []
        severity = "error"
        for line in text.split("\n"):
            if match := re.fullmatch(r"( +\|)( *\^+)", line):
                lines.append(self(match[1], "faint") + self(match[2], severity))
            elif match := re.fullmatch(r"( *\d+ \|| +(?:help|stack|calls|registers):)(.*)", line):
                style = "help" if "help" in match[1] else "faint"
                lines.append(self(match[1], style) + self(match[2]))
            elif match := re.fullmatch(_HEADLINE, line):
                place, severity, message = match.groups()
                lines.append(self(place) + self(f"{severity}:", severity) + self(message, "strong"))
            else:
                lines.append(self(line))
        return "\n".join(lines)


def complain(report: str) -> None:
    print(Painter(sys.stderr).report(report), file=sys.stderr, flush=True)
