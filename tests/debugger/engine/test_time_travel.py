"""The laws of time travel, for every installed language."""

import inspect
import textwrap
from itertools import chain

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from stackdbg.debugger.engine.checkpoints import Checkpoints
from stackdbg.debugger.engine.journal import Journal, Undo
from stackdbg.debugger.engine.scan_windows import ScanWindows
from stackdbg.debugger.engine.timeline import Timeline, Unrepeatable
from stackdbg.debugger.replies import finish
from stackdbg.languages import Host
from support.random_sessions import MOST_STEPS, cells, changes, moves, start, stop_commands
from support.sessions import LANGUAGES, do, everything, typed_commands

every_language = pytest.mark.parametrize("language", LANGUAGES)
REFUSABLE = ("set", "schedule", "watch", "rwatch", "!", "eval", "call", "undo")


class Oracle:
    """Keeps its own list of what has happened to a run, and single-steps a new machine through
    it, with no snapshots or stops."""

    def __init__(self, session):
        self._session, timeline = session, session.timeline
        self._events = list(zip(timeline.journal.steps, timeline.journal.events, strict=True))
        self._tell_session, timeline.on_event = timeline.on_event, self._hear

    def _hear(self, step, event):
        kept = [one for one in self._events if one[0] <= step]
        self._events = kept[: -event.events] if isinstance(event, Undo) else [*kept, (step, event)]
        self._tell_session(step, event)
        assert self._session.timeline.furthest == step

    def walked_to(self, goal):
        machine, events = self._session.program.start(Host()), list(self._events)
        for step in range(goal + 1):
            while events and events[0][0] == step:
                events.pop(0)[1].apply(machine)
            if step < goal:
                machine.run(1)
        return machine


def unless_endless(work):
    for _ in range(50 * MOST_STEPS):
        try:
            yield next(work)
        except StopIteration as done:
            return done.value
    raise AssertionError("the command gets nowhere")


def changing_the_past(data, session):
    """Runs, goes back, changes something, runs again and goes back: then all that the first run
    left behind is wrong. Each command is drawn once the one before has run."""
    yield f"goto {data.draw(st.integers(20, MOST_STEPS))}"
    end = session.timeline.step
    for quarters in data.draw(st.permutations(range(4))):  # Many a change is refused, or idle.
        yield f"goto {end * quarters // 4}"
        before = everything(session.machine)
        yield f"set {data.draw(st.sampled_from(cells(session)))} = {data.draw(st.integers(70, 79))}"
        if everything(session.machine) != before:
            break
    else:  # Nothing can be set, as in caique.
        yield typed_commands(session.language.name)[0]
    changed_at = session.timeline.step
    for ahead in (1, 2, 6, end):
        yield f"goto {changed_at + ahead}"
        yield "backi"


@every_language
@settings(max_examples=25)
@given(data=st.data())
def test_the_state_at_a_step_is_the_same_however_it_was_reached(language, data):
    session = start(data, language)
    oracle = Oracle(session)

    def at_random(count):
        for _ in range(count):
            yield data.draw(st.one_of(moves, moves, changes(session), stop_commands(session)))

    for command in chain(
        at_random(data.draw(st.integers(2, 6))),
        changing_the_past(data, session),
        at_random(data.draw(st.integers(2, 6))),
    ):
        reply = finish(unless_endless(session.start(command)))
        assert reply.ok or command.startswith(REFUSABLE), reply.error
        assert everything(session.machine) == everything(oracle.walked_to(session.timeline.step))


def stops_of(session, command):
    found = []
    while do(session, command) and session.stop.reason in ("breakpoint", "watch"):
        found += [(session.timeline.step, number) for number in session.stop.breakpoints]
    return found


@every_language
@settings(max_examples=25)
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


@every_language
@settings(max_examples=15)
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


def planted(owner, method, right, wrong):
    """A copy of a method of the engine, with a bug in it."""
    function = getattr(owner, method)
    text, found = textwrap.dedent(inspect.getsource(function)), {}
    assert right in text, "the engine has changed: plant this bug anew"
    exec(text.replace(right, wrong), dict(function.__globals__), found)
    return found[method]


SAME_STATE = test_the_state_at_a_step_is_the_same_however_it_was_reached
SAME_STOPS = test_reverse_continue_meets_the_stops_of_a_forward_run_in_reverse
STALE_CHECKPOINTS = (Timeline, "record", "self.checkpoints.drop_after(step)", "pass")


@pytest.mark.parametrize(
    ("law", "language", "bug"),
    [
        *((SAME_STATE, language, STALE_CHECKPOINTS) for language in LANGUAGES),
        (SAME_STATE, "ivth", (Checkpoints, "drop_after", "> step", "> step + 1")),
        (SAME_STATE, "lc3", (Journal, "add", "bisect_right", "bisect_left")),
        (SAME_STATE, "lc3", (Timeline, "_restore", "self._apply_due_events()", "pass")),
        (SAME_STATE, "back", (Timeline, "_restore", "host.restore(checkpoint.host)", "host")),
        (SAME_STATE, "tachyon", (Timeline, "record", "self.forget_future()", "pass")),
        (SAME_STATE, "cachi", (Timeline, "_run_to_an_event", "journal.steps[ours]", "limit")),
        (SAME_STOPS, "ivth", (ScanWindows, "leave", "= start,", "= start - 1,")),
    ],
    ids=lambda part: part[1] if isinstance(part, tuple) else getattr(part, "__name__", part)[:14],
)
def test_the_laws_catch_a_planted_bug(law, language, bug, monkeypatch):
    monkeypatch.setattr(*bug[:2], planted(*bug))
    without_shrinking = settings(
        max_examples=40, phases=[Phase.generate], report_multiple_bugs=False
    )
    # Hypothesis raises a group if what fails depends on how the bursts were timed.
    with pytest.raises((AssertionError, Unrepeatable, ExceptionGroup)):
        without_shrinking(given(data=st.data())(law.hypothesis.inner_test))(language)
