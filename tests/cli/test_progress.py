import pytest

from stackdbg.cli import progress
from support.cli import saved, stackdbg
from support.sessions import do, example, session_on

COUNTDOWN = "9000 dup nor 1 + dup nor dup 0br 3 0 0br -12 .n"


@pytest.fixture
def recording(tmp_path, monkeypatch):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    monkeypatch.chdir(tmp_path)
    session = session_on(COUNTDOWN)
    do(session, "continue", "record long.sdbg")
    return "long.sdbg"


def test_long_work_shows_a_line_on_a_terminal_and_wipes_it(recording):
    outcome = stackdbg("replay", "--verify", recording, terminal=True)
    assert outcome.stdout == "0"
    lines = outcome.stderr.split("\r")
    assert lines[1].startswith("reading long.sdbg: line 2")
    assert any(line.startswith("verifying: step 1,000 of ") for line in lines)
    assert lines[-2].isspace() and "just as it was recorded" in lines[-1]


def test_opening_and_exploring_show_one_too(recording, monkeypatch):
    opened = stackdbg("repl", "--json", recording, stdin="goto 0\ncontinue\n", terminal=True)
    assert "\ropening: step 1,000 of " in opened.stderr
    assert "; Ctrl+C interrupts" in opened.stderr
    assert len(opened.objects) == 2
    assert "preemptions" in stackdbg("explore", example("race.back"), terminal=True).stderr


def test_none_goes_to_a_pipe(recording):
    assert stackdbg("replay", "--verify", recording).stderr == ""


def test_quick_work_shows_none(tmp_path, monkeypatch):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 1000)
    outcome = stackdbg("repl", "--json", saved(tmp_path, COUNTDOWN), stdin="c\n", terminal=True)
    assert outcome.stderr == ""
