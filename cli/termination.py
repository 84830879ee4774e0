"""Lets a command tidy up when a signal tells it to end."""

import os
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from types import FrameType
from typing import Any

_SIGNALS = ("SIGTERM", "SIGHUP", "SIGQUIT")
_SECONDS_TO_TIDY_UP = 5
_ENDED_BY_SIGNAL = 128


def _as_by_ctrl_c() -> None:
    handler = signal.getsignal(signal.SIGINT)
    (handler if callable(handler) else signal.default_int_handler)(signal.SIGINT, None)


class Termination:
    """Within it, the first such signal calls `wind_up`, which should bring the block to its end.
    The signal is then raised again: for an outer `Termination`, or else to end the process, so
    that the shell sees the usual status. If the block takes too long, `last_resort` is called and
    the process ends there.
    """

    def __init__(
        self,
        wind_up: Callable[[], object] = _as_by_ctrl_c,
        last_resort: Callable[[], object] = lambda: None,
    ) -> None:
        self._wind_up, self._last_resort = wind_up, last_resort
        self._outer: dict[int, Any] = {}
        self._received = 0

    def __enter__(self) -> None:
        for name in _SIGNALS:
            number: int | None = getattr(signal, name, None)
            if number and signal.getsignal(number) not in (signal.SIG_IGN, None):  # As by nohup.
                with suppress(ValueError):  # Only the main thread is told of signals.
                    self._outer[number] = signal.signal(number, self._on_signal)

    def __exit__(self, *_: object) -> None:
        for number, handler in self._outer.items():
            signal.signal(number, handler)
        if self._received:
            # On Windows, a signal that nothing handles gives the status 3, whichever it is.
            if sys.platform != "win32" or callable(self._outer[self._received]):
                signal.raise_signal(self._received)
            raise SystemExit(_ENDED_BY_SIGNAL + self._received)

    def _on_signal(self, number: int, _: FrameType | None) -> None:
        if self._received:
            return  # A closed window sends one hang-up, and its shell another.
        self._received = number
        if sys.platform != "win32":  # There, the console's handler keeps the time.
            signal.signal(signal.SIGALRM, self._give_up)
            signal.alarm(_SECONDS_TO_TIDY_UP)
        self._wind_up()

    def _give_up(self, *_: object) -> None:
        self._last_resort()
        signal.signal(self._received, signal.SIG_DFL)
        signal.raise_signal(self._received)
        os._exit(_ENDED_BY_SIGNAL + self._received)
