"""Stepping and steering Back's threads."""

from pathlib import Path

import pytest

from stackdbg.languages import Cell
from stackdbg.languages.back import Back
from support.sessions import do, session_on

CALLS = """\
: square dup * ;
: fourth square square ;
a [ 2
  fourth
  fourth . ]
b [ 3 square . ]
"""


def example(name):
    path = next(one.path for one in Back().examples() if Path(one.path).name == name)
    return session_on(Path(path).read_text(encoding="utf-8"), name)


def advice(session):
    """The commands that an example's header gives."""
    header = session.program.sources[0].text.split(")")[0]
    return [line.strip() for line in header.splitlines() if line.startswith("    ")]


def printed(session):
    return session.machine.host.output().decode()


def frames(session):
    return [frame.name for frame in session.machine.frames(session.thread, 9)]


@pytest.mark.parametrize(
    ("name", "expected"),
    [("pipeline.back", "1 4 9 16 25\n"), ("race.back", "2\n"), ("buggy.back", "14\n")],
)
def test_examples_print(name, expected):
    session = example(name)
    do(session, "continue")
    assert (session.stop.reason, printed(session)) == ("exit", expected)


def test_the_race_is_steered_to_both_results():
    session = example("race.back")
    do(session, *advice(session))
    assert printed(session) == "1\n"
    do(session, f"goto {session.timeline.journal.steps[0]}", "schedule 1", "continue")
    assert printed(session) == "2\n"


def test_another_schedule_avoids_the_deadlock():
    session = example("deadlock.back")
    do(session, "continue")
    assert session.stop.reason == "deadlock"
    assert "waits for 1 message" in session.execute("schedule 1").error
    do(session, *advice(session))
    assert (session.stop.reason, printed(session)) == ("exit", "42\n")


def test_expanded_words_are_calls_in_both_directions():
    session = session_on(CALLS, "t.back")
    for command, step, expected in [
        ("break 5", 0, ["a"]),
        ("continue", 5, ["square", "fourth", "a"]),
        ("delete 1", 5, ["square", "fourth", "a"]),
        ("step", 6, ["square", "fourth", "a"]),
        ("finish", 7, ["square", "fourth", "a"]),
        ("step", 8, ["square", "fourth", "a"]),
        ("finish", 9, ["a"]),
        ("reverse-next", 0, ["a"]),
        ("next", 9, ["a"]),
        ("back", 8, ["square", "fourth", "a"]),
        ("reverse-finish", 0, ["a"]),
    ]:
        do(session, command)
        assert (command, session.timeline.step, frames(session)) == (command, step, expected)


def test_steps_and_breakpoints_keep_to_a_thread():
    session = session_on(CALLS, "t.back", {"quantum": 1})
    for command, step in [
        ("break square thread 1", 0),
        ("continue", 3),
        ("thread 1", 3),
        ("step", 5),
        ("step", 7),
        ("back", 5),
        ("reverse-continue", 3),
        ("reverse-continue", 0),
    ]:
        do(session, command)
        assert (command, session.timeline.step) == (command, step)


def test_an_edit_can_end_a_deadlock():
    session = session_on("a [ 0 8 send 2 recv# . ]", "t.back")
    do(session, "continue")
    assert [value.note for value in session.machine.mailbox(0, 5)] == ["from a"]
    do(session, "set top = 1", "continue")
    assert printed(session) == "8"


def test_views_of_messages_blocks_and_bytecode():
    session = session_on("a [ 1 2 alloc send ]\nb [ recv free ]", "t.back")
    machine = session.machine
    do(session, "goto 3")
    send = machine.effect()
    assert session.program.lower_source().excerpt(machine.lower_span(0)) == "20"
    do(session, "goto 4")
    assert machine.effect().flows[0].sources == (send.flows[0].target,) == (Cell("internal", 0, 1),)
    assert (send.transfer, machine.effect().transfer) == (("send", 1), ("receive", 0))
    assert [row.address for row in machine.memory(65530, 99)] == [65536, 65537]
    do(session, "continue")
    (block,) = machine.regions()
    assert block.dimmed
    assert block.note == "allocated by `a` at 1:9, freed by `b` at 2:10"
