import time

import pytest

from stackdbg.debugger import Session
from stackdbg.languages import Source
from stackdbg.languages.cachi import storage
from stackdbg.languages.registry import installed
from support.sessions import do, everything

CACHI = installed()["cachi"]


def on(text, **options):
    options = {name.replace("_", "-"): value for name, value in options.items()}
    return Session(CACHI, [Source("a.cachi", text)], options)


def stack(session, thread=0):
    return [value.number for value in session.machine.stack(thread, 0, 99)][::-1]


def output(session):
    return session.machine.host.output().decode()


def warnings(reply):
    return " ".join(message.text for message in reply.messages)


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["2 3", ">note nothing end", "+ dup out"], [5]),
        ([">g @f @f end", ">f 1 + end", "1 @g"], [3]),
        ([">f 1 end >g @f end >h @g end", "@g", ">f 2 end", "@h", ">f:x 3 end @g:y"], [1, 2, 3]),
        (["@f", ">f_2 9 end", ">f 4 end", "@f @f_2"], [4, 9]),
        ([">f 1 >g 2 end @g end", "@f", ">g 3 end @f"], [1, 2, 1, 3]),
        (["2 loop 7", "8"], [7, 7, 8]),
    ],
)
def test_lines_do_what_their_program_does(lines, expected):
    typed, saved = on(CACHI.blank), on(CACHI.program_of(lines))
    do(typed, *(f"!{line}" for line in lines))
    do(saved, "continue")
    assert stack(typed) == stack(saved) == expected
    assert output(typed).split() == output(saved).split()


def test_a_definition_changes_the_program_until_it_is_taken_back():
    session = on(">f 1 end @f @g")
    do(session, "!>f 2 end >g 3 end", "continue")
    assert stack(session) == [2, 3]
    do(session, "undo", "continue")
    assert stack(session) == [1]


def test_output_joins_the_line_or_has_its_own():
    session = on("1 out 2 out")
    do(session, "step 2", "!9 out", "continue", "!3 out 4 out", "!5", "!out")
    assert output(session) == "1 9 2\n3 4\n5\n"


@pytest.mark.parametrize(
    ("code", "printed", "left"),
    [("10 branch2 1 2 + out", "11 12", [10]), ("4 0 prune 5 out", "", [4])],
)
def test_the_thread_comes_back_from_a_fork_or_a_prune(code, printed, left):
    session = on("branch2 nop nop 7 out")
    do(session, "step", "thread 2")
    before = session.machine.position()
    do(session, f"!{code}")
    assert (output(session), stack(session, 2)) == (printed, left)
    assert (session.machine.position(), session.machine.typed) == (before, [])
    do(session, "thread all", "continue")
    assert output(session).split() == [*printed.split(), "7", "7"]


def test_children_of_every_fork_are_in_the_tree():
    session = on("branch2")
    do(session, "!branch2", "continue", "!branch3")
    assert list(session.machine.thread(0).children) == [1, 2, 3, 4, 5, 6, 7]
    assert session.machine.thread(0).detail == "forked 2"


def test_typed_code_has_a_step_limit_of_its_own():
    session = on("branch2 nop nop 99 loop 1 out end", max_steps=20)
    do(session, "step 3", "!9 loop nop end", "continue")
    assert session.step == 20 + 11
    assert "step limit of 20" in warnings(do(session, "!>f branch2 @f @f end @f"))
    assert not session.machine.typed
    assert do(session, "call f(1)").result is None
    do(session, "break out", "!6 out")
    assert session.machine.live_thread_count() == 1
    do(session, "continue")
    assert output(session).endswith(" 1\n6\n")


def test_another_limit_ends_the_run_until_undo(monkeypatch):
    tables = tuple(table._replace(limit=100) for table in storage._TABLES)
    monkeypatch.setattr(storage, "_TABLES", tables)
    session = on("1")
    assert "limit of 100 open calls" in warnings(do(session, "!>f @f end @f"))
    assert "`undo`" in session.execute("!2").error
    do(session, "undo", "!2", "continue")
    assert stack(session) == [2, 1]


def test_a_breakpoint_stops_in_a_typed_function_while_the_others_wait():
    session = on("branch2 1 2")
    do(session, "step", "!>f #p1 + end", "break f", "call f(4)")
    assert [frame.name for frame in session.machine.frames(1, 9)] == ["f", "typed code"]
    assert "waits" in session.execute("schedule 2").error
    do(session, "continue")
    assert session.machine.call_result.number == 8


def test_a_parameter_keeps_its_origin_across_a_typed_call():
    session = on(">f nop #p1 end 5 @f")
    do(session, "step 2", "call f(9)", "continue")
    origin = do(session, "origin top").text
    assert origin.splitlines()[-1].split()[1:] == ["5", "literal", "5", "1:16", "step", "0"]


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("call f(128)", "from 0 to 127"),
        ("call f(-5)", "wrap to 123"),
        ("call f([ 1 ])", "from 0 to 127"),
        ("call turn", "not a function"),
    ],
)
def test_a_call_is_refused(command, message):
    session = on(">f loop:turn end end")
    before = everything(session.machine)
    assert message in session.execute(command).error
    assert everything(session.machine) == before


def test_a_call_of_nothing_is_warned_of():
    session = on(">double dup + end")
    assert "`double`" in warnings(do(session, "!@dobule"))
    assert not warnings(do(session, "!@double >g @later end"))


def test_typed_code_starts_the_clock(monkeypatch):
    monkeypatch.setattr(time, "time", lambda: 1007)
    session = on("")
    do(session, "!@time")
    assert stack(session) == [7]


def test_unfinished_lines():
    lines = [">f 2 loop end", "end ifg", ">f end", "end", "branch2"]
    assert [*map(CACHI.is_unfinished, lines)] == [True, True, False, False, False]
