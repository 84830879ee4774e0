"""Streams that are not a console: NUL, files and pipes."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

from stackdbg import cli, dap, tui
from support.cli import SCRIPT, saved, spawn, stackdbg


def test_a_key_is_not_waited_for_from_the_null_device(tmp_path):
    path = saved(tmp_path, ".ORIG x3000\nGETC\nHALT\n.END", "key.asm")
    command = [sys.executable, "-c", SCRIPT, "run", path]
    child = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=60)
    assert (child.returncode, child.stdout, child.stderr.decode()) == stackdbg("run", path)


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_redirected_text_is_utf8_in_any_locale(tmp_path, encoding):
    path, commands = saved(tmp_path, "1 2 +"), "step\nstep\nlist\norigin top\nprofile"
    outcome = stackdbg("repl", path, stdin=commands, encoding=encoding)
    assert outcome.stdout == stackdbg("repl", path, stdin=commands).stdout
    assert "▶" in outcome.stdout


def test_an_encoding_that_is_asked_for_gets_plain_signs(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    path, commands = saved(tmp_path, "1 2 +"), "stepi 2\nlist\norigin top\nprofile"
    text = stackdbg("repl", path, stdin=commands, encoding="ascii").stdout
    assert text.isascii()
    assert ">" in text
    assert "?" not in text


def test_a_pipe_gets_the_same_bytes_on_every_system(tmp_path):
    path = saved(tmp_path, "1 2 +")
    with spawn("repl", path) as child:
        assert child.communicate(b"list\r\n")[0] == stackdbg("repl", path, stdin="list").data


@pytest.mark.parametrize("command", ["run", "repl"])
def test_a_closed_pipe_ends_quietly(tmp_path, command):
    with spawn(command, saved(tmp_path, "65 .c 0 0br -5")) as child:
        assert child.stdout.read(2)
        child.stdout.close()
        child.stdin.write(b"help\n" * 100)
        child.stdin.close()
        assert (child.stderr.read(), child.wait()) == (b"", 141)


def files_that_use(name, *packages):
    paths = (path for one in packages for path in Path(one.__file__).parent.rglob("*.py"))
    return {
        path.name
        for path in paths
        if name.encode() in (text := path.read_bytes())
        for node in ast.walk(ast.parse(text))
        if name in (getattr(node, "attr", None), getattr(node, "id", None))
    }


def test_nothing_else_trusts_isatty():
    assert files_that_use("isatty", cli, dap, tui) == {"streams.py"}


def test_slices_are_not_paced_by_a_clock_with_15_ms_ticks():
    """Such is `monotonic` on Windows, before Python 3.13."""
    assert files_that_use("monotonic", dap, tui) == set()
