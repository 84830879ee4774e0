"""Whatever is showing, a signal leaves the terminal as it was, and loses nothing."""

import json
import signal

import pytest

from stackdbg.debugger import Session
from stackdbg.debugger.recording.reading import read_recording
from support.cli import saved, stackdbg
from support.terminal import on_terminal

# It prints "ready", which the source on the screen must not show.
ENDLESS = '.ORIG x3000\nLEA R0, HI\nPUTS\nLOOP BR LOOP\nHI .FILL x72\n.STRINGZ "eady\\n"\n.END\n'
SIGNALS = [signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT]


@pytest.fixture
def program(tmp_path):
    return saved(tmp_path, ENDLESS, "a.asm")


@pytest.fixture
def recording(tmp_path):
    return tmp_path / "a.sdbg"


def end(terminal, number):
    terminal.signal(number)
    last = terminal.until(b"[ended %d]" % (130 if number == signal.SIGINT else -number))
    assert terminal.modes == terminal.usual
    assert b"Traceback" not in last
    return last


def end_full_screen(terminal, number):
    last = end(terminal, number)
    for undone in b"1049l", b"25h", b"1000l", b"1003l", b"2004l", b"7h":
        assert b"\x1b[?" + undone in last


def kept_texts(home):
    return [json.loads(one.read_text())["data"]["text"] for one in home.glob("*/recovery/*.json")]


def assert_ends_in_the_endless_run(recording):
    last = read_recording(recording).commands[-1]
    assert (last.line, last.stop.reason) == ("continue", "interrupted")


@pytest.mark.parametrize("number", [*SIGNALS, signal.SIGINT])
def test_the_ide(program, recording, stackdbg_home, number):
    with on_terminal(program, "--record", recording) as terminal:
        terminal.until(b"PUTS")
        terminal.type(b"e;")
        terminal.until(b"editing")
        terminal.type(b"\x1b[15~")  # F5
        terminal.until(b"ready")
        end_full_screen(terminal, number)
    assert kept_texts(stackdbg_home) == [ENDLESS.replace("LEA", ";LEA")]
    assert_ends_in_the_endless_run(recording)


def test_an_ide_that_is_too_busy_to_close(program):
    prelude = """
import os, time
from stackdbg.cli import termination
from stackdbg.tui.app import Ide
termination._SECONDS_TO_TIDY_UP = 1
Ide.action_command_palette = lambda _: os.write(1, b"stuck") and time.sleep(60)
"""
    with on_terminal(program, prelude=prelude) as terminal:
        terminal.until(b"PUTS")
        terminal.type(b"\x10")
        terminal.until(b"stuck")
        end_full_screen(terminal, signal.SIGTERM)


def test_the_picker():
    with on_terminal() as terminal:
        terminal.until(b"tour")
        end_full_screen(terminal, signal.SIGTERM)


def test_the_player_offers_its_edits_back(tmp_path, recording):
    Session.open(saved(tmp_path, "1 dup")).record(str(recording))
    with on_terminal("replay", recording) as terminal:
        terminal.until(b"dup")
        terminal.type(b"e\x1b[F 789")
        terminal.until(b"789")
        end_full_screen(terminal, signal.SIGHUP)
    with on_terminal("replay", recording) as terminal:
        terminal.until(b"line 1: 1 dup 789")
        end_full_screen(terminal, signal.SIGTERM)


def test_closing_the_window_while_it_is_being_drawn_on(program, recording):
    with on_terminal(program, "--record", recording) as terminal:
        terminal.until(b"PUTS")
        terminal.type(b"c")
        terminal.until(b"ready")
        terminal.hang_up()
    assert_ends_in_the_endless_run(recording)


@pytest.mark.parametrize("number", SIGNALS)
def test_run(program, recording, number):
    with on_terminal("run", program, "--record", recording) as terminal:
        terminal.until(b"ready")
        assert terminal.modes != terminal.usual
        end(terminal, number)
    assert_ends_in_the_endless_run(recording)


@pytest.mark.parametrize("number", SIGNALS)
def test_the_console_at_its_prompt(program, number):
    with on_terminal("repl", program) as terminal:
        terminal.until(b"(stackdbg)")
        assert terminal.modes != terminal.usual
        assert b"\x1b[?2004l" in end(terminal, number)


def test_the_console_in_a_long_command(program, recording):
    with on_terminal("repl", program, "--record", recording) as terminal:
        terminal.until(b"(stackdbg)")
        terminal.type(b"log 3 {6*7}00\rcontinue\r")
        terminal.until(b"4200")
        end(terminal, signal.SIGTERM)
    assert_ends_in_the_endless_run(recording)


def test_a_dumb_terminal_is_refused_with_advice(program, recording):
    Session.open(program).record(str(recording))
    for words in [], [program], [recording], ["replay", recording]:
        outcome = stackdbg(*words, terminal=True, term="dumb")
        assert (outcome.code, outcome.data) == (2, b"")
        assert "TERM is `dumb`" in outcome.stderr
        assert "stackdbg repl" in outcome.stderr
