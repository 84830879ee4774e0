"""Makes a Windows console behave as a terminal does."""

import os
import signal
from collections.abc import Generator, Iterable
from contextlib import ExitStack, contextmanager
from functools import cache
from time import sleep

from . import system

# ENABLE_PROCESSED_OUTPUT and ENABLE_VIRTUAL_TERMINAL_PROCESSING.
_OBEYS_ESCAPES = 0x1 | 0x4
_CTRL_C = 0
# Windows allows five after the window is closed.
_SECONDS_TO_TIDY_UP = 4.5
_TERMINATED = 128 + signal.SIGTERM


def is_console(descriptor: int) -> bool:
    return system.console_mode(descriptor) is not None


def obeys_escapes(descriptor: int) -> bool:
    return (system.console_mode(descriptor) or 0) & _OBEYS_ESCAPES == _OBEYS_ESCAPES


@contextmanager
def as_terminal(outputs: Iterable[int]) -> Generator[None]:
    """Within it, those consoles obey escape sequences if they can. Their modes are put back."""
    _terminate_on_closing()
    with ExitStack() as undo:
        for descriptor in outputs:
            if (mode := system.console_mode(descriptor)) is not None:
                undo.callback(system.set_console_mode, descriptor, mode)
                system.set_console_mode(descriptor, mode | _OBEYS_ESCAPES)
        yield


@cache
def _terminate_on_closing() -> None:
    """For good: taking a handler away would wait for one that is running."""
    system.add_control_handler(on_control_event)


def on_control_event(event: int) -> bool:
    """Turns a closed window or Ctrl+Break into SIGTERM. After a closed window, the process lives
    only until this returns, so it waits here while the main thread tidies up and exits."""
    if event == _CTRL_C:
        return False
    signal.raise_signal(signal.SIGTERM)
    sleep(_SECONDS_TO_TIDY_UP)
    os._exit(_TERMINATED)
