import json
import os
import signal

import pytest
from prompt_toolkit.application import create_app_session
from prompt_toolkit.input import create_pipe_input
from prompt_toolkit.output import DummyOutput

from support.cli import saved, spawn, stackdbg

PROGRAM = ": twice dup + ;\n21 twice .n\n+\n"


@pytest.fixture
def program(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return saved(tmp_path, PROGRAM, "p.ivth").name


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_json_answers_each_command_and_nothing_else(program, encoding):
    commands = "break 1:13\r\n\r\n# a comment\r\ncontinue\r\nprint top\r\nfrob\r\nquit\r\nstep"
    outcome = stackdbg("repl", program, "--json", stdin=commands.encode(encoding))
    assert (outcome.code, outcome.stderr) == (0, "")
    _, stopped, printed, refused, _ = answers = outcome.objects
    assert [answer["ok"] for answer in answers] == [True, True, True, False, True]
    assert (stopped["reason"], stopped["stack"]) == ("breakpoint", ["21", "21"])
    assert printed["result"] == 21
    assert "`frob`" in refused["error"]


def test_a_move_shows_the_place_the_next_step_and_the_values(program):
    text = stackdbg("repl", program, stdin="break 1:13\ndisplay top * 2\ncontinue").stdout
    heading, line, pointer, effect, stack, display = text.splitlines()[-6:]
    assert heading.startswith("breakpoint 1, step ")
    assert heading.endswith("p.ivth:1:13 in twice")
    assert line == "    1 | : twice dup + ;"
    assert pointer.index("^") == line.index("+")
    assert "42" in effect
    assert (stack, display) == ("  stack: 21 21", "  top * 2 = 42")


def test_output_shows_once_each_time_it_is_made_and_a_fault_in_full(program):
    outcome = stackdbg("repl", program, stdin="c\nc\ngoto start\nc\nrestart\nc")
    assert outcome.code == 0
    assert outcome.stdout.count("out > 42\n") == 3
    assert outcome.stdout.count("p.ivth:3:1: error: stack underflow") == 4


def test_output_is_never_a_terminal_code(tmp_path):
    text = stackdbg("repl", saved(tmp_path, "27 .c 99 .c"), stdin="c").stdout
    assert "out > ␛c\n" in text


def test_an_ascii_locale_is_enough(program):
    outcome = stackdbg("repl", program, stdin=b"threads\n\xff\nhelp", encoding="ascii")
    assert outcome.code == 0
    assert "reverse-continue" in outcome.stdout


def type_at_the_prompt(program, keys):
    with create_pipe_input() as keyboard, create_app_session(keyboard, DummyOutput()):
        keyboard.send_text(keys)
        return stackdbg("repl", program, terminal=True).stdout


def test_enter_repeats_only_a_step_and_history_is_kept(program, stackdbg_home):
    text = type_at_the_prompt(program, "stepi\r\r\rfrob\r\rjunk\x03print step\r\r\x04")
    assert text.count("step = 3") == 1
    assert text.count("`frob`") == 1
    assert "\x1b[33m21\x1b[0m" in text
    assert "+stepi\n" in (stackdbg_home / "state" / "history").read_text()


@pytest.mark.skipif(os.name == "nt", reason="needs Unix signals")
def test_logs_stream_and_ctrl_c_interrupts_only_the_command(tmp_path):
    with spawn("repl", saved(tmp_path, "1\n2\n0 0br -3")) as child:
        child.stdin.write(b"log 2 saw {top}\ncontinue\n")
        child.stdin.flush()
        assert any(line.rstrip().endswith(b"saw 1") for line in child.stdout)
        child.send_signal(signal.SIGINT)
        output, _ = child.communicate(b"print 6 * 7\n")
    assert child.returncode == 0
    assert b"interrupted, step" in output
    assert b"= 42" in output


def test_a_pipe_is_answered_at_once_and_without_the_prompt_library(program, tmp_path):
    # The log would fill a pipe on Windows, where one holds only 4 KiB, and stall the child.
    with (
        open(tmp_path / "log", "wb") as file,
        spawn("repl", "--json", program, python_options=["-X", "importtime"], stderr=file) as child,
    ):
        child.stdin.write(b"stepi\n")
        child.stdin.flush()
        assert json.loads(child.stdout.readline())["step"] == 1
    log = (tmp_path / "log").read_bytes()
    assert b"stackdbg.debugger" in log
    assert b"prompt_toolkit" not in log
