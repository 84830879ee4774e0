"""The `stackdbg` command on a real pseudo-terminal."""

import os
import select
import subprocess
import sys
from contextlib import contextmanager

import pytest

termios = pytest.importorskip("termios")

# Stands in for a shell: owns the terminal, and runs the command as its foreground job.
SHELL = """
import fcntl, os, resource, signal, sys, termios
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
fcntl.ioctl(0, termios.TIOCSCTTY, 0)
if not (job := os.fork()):
    os.setpgid(0, 0)
    signal.signal(signal.SIGTTOU, signal.SIG_IGN)
    os.tcsetpgrp(0, os.getpid())
    for number in signal.SIGTTOU, signal.SIGTSTP, signal.SIGHUP, signal.SIGQUIT:
        signal.signal(number, signal.SIG_DFL)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    from stackdbg.cli.main import main
    sys.exit(main())
while os.WIFSTOPPED(status := os.waitpid(job, os.WUNTRACED)[1]):
    print("[stopped]", flush=True)
print(f"[ended {os.waitstatus_to_exitcode(status)}]", flush=True)
signal.pause()
"""


class Terminal:
    def __init__(self):
        self.near, self.far = os.openpty()
        termios.tcsetwinsize(self.far, (24, 80))
        self.usual = self.modes
        self.unread = b""
        self.lifeline, self.held_by_job = os.pipe()

    @property
    def modes(self):
        return termios.tcgetattr(self.far)

    def type(self, keys):
        os.write(self.near, keys)

    def signal(self, number):
        os.killpg(os.tcgetpgrp(self.near), number)

    def hang_up(self):
        """Closes the window, and waits for the job to end."""
        os.dup2(os.open(os.devnull, os.O_RDONLY), self.near)
        assert select.select([self.lifeline], [], [], 30)[0]

    def until(self, text):
        """What was written before `text`."""
        while text not in self.unread:
            assert select.select([self.near], [], [], 30)[0], self.unread
            self.unread += os.read(self.near, 4096)
        before, _, self.unread = self.unread.partition(text)
        return before


@contextmanager
def on_terminal(*words, prelude=""):
    """`prelude` is Python to run first."""
    terminal = Terminal()
    streams = dict.fromkeys(["stdin", "stdout", "stderr"], terminal.far)
    command = [sys.executable, "-c", prelude + SHELL, *words]
    with subprocess.Popen(
        command,
        start_new_session=True,
        pass_fds=[terminal.held_by_job],
        env=os.environ | {"TERM": "xterm"},
        **streams,
    ) as shell:
        os.close(terminal.held_by_job)
        try:
            yield terminal
        finally:
            shell.kill()
            os.close(terminal.near)
            os.close(terminal.far)
            os.close(terminal.lifeline)
