"""`eval`, `call` and `undo`. Each language's own results are tested in its folder."""

import json

import pytest

from stackdbg.debugger import Session
from support.cli import stackdbg
from support.sessions import do, everything, session_on

TWICE = ": twice dup + ;\n3 twice .n\n"


def place(session):
    state = session.state()
    return state.file, state.line, state.column, state.frames


def test_typed_code_leaves_its_effects_and_stands_where_it_stood():
    session = session_on(TWICE)
    do(session, "break twice", "continue")
    before = place(session)
    do(session, "!1 +", "eval 7 .n")
    assert (place(session), session.stop.reason) == (before, "breakpoint")
    do(session, "continue")
    assert session.state().output == "78"


def test_a_call_stops_at_breakpoints_and_gives_its_result_when_it_returns():
    session = session_on(TWICE)
    do(session, "continue", "!: inc 1 + ;", "break inc")
    assert do(session, "call inc(40 + 1)").result is None
    assert place(session) == ("<typed-1>", 1, 7, ["inc", "typed code"])
    reply = do(session, "continue")
    assert (reply.result, reply.text[:12], session.stop.reason) == (42, "inc(41) = 42", "exit")
    assert do(session, "call twice(-4)").result == -8


def test_it_runs_backwards_and_is_an_origin():
    session = session_on(TWICE)
    do(session, "step 2", "!20 22 +", "back")
    assert (place(session)[:3], session.state().stack) == (("<typed-1>", 1, 7), ["3", "20", "22"])
    assert "<typed-1>:1:4" in do(session, "step", "origin").text


def test_it_drops_the_future_and_the_words_that_were_typed_there():
    session = session_on(TWICE)
    do(session, "continue", "!: late 1 ;", "goto 1")
    assert "dropped" in do(session, "!2").messages[0].text
    assert "no `late` to call" in session.execute("call late").error
    assert [source.name for source in session.program.sources][2:] == ["<typed-1>"]
    do(session, "restart")
    assert len(session.program.sources) == 2


@pytest.mark.parametrize(
    ("command", "error"),
    [
        ("!: open 1", "<typed-1>:1:1: error: the definition of `open` is never closed"),
        ("call twic(1)", "did you mean `twice`?"),
        ("call twice(1,)", "needs a value"),
        ("call twice(n=1)", "arguments have no names here"),
        ("call twice(1", "write it as"),
        ("!" + "1 " * 60_000, "100,000 characters at most"),
        ("undo", "no typed code to take back"),
        ("!", "`eval` needs more"),
    ],
    ids=lambda text: text[:20],
)
def test_what_is_refused_changes_nothing(command, error):
    session = session_on(TWICE)
    do(session, "continue", "goto 2")
    before = everything(session.machine), session.furthest
    assert error in session.execute(command).error
    assert (everything(session.machine), session.furthest) == before


def test_a_fault_is_reported_in_the_typed_text_and_can_be_taken_back():
    session = session_on(TWICE)
    do(session, "step 2", "!(* no steps *)", "!: kept 5 ;")
    before = everything(session.machine)
    do(session, "!: lost ; 9 .n drop drop")
    assert (session.stop.reason, session.fault.span[:3]) == ("fault", ("<typed-3>", 1, 20))
    assert do(session, "undo").text == "took back `: lost ; 9 .n drop drop`"
    assert everything(session.machine) == before
    do(session, "!lost")
    assert session.stop.detail == "unknown word `lost`"


def test_a_recording_holds_it_all(tmp_path):
    session, path = session_on(TWICE), tmp_path / "typed.sdbg"
    session.record(path)
    do(session, "step", "!: inc 1 + ;", "!frob", "undo", "break inc", "call inc(6)", "c", "!dup .n")
    kinds = [json.loads(line).get("kind") for line in path.read_text().splitlines()]
    assert {"eval", "call", "undo"} <= set(kinds)
    assert stackdbg("replay", "--verify", path)[:2] == (0, b"7")
    opened = Session.open(path)
    assert everything(opened.machine) == everything(session.machine)
    do(opened, "reverse-continue")
    assert place(opened)[0] == "<typed-1>"

    path.write_text(path.read_text().replace('"events":1', '"events":5'))
    assert "the recorded undo is refused" in stackdbg("replay", "--verify", path).stderr
