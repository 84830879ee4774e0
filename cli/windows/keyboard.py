"""Single keys from a Windows console, as the bytes that a terminal would send."""

import codecs

from . import system

_ALT = 0x12
# By virtual key: Page Up, Page Down, End, Home, the four arrows, Insert and Delete.
_SEQUENCES = {
    0x21: "\x1b[5~",
    0x22: "\x1b[6~",
    0x23: "\x1b[F",
    0x24: "\x1b[H",
    0x25: "\x1b[D",
    0x26: "\x1b[A",
    0x27: "\x1b[C",
    0x28: "\x1b[B",
    0x2D: "\x1b[2~",
    0x2E: "\x1b[3~",
}


class WindowsKeyboard:
    """It reads the console's events, which needs no change of mode. `msvcrt.getwch` would not do:
    it gives U+00E0 both for `à` and for the first half of an arrow key."""

    def __init__(self, descriptor: int) -> None:
        self._descriptor = descriptor
        self._decoder = codecs.getincrementaldecoder("utf-16-le")("replace")

    def take(self) -> None: ...

    def release(self) -> None: ...

    def read(self, seconds: float) -> bytes | None:
        """None if no key comes within `seconds`, or sooner; empty if none ever will."""
        events = system.key_events(self._descriptor, seconds)
        if events is None:
            return b""
        return "".join(map(self._typed, events)).replace("\r", "\n").encode() or None

    def _typed(self, event: system.KeyEvent) -> str:
        # A character that is spelled on the keypad comes as Alt is let go.
        if event.unit and (event.is_down or event.virtual_key == _ALT):
            return self._decoder.decode(event.unit.to_bytes(2, "little")) * max(event.repeats, 1)
        return _SEQUENCES.get(event.virtual_key, "") * event.repeats if event.is_down else ""
