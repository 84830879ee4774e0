"""What each line of the present call last produced."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stackdbg.debugger import Session
from stackdbg.debugger.analysis.line_values.present_call import LineValues
from stackdbg.debugger.replies import finish
from support.random_sessions import changes, moves, start
from support.sessions import LANGUAGES, do, everything, example, session_on


def values_of(session, values=None):
    values = values or LineValues(session.program, session.timeline)
    finish(values.look(session.thread))
    return {line: text for (_, line), text in values.known.items()}


@pytest.mark.parametrize(
    ("name", "commands", "expected"),
    [
        ("buggy.asm", [], {}),
        (
            "buggy.asm",
            ["next 4"],
            {10: "R1=x301D", 11: "R2=4", 12: "R3=3", 13: 'R0=32 prints "3 "'},
        ),
        ("buggy.asm", ["until 36"], {33: "SAVE_R7=x3005", 34: "R0=42", 35: "R2=3"}),
        ("buggy.asm", ["until 40", "reverse-until 35"], {33: "SAVE_R7=x3005", 34: "R0=42"}),
        ("buggy.ivth", ["continue"], {8: 'prints "2 "', 9: "-1", 10: "2", 11: ""}),
        ("buggy.ivth", ["continue", "!5 7 show"], {8: 'prints "2 "', 9: "-1", 10: "2", 11: ""}),
        ("buggy.ivth", ["until 9", "step", "set top = 7"], {8: '3 prints "3 "', 9: "3 -1"}),
        ("fibonacci.ivth", ["until 13"], {9: "2 2", 10: "2 2", 11: "2 2 1", 12: "2 1 0"}),
        ("buggy.back", ["until 25"], {21: "table=65536", 22: "", 23: "mem[65536]=0", 24: "i=1"}),
        ("buggy.back", ["until 6"], {}),
        ("buggy.back", ["until 6", "step"], {6: "0 65536"}),
        ("buggy.cachi", ["until 13"] * 2, {10: "2 0", 11: "2 1", 12: '2 1 prints " 1"'}),
        ("buggy.tachyon", ["until 6"], {4: "n=1", 5: "0 1"}),
        ("buggy.caique", ["step 2"], {5: "[B] [A]"}),
    ],
)
def test_lines_show_what_they_last_produced_in_this_call(name, commands, expected):
    session = Session.open(example(name))
    do(session, "goto 0", *commands)
    assert values_of(session) == expected


def test_a_line_from_before_a_long_loop_is_found():
    text = "7 8\n300000\n-1 + dup 0br 3 0 0br -8\ndrop\n+\n"
    session = session_on(text)
    do(session, "until 5")
    assert values_of(session) == {1: "7 8", 2: "7 8 300000", 3: "7 8 0", 4: "7 8"}


@pytest.mark.parametrize("language", LANGUAGES)
@settings(max_examples=15)
@given(data=st.data())
def test_the_values_depend_on_the_step_and_not_on_the_way_there(language, data):
    session = start(data, language)
    kept = session.line_values
    for _ in range(8):
        if not data.draw(st.integers(0, 5)):
            session.execute(data.draw(changes(session)))
        do(session, data.draw(st.sampled_from(["step", "back", "next", "step 3"]) | moves))
        before = everything(session.machine)
        assert values_of(session, kept) == values_of(session)
        assert everything(session.machine) == before
