import json
from contextlib import chdir
from tempfile import TemporaryDirectory

import pytest
from hypothesis import given
from hypothesis import strategies as st

from stackdbg.debugger import CommandError, Session
from stackdbg.debugger.commands import COMMANDS
from stackdbg.debugger.commands.completion import complete
from stackdbg.debugger.state import as_json
from support.sessions import do, session_on

PROGRAM = "(* squares *)\n: twice dup + ;\n\n7 65 twice\n.n\n"


@pytest.fixture
def session():
    session = session_on(PROGRAM)
    do(session, "step 3")
    return session


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("top", 65),
        ("stack[1] * (2 + depth)", 28),
        ("0x2A + x2A + #1", 85),
        ("top == 'A' and '\\n' == 10", 1),
        ("-7 / 2", -3),
        ("-7 % 2", -1),
        ("1 | 6 & 3 == 3", 1),
        ("not step == 4", 1),
        ("0 and 1 / 0", 0),
        ("2 - 1 - 1 or thread", 0),
        ('top == "65"', 1),
    ],
)
def test_expressions(session, expression, value):
    assert do(session, f"print {expression}").result == value


@pytest.mark.parametrize(
    ("command", "complaint"),
    [
        ("stpe", "did you mean `step`?"),
        ("step many", "whole number"),
        ("step 0", "1 or more"),
        ("finish 3", "takes nothing"),
        ("break", "break WHERE"),
        ("break 99", "ends at line 5"),
        ("break 4:30", "no code at or after column 30"),
        ("break twise", "did you mean `twice`?"),
        ("break 4 when top", "expected `thread T`"),
        ("break 4 hits 0", "count from 1"),
        ("break 4 thread 3", "only thread 0"),
        ("break 4 if tpo", "did you mean `top`?"),
        ("break 4 if top = 1", "compare with =="),
        ("log 4 {top", "lone `{`"),
        ("rwatch depth", "takes a register"),
        ("watch mem[3]", "no mem[x0003]"),
        ("delete 4", "no breakpoint 4"),
        ("print 1 +", "needs a value"),
        ("print 1 2", "column 3"),
        ("print 1 – 2", "en dash"),
        ("print 1 / 0", "division by zero"),
        ("print stack[2]", "the last is stack[1]"),
        ("print " + "(" * 99, "nest"),
        ("print " + "1+" * 999 + "1", "tokens at most"),
        ("set depth = 1", "cannot be set"),
        ("set top = 99999999999", "32"),
        ("goto nowhere", "no mark"),
        ("goto -1", "whole number"),
        ("mark end", "is not `start` or `end`"),
        ("input \\q", "not an escape"),
        ("memory 0", "no memory"),
    ],
)
def test_refusals_say_why_and_change_nothing(session, command, complaint):
    before = session.state()
    assert complaint in session.execute(command).error
    assert session.state() == before
    assert not session.breakpoints


@pytest.mark.parametrize(
    ("command", "shown"),
    [
        ("break 3", "at test.ivth:4:1 `7`"),
        ("break 4:8", "at test.ivth:4:6 `twice`"),
        ("break test.ivth:5", "at test.ivth:5:1 `.n`"),
        ("break twice", "at test.ivth:2:9 `dup`"),
        ("stack", "0  65  x41 'A'\n1  7"),
        ("bt", "#0  main  test.ivth:4:6"),
        ("words", "twice  dup +"),
        ("trace 2", "1  line 4  7   7\n2  line 4  65  7 65"),
        ("help rc", "reverse-continue"),
        ("help nor", "nor ("),
        ("help", "reverse-finish"),
    ],
)
def test_answers(session, command, shown):
    assert shown in do(session, command).text


def test_displays_follow_the_run(session):
    do(session, "display top + 1", "display stack[1]", "next 2")
    assert session.displayed()[0] == ("top + 1", "8")
    assert "no stack[1]" in session.displayed()[1][1]
    do(session, "undisplay 1")
    assert len(session.displayed()) == 1


@pytest.mark.parametrize(
    ("line", "texts"),
    [("cont", ["continue"]), ("b tw", ["twice"]), ("p 1+de", ["depth"]), ("goto s", ["start"])],
)
def test_completion(session, line, texts):
    assert [completion.text for completion in complete(session, line)] == texts


pieces = st.sampled_from(
    [*"()[]{}'\"`\\=-%:", *"top stack mem 1 4 0 if hits thread twice x3 é ² 9999999999".split()]
)


@given(st.sampled_from(COMMANDS), st.lists(pieces | st.just(" "), max_size=8).map("".join))
def test_any_command_line_gets_an_answer(command, argument):
    session = session_on(PROGRAM)
    do(session, "step 3")
    line = f"{command.name} {argument}"
    complete(session, line)
    with TemporaryDirectory() as folder, chdir(folder):  # `record` writes files.
        answer = json.loads(json.dumps(as_json(session, session.execute(line))))
        session.execute("record off")
    assert answer["ok"] != bool(answer.get("error"))


def test_reload_moves_breakpoints_with_their_lines_and_survives_errors(tmp_path):
    path = tmp_path / "a.ivth"
    path.write_text(PROGRAM)
    session = Session.open(path)
    do(session, "break 5", "break twice", "continue")
    path.write_text(": open")
    assert "a.ivth:1:1" in session.execute("reload").error
    assert session.state().frames == ["twice", "main"]
    path.write_text("(* squares *)\n\n\n\n\n7 65 +\n.n\n")
    assert "breakpoint 2 is not in use" in do(session, "reload").messages[0].text
    do(session, "continue")
    assert (session.state().line, session.evaluate("top")) == (7, 72)


def test_evaluate_raises_for_a_bad_expression(session):
    with pytest.raises(CommandError, match="needs a value"):
        session.evaluate("")


def test_the_habits_of_other_debuggers_get_advice():
    session = session_on(".ORIG x3000\nHALT\n.END", "a.asm")
    assert session.execute("reset").error.endswith("try `restart`")
    assert "`restart` runs it" in do(session, "continue", "set PC = x3000").messages[0].text
