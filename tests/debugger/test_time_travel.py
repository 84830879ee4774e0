"""The laws of time travel, for every installed language."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stackdbg.languages import Host
from support.random_sessions import MOST_STEPS, changes, moves, start, stop_commands
from support.sessions import LANGUAGES, do, everything

pytestmark = pytest.mark.parametrize("language", LANGUAGES)


def walked_to(session):
    """The oracle: a new machine, single-stepped through the journal, with no snapshots or stops."""
    machine, journal = session.program.start(Host()), session.timeline.journal
    events = list(zip(journal.steps, journal.events, strict=True))
    for step in range(session.timeline.step + 1):
        while events and events[0][0] == step:
            events.pop(0)[1].apply(machine)
        if step < session.timeline.step:
            machine.run(1)
    return machine


@settings(max_examples=40)
@given(data=st.data())
def test_the_state_at_a_step_is_the_same_however_it_was_reached(language, data):
    session = start(data, language)
    for _ in range(data.draw(st.integers(4, 12))):
        command = data.draw(st.one_of(moves, moves, changes(session), stop_commands(session)))
        reply = session.execute(command)
        assert reply.ok or command.split()[0] in ("set", "schedule", "watch", "rwatch"), reply.error
        assert everything(session.machine) == everything(walked_to(session))


def stops_of(session, command):
    found = []
    while do(session, command) and session.stop.reason in ("breakpoint", "watch"):
        found += [(session.timeline.step, number) for number in session.stop.breakpoints]
    return found


@settings(max_examples=40)
@given(data=st.data())
def test_reverse_continue_meets_the_stops_of_a_forward_run_in_reverse(language, data):
    session = start(data, language)
    do(session, f"goto {data.draw(st.integers(0, 60))}")
    session.execute(data.draw(changes(session)))
    for _ in range(data.draw(st.integers(1, 4))):
        session.execute(data.draw(stop_commands(session)))
    watches = {point.number for point in session.breakpoints if point.watched}

    # Backwards first, so that hit counts cannot lean on a forward run.
    do(session, f"goto {MOST_STEPS}")
    end = session.timeline.step
    backward = stops_of(session, "reverse-continue")
    assert session.state().step == 0
    forward = [stop for stop in stops_of(session, "continue") if stop[0] <= end]

    # Going back, a watch stops one step earlier, and the step it starts from is not a stop.
    expected = [(step - (number in watches), number) for step, number in forward]
    assert sorted(backward) == sorted(stop for stop in expected if stop[0] < end)
    assert [step for step, _ in backward] == sorted((step for step, _ in backward), reverse=True)


@settings(max_examples=25)
@given(data=st.data())
def test_back_retraces_step(language, data):
    session = start(data, language)
    visited = [0]
    while len(visited) < 25 and do(session, "step") and session.stop.reason == "step":
        visited.append(session.timeline.step)
    do(session, f"goto {visited.pop()}")
    for step in reversed(visited):
        do(session, "back")
        assert session.timeline.step == step
