"""The console of Windows: its keys, its escape sequences, and the closing of its window."""

import io
import sys

import pytest

from stackdbg.cli import streams
from stackdbg.cli.exits import UsageError
from stackdbg.cli.full_screen import require_terminal
from stackdbg.cli.terminal import wants_colour
from stackdbg.cli.windows.keyboard import WindowsKeyboard
from stackdbg.cli.windows.system import KeyEvent
from stackdbg.tui import closing
from support.cli import saved, stackdbg
from support.windows import as_on_windows, fake_console, in_console, windows_only

UP, SHIFT, ALT = 0x26, 0x10, 0x12
ECHO_TO_Q = """.ORIG x3000
LOOP GETC
     OUT
     LD R1, MINUS_Q
     ADD R1, R0, R1
     BRnp LOOP
     HALT
MINUS_Q .FILL #-113
.END"""


def down(unit=0, key=0x30, repeats=1):
    return KeyEvent(True, repeats, key, unit)


@pytest.mark.parametrize(
    ("waits", "data"),
    [
        ([[down(0xE0), down(ord("H"))]], ["àH".encode()]),
        ([[down(key=UP), KeyEvent(False, 1, UP, 0)]], [b"\x1b[A"]),
        ([[down(key=SHIFT)], [], [KeyEvent(False, 1, 0x41, 65)]], [None, None, None]),
        ([[down(13), down(97, repeats=3)]], [b"\naaa"]),
        ([[down(0xD83D)], [down(0xDE00)]], [None, "😀".encode()]),
        ([[down(key=ALT), KeyEvent(False, 1, ALT, 0xE9)]], ["é".encode()]),
        ([None], [b""]),
    ],
)
def test_keys_become_the_bytes_of_a_terminal(waits, data):
    with fake_console({0: 7}) as console:
        console.keys += waits
        keyboard = WindowsKeyboard(0)
        assert [keyboard.read(0) for _ in waits] == data


class Device(io.StringIO):
    def __init__(self, descriptor):
        super().__init__()
        self.fileno = lambda: descriptor

    def isatty(self):
        return True


def use_devices(monkeypatch):
    for descriptor, name in enumerate(("stdin", "stdout", "stderr")):
        monkeypatch.setattr(sys, name, Device(descriptor))
    monkeypatch.delenv("TERM", raising=False)
    monkeypatch.delenv("WT_SESSION", raising=False)


def test_only_a_console_is_a_terminal():
    with as_on_windows(streams), fake_console({1: 3}):
        assert [streams.is_terminal(Device(one)) for one in (0, 1)] == [False, True]


def test_a_console_obeys_escapes_until_the_command_ends(monkeypatch):
    use_devices(monkeypatch)
    with as_on_windows(streams), fake_console({0: 7, 1: 3}) as console:
        with streams.prepared_streams():
            assert console.modes == {0: 7, 1: 7}
            assert (wants_colour(sys.stdout), wants_colour(sys.stderr)) == (True, False)
        assert console.modes == {0: 7, 1: 3}


def test_the_legacy_console_gets_no_colour_and_no_ide(monkeypatch):
    use_devices(monkeypatch)
    legacy = fake_console({0: 7, 1: 3, 2: 3}, legacy=True)
    with as_on_windows(streams), legacy, streams.prepared_streams():
        assert not wants_colour(sys.stdout)
        with pytest.raises(UsageError, match="Windows Terminal"):
            require_terminal("the IDE", "`stackdbg repl`")


def test_the_ide_can_draw_on_a_console_that_has_gone(monkeypatch):
    class Gone(io.StringIO):
        def write(self, text):
            raise OSError

    monkeypatch.setattr(sys, "__stdout__", Gone())
    with as_on_windows(closing), closing.surviving_hang_up():
        assert sys.__stdout__.write("frame") == 5


@windows_only
def test_an_accent_and_an_arrow_are_told_apart(tmp_path):
    saved(tmp_path, ECHO_TO_Q, "echo.asm")
    script = f"""
press("\\xe0", "H", {UP}, "\\r", "q", "q")
sys.stdout = open("out", "w")
tell(main(["run", "echo.asm"]))"""
    assert in_console(tmp_path, script) == (0, 0)
    assert (tmp_path / "out").read_bytes() == "àH\x1b[A\nq".encode()


@windows_only
def test_lines_are_read_from_the_console(tmp_path):
    saved(tmp_path, "main [ , , + . ]", "sum.back")
    script = """
press(*"40\\r2\\r")
sys.stdout = open("out", "w")
tell(main(["run", "sum.back"]))"""
    assert in_console(tmp_path, script) == (0, 0)
    assert (tmp_path / "out").read_bytes() == b"42"


@windows_only
def test_a_program_prints_to_a_console_that_obeys_escapes(tmp_path):
    saved(tmp_path, "27 .c")
    script = """
modes, write = [system.console_mode(1)], sys.stdout.buffer.write
sys.stdout.buffer.write = lambda data: (modes.append(system.console_mode(1)), write(data))[1]
main(["run", "program.ivth"])
tell([modes[1] & 4, system.console_mode(1) == modes[0]])"""
    assert in_console(tmp_path, script) == (0, [4, True])


@windows_only
def test_closing_the_window_ends_a_recording_in_good_order(tmp_path):
    saved(tmp_path, "65 .c 0 0br -3")
    script = """
from stackdbg.cli.windows.console import on_control_event
write = sys.stdout.buffer.write
close = threading.Thread(target=on_control_event, args=[2], daemon=True)
sys.stdout.buffer.write = lambda data: (close.ident or close.start(), write(data))[1]
main(["run", "program.ivth", "--record", "a.sdbg"])"""
    assert in_console(tmp_path, script) == (143, None)
    outcome = stackdbg("replay", "--verify", tmp_path / "a.sdbg")
    assert outcome == (0, b"A", "")
    assert b'"stop":"interrupted"' in (tmp_path / "a.sdbg").read_bytes()


@windows_only
@pytest.mark.parametrize(
    ("ending", "code"), [("press('q')", 0), ("console.on_control_event(2)", 143)]
)
def test_the_ide_opens_and_gives_the_console_back(tmp_path, ending, code):
    saved(tmp_path, "1 2 +")
    script = f"""
from stackdbg.cli.windows import console
from stackdbg.tui import launch
def end():
    {ending}
launch._collect_only_new_garbage = threading.Thread(target=end, daemon=True).start
before = [*map(system.console_mode, range(3))]
try:
    sys.exit(main(["program.ivth"]))
finally:
    tell([*map(system.console_mode, range(3))] == before)"""
    assert in_console(tmp_path, script) == (code, True)
