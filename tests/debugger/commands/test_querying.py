"""`hits`, `history`, `calls`, `printed` and `goto -`, as commands."""

import pytest

from stackdbg.debugger import Session
from support.sessions import do, example, session_on


def finished(name):
    session = Session.open(example(name))
    do(session, "continue")
    return session


@pytest.mark.parametrize(
    ("name", "line", "field", "expected"),
    [
        ("buggy.asm", "hits 38", "step", [24, 29, 34]),
        ("buggy.asm", "hits 38", "values", [[3], [2], [1]]),
        ("buggy.asm", "hits 10", "step", [0]),
        (
            "buggy.asm",
            "hits MORE show R2, [R2, R3] if R2 < 3",
            "values",
            [[2, [2, 3]], [1, [1, 3]]],
        ),
        ("buggy.asm", "hits 38 if R2 == 1 show 1 / (R2 - 1)", "values", [[None]]),
        ("buggy.asm", "history R2", "line", [11, 35, 38, 38, 38, 16]),
        ("buggy.asm", "history R2 if R2 == 3", "old", [4]),
        ("buggy.asm", "calls BAR", "argument_names", [["R3"]]),
        ("buggy.asm", "calls bar", "results", [[10, 0]]),
        ("buggy.asm", "calls DIGIT", "result_names", [["R0"]]),  # R7 is only saved and restored.
        ("buggy.ivth", "calls countdown", "end", [None]),
        ("buggy.ivth", "calls show", "arguments", [[3], [2]]),
        ("fibonacci.ivth", "calls table", "depth", [1]),
        ("buggy.back", "calls square", "results", [[0], [1], [4], [9]]),
        ("buggy.back", "history sum thread main", "new", [1, 5, 14]),
        ("buggy.cachi", "calls square", "arguments", [[0], [1], [2], [3]]),
        ("tree.cachi", "calls grow", "end", [None] * 8),
        ("buggy.tachyon", "history n", "new", [1, 2, 4, 5]),
        ("buggy.caique", "calls sip", "results", [["[B]", "A", "[B]"]]),
    ],
)
def test_rows(name, line, field, expected):
    session = finished(name)
    step, result = session.step, do(session, line).result
    assert [row[field] for row in result["rows"]] == expected
    assert (result["total"], session.step) == (len(expected), step)


def test_a_long_list_is_counted_whole_and_given_in_part():
    session = session_on("5000\n-1 +\ndup 0br 3 0 0br -8\n")
    reply = do(session, "continue", "hits 2 show top")
    assert (reply.result["total"], len(reply.result["rows"])) == (5000, 1000)
    assert reply.result["rows"][-1]["values"] == [4001]
    assert reply.text.startswith("5,000 hits in steps 0 to") and reply.text.endswith("4,950 more")


def test_an_interrupted_list_gives_what_it_has():
    session = session_on("50000\n-1 +\ndup 0br 3 0 0br -8\n")
    do(session, "continue")
    work = session.start('hits 2 if $output != "a"')
    next(work)
    session.interrupt()
    with pytest.raises(StopIteration) as done:
        next(work)
    assert not done.value.value.result["complete"] and "interrupted" in done.value.value.text
    assert session.ended


@pytest.mark.parametrize(
    ("name", "commands", "text"),
    [
        ("buggy.tachyon", ["calls"], "square(2) → 4 sets n=4"),
        ("tree.cachi", ["calls"], "grow(1) forks"),
        ("pipeline.back", ["history n"], "only in `thread source`"),
        ("buggy.asm", ["goto 40", "set R2 = 3", "step 2", "calls BAR"], "(with your edit)"),
    ],
)
def test_a_row_says_what_else_happened(name, commands, text):
    assert text in do(finished(name), *commands).text


def test_the_history_names_an_edit_as_the_users():
    session = Session.open(example("buggy.asm"))
    reply = do(session, "step 3", "set R2 = 9", "step", "history R2")
    assert "4 → 9  (your edit)" in reply.text


@pytest.mark.parametrize(
    ("name", "argument", "line", "value"),
    [
        ("buggy.asm", "0", 25, 0x33),
        ("buggy.asm", '"*\\n"', 37, 0x2A),
        ("buggy.ivth", '"2"', 5, 2),
        ("buggy.back", "1", 17, 14),
        ("buggy.cachi", '"5"', 12, 5),
        ("buggy.tachyon", "0", 15, 5),
    ],
)
def test_printed_goes_to_the_users_token_and_origin_is_then_of_its_value(
    name, argument, line, value
):
    session = finished(name)
    end = session.step
    do(session, f"printed {argument}")
    there = session.step
    assert session.span.line == line
    assert do(session, "origin").result["value"] == value
    for step in (end, there):
        do(session, "goto -")
        assert session.step == step


@pytest.mark.parametrize(
    ("line", "error"),
    [
        ("hits 99", "there is no line 99"),
        ("hits 38 show", "`show` takes expressions"),
        ("hits 38 show R2,", "`show` takes expressions"),
        ("hits 38 show R9", "R9"),
        ("hits 38 hits 2", "a list takes no `hits N`"),
        ("history nonsense", "nonsense"),
        ("calls BARR", "did you mean `BAR`?"),
        ("calls BAR if R0", "`calls` takes only a name"),
        ("printed 6", "only bytes 0 to 5"),
        ('printed "x"', "has not been printed"),
        ("printed x", "give a byte's number or a text in quotes"),
    ],
)
def test_refusals(line, error):
    assert error in finished("buggy.asm").execute(line).error


def test_before_the_run_there_is_nothing_to_come_back_from_or_to_find():
    session = Session.open(example("buggy.asm"))
    assert "no jump or run" in session.execute("goto -").error
    assert "`continue` runs further" in session.execute("printed 0").error
    assert do(session, "calls").text == "0 calls in steps 0 to 0; `continue` runs further"
