"""The calls into Windows itself. Tests stand in for this module on other systems."""

import ctypes
import sys
from collections.abc import Callable
from ctypes import byref, c_int32, c_uint16, c_uint32, c_void_p
from functools import cache
from typing import Any, NamedTuple

_KEY_EVENT = 1
_MOST_EVENTS = 256
_WAIT_TIMEOUT = 258
_handlers: list[object] = []


class KeyEvent(NamedTuple):
    """`unit` is a UTF-16 code unit, or 0 for a key that types nothing."""

    is_down: bool
    repeats: int
    virtual_key: int
    unit: int


class InputRecord(ctypes.Structure):
    """An `INPUT_RECORD`, as it is for a key."""

    _fields_ = (
        ("kind", c_uint16),
        ("is_down", c_int32),
        ("repeats", c_uint16),
        ("virtual_key", c_uint16),
        ("scan_code", c_uint16),
        ("unit", c_uint16),
        ("modifiers", c_uint32),
    )


@cache
def _library(name: str = "kernel32") -> Any:
    """Our own, because other packages declare argument types on the shared `ctypes.windll`."""
    if sys.platform != "win32":
        raise OSError(f"only Windows has {name}")
    return ctypes.WinDLL(name)


def _handle(descriptor: int) -> c_void_p:
    if sys.platform != "win32":
        raise OSError("only Windows has handles")
    import msvcrt

    return c_void_p(msvcrt.get_osfhandle(descriptor))


def console_mode(descriptor: int) -> int | None:
    """None if it is not a console."""
    mode = c_uint32()
    return mode.value if _library().GetConsoleMode(_handle(descriptor), byref(mode)) else None


def set_console_mode(descriptor: int, mode: int) -> None:
    _library().SetConsoleMode(_handle(descriptor), mode)


def key_events(descriptor: int, seconds: float) -> list[KeyEvent] | None:
    """Those that are waiting, or the first to come in `seconds`. None if the console has gone."""
    handle, records, count = _handle(descriptor), (InputRecord * _MOST_EVENTS)(), c_uint32()
    if _library().WaitForSingleObject(handle, round(seconds * 1000)) == _WAIT_TIMEOUT:
        return []
    if not _library().ReadConsoleInputW(handle, records, _MOST_EVENTS, byref(count)):
        return None
    keys = (one for one in records[: count.value] if one.kind == _KEY_EVENT)
    return [KeyEvent(bool(one.is_down), one.repeats, one.virtual_key, one.unit) for one in keys]


def add_control_handler(handler: Callable[[int], bool]) -> None:
    """It is called on a new thread, and says whether it has dealt with the event."""
    if sys.platform == "win32":
        _handlers.append(ctypes.WINFUNCTYPE(c_int32, c_uint32)(handler))  # Keeps it alive.
        _library().SetConsoleCtrlHandler(_handlers[-1], True)


def use_fine_timers() -> None:
    """Until this process ends. A wait of 1 ms would otherwise last until the next 15 ms tick."""
    _library("winmm").timeBeginPeriod(1)
