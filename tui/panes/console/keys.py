"""Turns keys into a program's input."""

import re

from textual import events

_ERASE, _ERASE_WORD, _ERASE_LINE = "\x7f", "\x17", "\x15"
_KEYS = {
    "enter": "\n",
    "tab": "\t",
    "backspace": _ERASE,
    "up": "\x1b[A",
    "down": "\x1b[B",
    "right": "\x1b[C",
    "left": "\x1b[D",
    "home": "\x1b[H",
    "end": "\x1b[F",
    "delete": "\x1b[3~",
}


def characters_of(key: events.Key) -> str:
    """What a terminal would send."""
    return _KEYS.get(key.key) or key.character or ""


class LineEditor:
    """Holds a line until Enter, as a terminal does: Backspace, Ctrl+W and Ctrl+U erase."""

    def __init__(self) -> None:
        self.text = ""

    def type(self, keys: str) -> bytes:
        """Returns the lines that `keys` complete."""
        if keys == _ERASE:
            self.text = self.text[:-1]
        elif keys == _ERASE_WORD:
            self.text = re.sub(r"(?<!\S)\S+$", "", self.text.rstrip())
        elif keys == _ERASE_LINE:
            self.text = ""
        elif keys[:1] >= " " or keys.startswith(("\n", "\t")):
            lines, end, self.text = (self.text + keys).rpartition("\n")
            return (lines + end).encode(errors="replace")
        return b""

    def take(self) -> bytes:
        text, self.text = self.text, ""
        return text.encode(errors="replace")
