"""Choosing another thread, going back to where that mattered, and exploring in a session."""

import pytest

from stackdbg.debugger import Session
from stackdbg.debugger.recording.reading import read_recording
from stackdbg.debugger.recording.verifying import verify
from stackdbg.debugger.replies import finish
from support.sessions import do, example, session_on

ORDER = "a [ 1 . ]\nb [ 2 . ]\n"


def test_last_choice_goes_to_where_a_switch_avoids_the_deadlock():
    session = Session.open(example("deadlock.back"))
    do(session, "continue")
    assert do(session, "last-choice").text == "went back 8 steps, to where guest could run"
    do(session, "schedule guest")
    assert session.state().detail == ""
    do(session, "continue")
    assert (session.state().reason, session.state().output) == ("exit", "42\n")


def test_last_choice_looks_past_a_long_stretch_with_one_thread():
    session = session_on("a [ 1 . ] b [ 2 . 30000 0 do 3 . loop ]", "a.back")
    do(session, "continue", "last-choice")
    assert session.state().step == 1
    assert "no earlier step" in session.execute("last-choice").error
    assert session.state().step == 1


@pytest.mark.parametrize(("command", "thread"), [("switch", 1), ("switch bob", 2)])
def test_switch_waits_until_the_thread_can_run(command, thread):
    session = Session.open(example("race.back"))
    assert "after waiting" in do(session, command).text
    assert session.state().thread == thread
    do(session, "back")
    assert session.state().threads[thread]["state"] == "blocked"


def test_switch_stops_at_a_breakpoint_on_the_way():
    session = Session.open(example("race.back"))
    assert "stopped before bob" in do(session, "break 19", "switch bob").text
    assert (session.state().reason, session.state().thread) == ("breakpoint", 0)


@pytest.mark.parametrize(
    ("text", "endings"),
    [
        (ORDER, {("exit", "12"), ("exit", "21")}),
        ("a [ drop ] b [ 2 . ]", {("fault", ""), ("fault", "2")}),
        ("a [ 1 . recv ] b [ , . ]", {("deadlock", "17"), ("deadlock", "71")}),
    ],
)
def test_each_outcome_opens_as_the_run_that_has_it(text, endings, tmp_path):
    session = session_on(text, "a.back", {"quantum": 1, "seed": 3})
    do(session, r"input 7\n")
    session.record(tmp_path / "all.sdbg")
    found = do(session, "explore").result
    assert found["complete"]
    assert {(one["reason"], one["output"]) for one in found["outcomes"]} == endings
    for number, outcome in enumerate(found["outcomes"], 1):
        do(session, f"outcome {number}")
        state = session.state()
        assert (state.reason, state.output) == (outcome["reason"], outcome["output"])
    do(session, "restart")
    assert session.options == {"quantum": 1, "seed": 3}
    assert finish(verify(read_recording(tmp_path / "all.sdbg"), len)) is None


def test_an_interrupted_search_keeps_what_it_found():
    threads = " ".join(f"t{one} [ {one} . {one} . {one} . ]" for one in range(6))
    session = session_on(threads, "a.back")
    work = session.start("explore")
    while not (session.search and session.search.outcomes):
        next(work)
    session.interrupt()
    assert "it was interrupted" in finish(work).text
    do(session, "outcome 1")
    assert session.state().reason == "exit"


@pytest.mark.parametrize(
    ("name", "commands", "error"),
    [
        ("a.ivth", ["explore"], "Ivth programs have only one schedule"),
        ("a.ivth", ["last-choice"], "only one schedule"),
        ("a.ivth", ["switch"], "only one schedule"),
        ("a.back", ["outcome 1"], "`explore` finds them"),
        ("a.back", ["explore", "outcome 3"], "found 2 outcomes"),
        ("a.back", ["step 2", "switch a"], "a has ended"),
        ("a.back", ["continue", "switch"], "`last-choice` goes back"),
    ],
)
def test_refusals(name, commands, error):
    session = session_on(ORDER if name == "a.back" else "1", name)
    assert error in [session.execute(command) for command in commands][-1].error
