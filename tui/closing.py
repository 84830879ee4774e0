"""Lets the IDE close in good order when it is told to from outside, or loses its terminal.

Closing puts the terminal back, keeps unsaved edits for recovery, and ends a recording.
"""

import asyncio
import signal
import sys
from collections.abc import Generator
from contextlib import contextmanager, suppress
from typing import Any, TextIO

from textual.app import App

_INTERRUPTED = 130


@contextmanager
def closed_by_interrupt(app: App[None]) -> Generator[None]:
    """SIGINT closes `app`, and asks nothing. The Ctrl+C key sends no signal while it runs."""

    def close(*_: object) -> None:
        try:
            loop = asyncio.get_running_loop()
        except RuntimeError:
            raise KeyboardInterrupt from None
        loop.call_soon_threadsafe(app.exit, None, _INTERRUPTED)

    previous = signal.signal(signal.SIGINT, close)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


@contextmanager
def surviving_hang_up() -> Generator[None]:
    """Textual draws from a thread, and waits for ever if a write ends that."""
    name = "__stdout__" if sys.platform == "win32" else "__stderr__"
    usual: TextIO | None = getattr(sys, name)
    setattr(sys, name, usual and _Forgiving(usual))
    try:
        yield
    finally:
        setattr(sys, name, usual)


class _Forgiving:
    """A stream that drops what cannot be written."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        with suppress(OSError):
            self._stream.write(text)
        return len(text)

    def flush(self) -> None:
        with suppress(OSError):
            self._stream.flush()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)
