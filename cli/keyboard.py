"""Lends the terminal to a program that reads single keys, and gets it back however that ends."""

import os
import signal
import sys
from contextlib import suppress
from time import sleep
from types import FrameType
from typing import Any, Self

from .streams import is_terminal, obeys_escapes

# Plain colours, a visible cursor, wrapping, and no scroll region.
_PLAIN = b"\x1b[0m\x1b[?25h\x1b[?7h\x1b7\x1b[r\x1b8"
_ENTER_OTHER_SCREEN, _LEAVE_OTHER_SCREEN = b"\x1b[?1049h", b"\x1b[?1049l"
_HIDE_CURSOR, _SHOW_CURSOR = b"\x1b[?25l", b"\x1b[?25h"

if sys.platform == "win32":
    from .windows.keyboard import WindowsKeyboard

    Keyboard = WindowsKeyboard

else:
    import select
    import termios

    class _PosixKeyboard:
        """Keys as they are typed, unechoed. Ctrl+C and Ctrl+Z keep their meanings."""

        def __init__(self, descriptor: int) -> None:
            self._descriptor = descriptor
            self._usual: list[Any] | None = None

        def take(self) -> None:
            """Does nothing in the background, where touching the terminal would stop the job."""
            if self._usual or self._in_background():
                return
            with suppress(termios.error):
                self._usual = termios.tcgetattr(self._descriptor)
                modes = termios.tcgetattr(self._descriptor)
                modes[0] |= termios.ICRNL
                modes[3] &= ~(termios.ICANON | termios.ECHO)
                modes[6][termios.VMIN], modes[6][termios.VTIME] = 1, 0
                termios.tcsetattr(self._descriptor, termios.TCSANOW, modes)

        def release(self) -> None:
            if self._usual:
                with suppress(termios.error):  # The terminal may be gone.
                    termios.tcsetattr(self._descriptor, termios.TCSANOW, self._usual)
                self._usual = None

        def read(self, seconds: float) -> bytes | None:
            """None if no key comes within `seconds`; empty if none ever will."""
            self.take()
            if self._in_background():
                sleep(seconds)
                return None
            if not select.select([self._descriptor], [], [], seconds)[0]:
                return None
            return os.read(self._descriptor, 4096)

        def _in_background(self) -> bool:
            try:
                return os.tcgetpgrp(self._descriptor) != os.getpgrp()
            except OSError:  # It is not the controlling terminal, so there is no job control.
                return False

    Keyboard = _PosixKeyboard


class LentTerminal:
    """`keyboard` is None unless the input is a terminal. The output may be one regardless."""

    def __init__(self, input_descriptor: int | None) -> None:
        self.keyboard = None if input_descriptor is None else Keyboard(input_descriptor)
        self._has_screen = is_terminal(sys.stdout) and obeys_escapes(sys.stdout)
        self._styled = self._on_other_screen = self._cursor_hidden = False
        self._recent = b""
        self._handles_ctrl_z = False

    def __enter__(self) -> Self:
        if sys.platform != "win32" and signal.getsignal(signal.SIGTSTP) == signal.SIG_DFL:
            signal.signal(signal.SIGTSTP, self._suspend)
            self._handles_ctrl_z = True
        if self.keyboard:
            self.keyboard.take()
        return self

    def __exit__(self, *_: object) -> None:
        self.restore()
        if sys.platform != "win32" and self._handles_ctrl_z:
            signal.signal(signal.SIGTSTP, signal.SIG_DFL)

    def notice(self, output: bytes) -> None:
        """Told of output before it is written, so as to know what there is to undo."""
        seen = self._recent + output
        self._recent = seen[-len(_ENTER_OTHER_SCREEN) :]
        if self._has_screen and b"\x1b" in seen:
            self._styled = True
            if change := seen.rfind(_ENTER_OTHER_SCREEN) - seen.rfind(_LEAVE_OTHER_SCREEN):
                self._on_other_screen = change > 0
            if change := seen.rfind(_HIDE_CURSOR) - seen.rfind(_SHOW_CURSOR):
                self._cursor_hidden = change > 0

    def restore(self) -> None:
        if self.keyboard:
            self.keyboard.release()
        if self._styled:
            _send(_LEAVE_OTHER_SCREEN * self._on_other_screen + _PLAIN)
            self._styled = False

    def _suspend(self, number: int, _: FrameType | None) -> None:
        styled = self._styled
        self.restore()
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)
        signal.signal(number, self._suspend)  # The job has been continued.
        self._styled = styled
        if self.keyboard:
            self.keyboard.take()
        _send(_ENTER_OTHER_SCREEN * self._on_other_screen + _HIDE_CURSOR * self._cursor_hidden)


def _send(codes: bytes) -> None:
    """Past `sys.stdout`, which a signal may have caught in the midst of a write."""
    with suppress(OSError, ValueError):
        os.write(sys.stdout.fileno(), codes)
