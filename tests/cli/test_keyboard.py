"""`stackdbg run` on a real pseudo-terminal."""

import signal

import pytest

from support.cli import saved, stackdbg
from support.lc3_examples import EXAMPLES
from support.terminal import on_terminal

# Hides the cursor and turns red; then echoes keys in brackets, halts on q and faults on r.
PROGRAM = r"""
        .ORIG x3000
        LEA R0, HELLO
        PUTS
LOOP    GETC
        LD R1, MINUS_Q
        ADD R1, R0, R1
        BRz STOP
        BRp BAD
        ST R0, KEY
        LEA R0, ECHO
        PUTS
        BR LOOP
STOP    HALT
BAD     .FILL xD000
MINUS_Q .FILL #-113
ECHO    .FILL '<'
KEY     .FILL 0
        .STRINGZ ">"
HELLO   .STRINGZ "\e[?1049h\e[?25l\e[31mready"
        .END
"""
RESTORED = b"\x1b[?1049l\x1b[0m\x1b[?25h"


@pytest.mark.parametrize(
    ("ending", "code"),
    [(b"q", 0), (b"r", 70), (b"\x03", 130), (signal.SIGTERM, -15), (signal.SIGHUP, -1)],
)
def test_single_keys_without_echo_and_the_terminal_back_at_the_end(tmp_path, ending, code):
    with on_terminal("run", saved(tmp_path, PROGRAM, "keys.asm")) as terminal:
        terminal.until(b"ready")
        terminal.type(b"a\r")
        assert terminal.until(b"<a><\r\n>") == b""
        (terminal.type if isinstance(ending, bytes) else terminal.signal)(ending)
        assert terminal.until(b"[ended %d]" % code).startswith(RESTORED)
        assert terminal.modes == terminal.usual


def test_ctrl_z_and_back(tmp_path):
    with on_terminal("run", saved(tmp_path, PROGRAM, "keys.asm")) as terminal:
        terminal.until(b"ready")
        for _ in range(2):
            terminal.type(b"\x1a")
            assert terminal.until(b"[stopped]").startswith(RESTORED)
            assert terminal.modes == terminal.usual
            terminal.signal(signal.SIGCONT)
            terminal.until(b"\x1b[?25l")
            terminal.type(b"b")
            assert terminal.until(b"<b>") == b""


def test_keys_interrupt_a_running_program():
    with on_terminal("run", EXAMPLES["interrupts"]) as terminal:
        terminal.until(b"quits.\r\n")
        terminal.type(b"hiq")
        assert terminal.until(b"[ended 0]") == b"HI\r\nBye.\r\n"


def test_keys_are_recorded_at_the_steps_they_came(tmp_path):
    path = tmp_path / "keys.sdbg"
    with on_terminal("run", EXAMPLES["interrupts"], "--record", path) as terminal:
        terminal.until(b"quits.\r\n")
        for key in b"h", b"i":
            terminal.type(key)
            terminal.until(key.upper())
        terminal.type(b"q")
        terminal.until(b"[ended 0]")
    outcome = stackdbg("replay", "--verify", path)
    assert (outcome.code, outcome.data.endswith(b"HI\nBye.\n")) == (0, True)


def test_a_program_that_polls_runs_on_without_a_key(tmp_path):
    text = """.ORIG x0800
        LD R1, POLLS
    LOOP LDI R0, KBSR
        ADD R1, R1, #-1
        BRp LOOP
        HALT
    POLLS .FILL #30000
    KBSR .FILL xFE00
    .END"""
    with on_terminal("run", saved(tmp_path, text, "polls.asm")) as terminal:
        assert terminal.until(b"[ended 0]") == b""
