"""Cachi-Forth under the debugger."""

import pytest

from stackdbg.languages.contract.views import Cell, Flow, Point
from support.sessions import do, session_on

# Step 1 forks. Threads 1, 2 and 3 then take turns, from step 2 to step 11.
FORK = "10 branch3 1 2 3\n+\nout"


def after(text, *commands):
    session = session_on(text, "test.cachi")
    do(session, "goto 0", *commands)
    return session


def output(session):
    return session.machine.host.output().decode()


def test_restart_feeds_last_from_the_furthest_step():
    session = after("0 0 @last 1 + out", "continue", "restart", "continue")
    assert output(session) == "2\n"
    do(session, "goto 0", "restart", "continue")
    assert output(session) == "3\n"


@pytest.mark.parametrize(
    ("commands", "step", "thread"),
    [
        (["step 2"], 2, 1),
        (["step 4"], 4, 3),
        (["step 4", "back 3"], 1, 0),
        (["step 2", "thread 2", "step"], 6, 2),
        (["thread 0", "step 2", "thread all", "back"], 1, 0),
        (["goto 9", "thread 2", "back"], 6, 2),
        (["break 2 thread 3", "continue"], 7, 3),
        (["goto 11", "break 2 thread 1", "reverse-continue"], 5, 1),
        (["step 2", "schedule 3", "step"], 3, 1),
    ],
)
def test_moves_across_a_fork(commands, step, thread):
    machine = after(FORK, *commands).machine
    assert (machine.steps, machine.position().thread) == (step, thread)


def test_a_schedule_changes_the_order_and_is_replayed():
    session = after(FORK, "step 2", "schedule 3", "continue", "goto 0", "continue")
    assert output(session) == "13 11 12\n"


def test_an_ended_thread_cannot_be_scheduled():
    assert "ended" in after(FORK, "step 2").execute("schedule 0").error


def test_setting_a_value_leaves_the_other_threads_alone():
    assert output(after(FORK, "step 2", "thread 2", "set top = 50", "continue")) == "11 52 13\n"


def test_ended_threads_keep_their_place_in_the_tree_and_their_stacks():
    machine = after("7 branch2 0 64 prune 8", "continue").machine
    threads = [machine.thread(number) for number in range(3)]
    assert [(one.name, one.detail, one.parent, list(one.children)) for one in threads] == [
        ("#0", "forked 2", None, [1, 2]),
        ("#1", "pruned", 0, []),
        ("#2", "finished", 0, []),
    ]
    assert [value.number for value in machine.stack(2, 0, 9)] == [8, 7]


def test_the_step_limit_is_an_exit():
    session = session_on(">f @f end @f", "test.cachi", {"max-steps": 50})
    do(session, "continue")
    assert (session.stop.reason, session.machine.thread(0).detail) == ("exit", "cut off")


@pytest.mark.parametrize(
    ("place", "step", "frames"),
    [
        ("rows", 1, ["main"]),
        ("first", 2, ["main in loop:rows"]),
        ("f", 3, ["f:first", "main in loop:rows"]),
        ("helper", 3, ["f:first", "main in loop:rows"]),
        ("out", 6, ["main in loop:rows"]),
    ],
)
def test_labels_name_breakpoints_and_frames(place, step, frames):
    text = ">f:helper 4 end 2 loop:rows @f:first @f out end"
    machine = after(text, f"break {place}", "continue").machine
    assert (machine.steps, [frame.name for frame in machine.frames(0, 9)]) == (step, frames)


def test_the_counter_can_be_watched_and_set():
    session = after("1 2 bit 3 out", "watch bits", "continue")
    assert (session.machine.steps, session.evaluate("bits")) == (3, 1)
    do(session, "delete 1", "set bits = 300", "continue")
    assert output(session) == "300\n"


def test_the_chart_says_who_made_each_number():
    machine = after(">f out end 6 branch2 @f out", "continue").machine
    assert list(machine.chart()) == [Point(6, 3, 2, "main"), Point(6, 4, 1, "f")]


def test_values_flow_through_calls_and_forks():
    session = after(">f branch2 #p1 dup end 6 @f", "step")
    slot = Cell("stack", 0, 0)
    passed = session.machine.effect().flows[0]
    assert (passed.kind, list(passed.sources)) == ("moved", [slot])
    do(session, "step")
    assert list(session.machine.effect().flows) == [
        Flow(Cell("stack", 0, child), "moved", (slot,)) for child in (1, 2)
    ]
    do(session, "step")
    assert list(session.machine.effect().flows) == [
        Flow(Cell("stack", 1, 1), "moved", (passed.target,))
    ]
    assert session.machine.read(passed.target).number == 6
    parameters = session.machine.scopes(1)[0].variables
    assert [(one.name, one.value.number) for one in parameters] == [
        ("#p1", 6),
        ("#p2", 0),
        ("#p3", 0),
    ]
