"""`stackdbg run` on a real pseudo-terminal."""

import os
import select
import signal
import subprocess
import sys
from contextlib import contextmanager

import pytest

from support.cli import saved, stackdbg
from support.lc3_examples import EXAMPLES

termios = pytest.importorskip("termios")

# Stands in for a shell: owns the terminal, and runs the command as its foreground job.
SHELL = """
import fcntl, os, signal, sys, termios
fcntl.ioctl(0, termios.TIOCSCTTY, 0)
if not (job := os.fork()):
    os.setpgid(0, 0)
    signal.signal(signal.SIGTTOU, signal.SIG_IGN)
    os.tcsetpgrp(0, os.getpid())
    for number in signal.SIGTTOU, signal.SIGTSTP, signal.SIGHUP:
        signal.signal(number, signal.SIG_DFL)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    from stackdbg.cli.main import main
    sys.exit(main())
while os.WIFSTOPPED(status := os.waitpid(job, os.WUNTRACED)[1]):
    print("[stopped]", flush=True)
print(f"[ended {os.waitstatus_to_exitcode(status)}]", flush=True)
signal.pause()
"""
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


class Terminal:
    def __init__(self):
        self.near, self.far = os.openpty()
        self.usual = self.modes
        self.unread = b""

    @property
    def modes(self):
        return termios.tcgetattr(self.far)

    def type(self, keys):
        os.write(self.near, keys)

    def signal(self, number):
        os.killpg(os.tcgetpgrp(self.near), number)

    def until(self, text):
        """What was written before `text`."""
        while text not in self.unread:
            assert select.select([self.near], [], [], 30)[0], self.unread
            self.unread += os.read(self.near, 4096)
        before, _, self.unread = self.unread.partition(text)
        return before


@contextmanager
def running(path, *options):
    terminal = Terminal()
    streams = dict.fromkeys(["stdin", "stdout", "stderr"], terminal.far)
    command = [sys.executable, "-c", SHELL, "run", path, *options]
    with subprocess.Popen(command, start_new_session=True, **streams) as shell:
        try:
            yield terminal
        finally:
            shell.kill()
            os.close(terminal.near)
            os.close(terminal.far)


@pytest.mark.parametrize(
    ("ending", "code"),
    [(b"q", 0), (b"r", 70), (b"\x03", 130), (signal.SIGTERM, -15), (signal.SIGHUP, -1)],
)
def test_single_keys_without_echo_and_the_terminal_back_at_the_end(tmp_path, ending, code):
    with running(saved(tmp_path, PROGRAM, "keys.asm")) as terminal:
        terminal.until(b"ready")
        terminal.type(b"a\r")
        assert terminal.until(b"<a><\r\n>") == b""
        (terminal.type if isinstance(ending, bytes) else terminal.signal)(ending)
        assert terminal.until(b"[ended %d]" % code).startswith(RESTORED)
        assert terminal.modes == terminal.usual


def test_ctrl_z_and_back(tmp_path):
    with running(saved(tmp_path, PROGRAM, "keys.asm")) as terminal:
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
    with running(EXAMPLES["interrupts"]) as terminal:
        terminal.until(b"quits.\r\n")
        terminal.type(b"hiq")
        assert terminal.until(b"[ended 0]") == b"HI\r\nBye.\r\n"


def test_keys_are_recorded_at_the_steps_they_came(tmp_path):
    path = tmp_path / "keys.sdbg"
    with running(EXAMPLES["interrupts"], "--record", path) as terminal:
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
    with running(saved(tmp_path, text, "polls.asm")) as terminal:
        assert terminal.until(b"[ended 0]") == b""
