"""Runs the `stackdbg` command: in this process for speed, or as a child where that matters."""

import io
import json
import os
import subprocess
import sys
from typing import NamedTuple
from unittest.mock import patch

from stackdbg.cli.main import main

SCRIPT = "import sys; from stackdbg.cli.main import main; sys.exit(main())"


class Outcome(NamedTuple):
    code: int
    data: bytes
    stderr: str

    @property
    def stdout(self):
        return self.data.decode()

    @property
    def objects(self):
        return [json.loads(line) for line in self.stdout.splitlines()]


class _Bytes(io.BytesIO):
    terminal = False

    def isatty(self):
        return self.terminal


def stackdbg(
    *words, stdin=b"", terminal=False, encoding="utf-8", traceback=True, merged=False, term="xterm"
):
    """With `terminal`, the streams claim to be one. An internal error raises, unless `traceback`
    is false, so that it is never taken for a program's fault. `merged` sends stderr to stdout."""
    raw = [_Bytes(stdin.encode() if isinstance(stdin, str) else stdin), _Bytes(), _Bytes()]
    for one in raw:
        one.terminal = terminal
    streams = {
        "stdin": io.TextIOWrapper(io.BufferedReader(raw[0]), encoding),
        "stdout": io.TextIOWrapper(raw[1], encoding, newline="\n"),
        "stderr": io.TextIOWrapper(raw[2], encoding, newline="\n"),
    }
    if merged:
        streams["stderr"].detach()  # Dropping it would close its buffer.
        streams["stderr"] = streams["stdout"]
    environment = {"STACKDBG_TRACEBACK": str(int(traceback)), "TERM": term}
    with patch.multiple(sys, **streams), patch.dict(os.environ, environment):
        code = main([str(word) for word in words])
    return Outcome(code, raw[1].getvalue(), raw[2].getvalue().decode())


def spawn(*words, python_options=(), stderr=subprocess.PIPE):
    """The command as a child process, with a pipe for each stream."""
    command = [sys.executable, *python_options, "-c", SCRIPT, *map(str, words)]
    pipe = subprocess.PIPE
    return subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=stderr)


def saved(folder, text, name="program.ivth"):
    path = folder / name
    path.write_bytes(text.encode() if isinstance(text, str) else text)
    return path
