"""What a stop tells: who set a watch off, and where a run was at its limit."""

import pytest

from stackdbg.debugger import Session
from stackdbg.debugger.analysis.watch_cause import watch_cause
from support.cli import saved, stackdbg
from support.sessions import do, example, session_on

STORE = ".ORIG x3000\nADD R1, R1, #5\nST R1, X\nGETC\nLD R2, X\nHALT\nX .FILL 0\n.END"


@pytest.mark.parametrize(
    ("commands", "line", "words"),
    [
        (["watch X", "continue"], 3, "written by `ST R1, X` on line 3"),
        (["rwatch X", "continue"], 5, "read by `LD R2, X` on line 5"),
        (["watch R0", "continue"], 4, "written by `GETC` on line 4"),
        (["continue", "watch X", "reverse-continue"], 3, "about to be written by `ST R1, X`"),
    ],
)
def test_a_watch_names_the_line_that_set_it_off(commands, line, words, tmp_path):
    path, typed = saved(tmp_path, STORE, "a.asm"), saved(tmp_path, "z", "input.txt")
    session = Session.open(path, input=b"z")
    do(session, *commands)
    assert session.state().access["line"] == line
    assert words in stackdbg("repl", path, "--input", typed, stdin="\n".join(commands)).stdout
    session.record(tmp_path / "a.sdbg")
    assert Session.open(tmp_path / "a.sdbg").state().access["line"] == line
    do(session, "delete", "stepi")
    assert session.state().access is None


def test_the_state_has_every_field_of_the_json_that_is_not_the_replys(tmp_path):
    path, commands = saved(tmp_path, "1 2 3"), ["display top", "break 1:3", "continue"]
    printed = stackdbg("repl", "--json", path, stdin="\n".join(commands)).objects[-1]
    session = Session.open(path)
    do(session, *commands)
    for name in printed.keys() - {"ok", "result", "text", "messages"}:
        assert getattr(session.state(), name) == printed[name]
    assert (session.state().detail, session.state().displays) == ("breakpoint 1", {"top": "1"})


def test_the_limit_names_the_loop():
    session = session_on("1 drop\n0 0br -3\n", options={"max-steps": 500})
    said = [message.text for message in do(session, "continue").messages]
    assert said == ["at the limit, the run was circling line 2"]
    assert (session.state().reason, session.state().step) == ("limit", 500)


def test_next_passes_over_a_list_only_if_asked():
    session = session_on("[ 1 [ 2 ] 3 ] drop", "a.tachyon")
    moves = ["next list", "reverse-next list", "next"]
    assert [do(session, move) and session.state().column for move in moves] == [15, 1, 3]


def test_an_interrupt_is_not_taken_for_the_instruction_that_it_came_before():
    session = Session.open(example("interrupts.asm"), input=b"a")
    do(session, "break 52", "continue", "watch R6", "reverse-continue", "reverse-continue")
    assert "by the keyboard interrupt" in watch_cause(session).words
    do(session, "stepi")
    assert "keyboard interrupt" in do(session, "trace 1").text


def test_a_key_is_written_by_no_instruction_but_taken_by_one():
    session = session_on(".ORIG x3000\nNOP\nNOP\nGETC\nHALT\n.END", "a.asm")
    do(session, "watch mem[xFE00]", "step", "input z")
    said = [do(session, "continue") and watch_cause(session).words for _ in range(2)]
    assert said == ["changed by input that arrives at line 3", "written by `GETC` on line 4"]
