"""Windows for tests: a real console where there is one, and a fake one anywhere."""

import json
import subprocess
import sys
from contextlib import contextmanager
from types import SimpleNamespace
from unittest.mock import patch

import pytest

from stackdbg.cli.windows import system

windows_only = pytest.mark.skipif(sys.platform != "win32", reason="needs Windows, or Wine")

_PRELUDE = """
import ctypes, json, msvcrt, sys, threading, time
from stackdbg.cli.main import main
from stackdbg.cli.windows import system

def press(*keys):
    "Each is a character, or a virtual key's number."
    for key in keys:
        virtual_key, unit = (key, 0) if isinstance(key, int) else (0x30, ord(key))
        virtual_key = 13 if unit == 13 else virtual_key  # Only Enter itself ends a line.
        for is_down in 1, 0:
            record = system.InputRecord(1, is_down, 1, virtual_key, 0, unit, 0)
            handle, count = ctypes.c_void_p(msvcrt.get_osfhandle(0)), ctypes.c_uint32()
            write = ctypes.windll.kernel32.WriteConsoleInputW
            assert write(handle, ctypes.byref(record), 1, ctypes.byref(count))

def tell(value):
    with open("told.json", "w") as file:
        json.dump(value, file)

sys.excepthook = lambda _, error, __: tell(repr(error))
"""


def in_console(folder, script):
    """Runs Python in a hidden console of its own. Returns its exit code, and what it told."""
    child = subprocess.run(
        [sys.executable, "-c", _PRELUDE + script],
        cwd=folder,
        creationflags=subprocess.CREATE_NO_WINDOW,
        timeout=100,
    )
    told = folder / "told.json"
    return child.returncode, json.loads(told.read_bytes()) if told.exists() else None


@contextmanager
def as_on_windows(*modules):
    """Those modules alone take this system for Windows."""

    class Sys:
        platform = "win32"

        def __getattr__(self, name):
            return getattr(sys, name)

        def __setattr__(self, name, value):
            setattr(sys, name, value)

    with pytest.MonkeyPatch.context() as patcher:
        for module in modules:
            patcher.setattr(module, "sys", Sys())
        yield


@contextmanager
def fake_console(modes, *, legacy=False):
    """`modes` has one for each descriptor that is a console. A `legacy` one refuses to change.
    Each item of `keys` answers one wait for the keyboard."""
    console = SimpleNamespace(modes=dict(modes), keys=[])
    with patch.multiple(
        system,
        console_mode=console.modes.get,
        set_console_mode=lambda descriptor, mode: (
            legacy or console.modes.update({descriptor: mode})
        ),
        key_events=lambda *_: console.keys.pop(0),
        add_control_handler=lambda _: None,
    ):
        yield console
