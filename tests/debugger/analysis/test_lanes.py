from hypothesis import given, settings
from hypothesis import strategies as st

from stackdbg.debugger.analysis.lanes import Lanes, Sign
from support.sessions import do, everything, session_on

MAIL = "a [ 1 7 send recv . ] b [ 0 recv send ]"
COUNTERS = "a [ 9 0 do 1 . loop ] b [ 9 0 do 2 . loop ] c [ 9 0 do 3 . loop ]"


def runners(lanes):
    steps = range(lanes.timeline.furthest)
    while not lanes.learn(steps, seconds=0):
        pass
    return [thread for step in steps for thread in lanes.stretch(range(step, step + 1)).ran]


def test_turns_and_messages_are_found_without_moving_the_machine():
    session = session_on(MAIL, "mail.back")
    do(session, "continue", "goto 4")
    before, lanes = everything(session.machine), Lanes(session.timeline)
    assert runners(lanes) == [0, 0, 0, 1, 1, 1, 0, 0]
    assert lanes.stretch(range(8)).signs == (
        Sign("send", 2, 0, 1),
        Sign("receive", 4, 1, 0),
        Sign("send", 5, 1, 0),
        Sign("receive", 6, 0, 1),
    )
    assert everything(session.machine) == before


def test_a_chosen_schedule_replaces_the_future_and_is_marked():
    session = session_on(COUNTERS, "counters.back")
    lanes = Lanes(session.timeline)
    do(session, "goto 6")
    assert runners(lanes) == [0] * 6
    do(session, "goto 2", "schedule 2", "goto 6")
    assert runners(lanes) == [0, 0, 2, 2, 2, 2]
    assert lanes.stretch(range(6)).signs == (Sign("schedule", 2, 2),)


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.lists(st.tuples(st.integers(0, 20), st.integers(0, 2), st.booleans()), max_size=6))
def test_what_is_kept_agrees_with_a_fresh_replay(choices):
    session = session_on(COUNTERS, "counters.back")
    lanes = Lanes(session.timeline)
    for step, thread, look in choices:
        do(session, f"goto {step}", f"schedule {thread}", "goto 40")
        if look:
            assert runners(lanes) == runners(Lanes(session.timeline))
