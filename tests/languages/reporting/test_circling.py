"""A run that reaches its step limit names the lines that it was going round."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stackdbg.languages.reporting.circling import circling
from support.cli import saved, stackdbg
from support.random_sessions import start
from support.sessions import LANGUAGES, do, everything, session_on

LOOPS = [
    ("a.asm", ".ORIG x3000\nJSR A\nHALT\nA JSR B\nRET\nB RET\n.END", [], "line 5"),
    ("a.asm", ".ORIG x3000\nLD R0, #2\nA OUT\nBR A\n.FILL 0\n.END", [], "lines 3-4"),
    ("a.ivth", ": f 1 drop ;\n7\n8 drop\n\nf\n0 0br -6", [], "lines 1, 3 and 5-6"),
    ("a.back", "m [\n400 0 do\n1 drop\nloop\n3 0 do\nloop ]", [], "lines 3-4"),
    ("a.cachi", ">f\n1 drop\n@f\nend\n@f", [], "lines 2-3"),
    ("a.caique", "[A]\nf := [A] pop f\nf", [], "line 2"),
    ("a.caique", "[A]\nf := [A] pop f\nf", ["--engine", "rewrite"], "line 2"),
    ("a.tachyon", "[ TRUE ]\n[ 1\ndrop ]\nwhile", [], "lines 1-4"),
]


@pytest.mark.parametrize(("name", "text", "arguments", "lines"), LOOPS)
def test_run_names_the_loop_at_its_limit(tmp_path, name, text, arguments, lines):
    outcome = stackdbg("run", saved(tmp_path, text, name), "--max-steps", 1000, *arguments)
    assert outcome.stderr.endswith(f"\n  it was circling {lines}\n")


def test_a_run_that_is_in_no_loop_is_not_circling(tmp_path):
    path = saved(tmp_path, ": f 1 drop ;\n1 2 3 4 5\nf f f")
    assert "circling" not in stackdbg("run", path, "--max-steps", 3).stderr


def test_a_warning_met_while_looking_ahead_is_given_when_the_run_gets_there():
    text = ".ORIG x3000\nNOP\nADD R1, R1, #1\nLDI R2, #1\nBR #-1\n.FILL 9\n.END"
    session = session_on(text, "a.asm")
    assert circling(session.program, session.machine) == "circling line 5"
    assert not session.machine.host.warnings
    assert [message.span.line for message in do(session, "stepi 4").messages] == [3, 4]


@pytest.mark.parametrize("language", LANGUAGES)
@settings(max_examples=10)
@given(data=st.data())
def test_looking_leaves_the_run_and_its_future_as_they_were(language, data):
    session = start(data, language)
    do(session, "goto 20", "input x", "goto 60")
    later = everything(session.machine)
    do(session, f"goto {data.draw(st.integers(0, 30))}")
    now = everything(session.machine)
    circling(session.program, session.machine)
    assert everything(session.machine) == now
    do(session, "goto 60")
    assert everything(session.machine) == later
