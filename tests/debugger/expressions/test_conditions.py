"""A watch that the machine helps with stops just where a single-stepped one does."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stackdbg.debugger.expressions.conditions import RangeCondition, compile_condition
from stackdbg.debugger.expressions.syntax import parse
from support.sessions import do, random_programs, session_on

COUNTDOWN = "9000 dup nor 1 + dup nor dup 0br 3 0 0br -12 7 30 copy"

comparisons = st.builds(
    str.format,
    st.sampled_from(["{0} {1} {2}", "{2} {1} {0}"]),
    st.sampled_from(["depth", "top"]),
    st.sampled_from(["==", "!=", "<", "<=", ">", ">="]),
    st.one_of(st.integers(-1, 5), st.sampled_from([2**31, -(2**70), 2**70])),
)
conditions = st.one_of(
    comparisons,
    st.builds("{} {} {}".format, comparisons, st.sampled_from(["and", "or"]), comparisons),
)
watches = st.builds(
    "watch {}{} if {}".format,
    st.sampled_from(["depth", "top", "stack[1]"]),
    st.sampled_from(["", "", " hits %2"]),
    conditions,
)


def told(source, commands, follows_stack):
    session = session_on(source, options={"max-steps": 60})
    session.machine.follows_stack = follows_stack
    do(session, *commands)
    moves = ["continue"] * 5 + ["goto 60"] + ["reverse-continue"] * 5
    return [(do(session, move).messages, session.timeline.step, session.stop) for move in moves]


@settings(max_examples=60)
@given(random_programs("ivth"), st.lists(watches, min_size=1, max_size=2))
def test_compiled_conditions_change_no_stop_and_no_warning(program, commands):
    assert told(program.text, commands, True) == told(program.text, commands, False)


def test_the_machine_runs_on_until_the_condition_can_hold(monkeypatch):
    session = session_on(COUNTDOWN)
    runs, run = [], session.machine.run
    monkeypatch.setattr(session.machine, "run", lambda count: runs.append(count) or run(count))
    do(session, "watch depth if depth > 20", "continue")
    assert session.stop.detail == "watch 1: depth 3 → 31"
    assert len(runs) < session.timeline.step / 100


@pytest.mark.parametrize(
    ("condition", "compiled"),
    [
        ("top == 42", RangeCondition("top", range(42, 43))),
        ("3 < depth and depth <= 9", RangeCondition("depth", range(4, 10))),
        ("top == 1 or top == 5", RangeCondition("top", range(1, 6))),
        ("depth == 2 and step > 9", RangeCondition("depth", range(2, 3))),
        ("stack[1] > 9 and depth == 2", None),
        ("depth == 2 or top == 2", None),
        ("@depth == 2", None),
    ],
)
def test_what_a_condition_compiles_to(condition, compiled):
    assert compile_condition(parse(condition)) == compiled
