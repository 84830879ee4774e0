"""What the debugger relies on, checked for every installed language against single-stepping."""

from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stackdbg.languages import Host, Source, Status, Stops
from stackdbg.languages.registry import installed
from support.sessions import LANGUAGES, everything, random_programs

pytestmark = pytest.mark.parametrize("language", LANGUAGES)

MOST_STEPS = 300
RUNNING = (Status.READY, Status.POLLING)


def starter(data, language):
    case = data.draw(random_programs(language), "program")
    program = installed()[language].load([Source(case.name, case.text)], case.options)

    def start():
        host = Host()
        host.give(case.input)
        host.input_closed = True
        return program.start(host)

    return start


def walk(machine):
    """Yields the position and effect before each step that runs; the step runs after the yield."""
    while machine.steps < MOST_STEPS and (position := machine.position()):
        before, snapshot, host = machine.steps, machine.snapshot(), machine.host.snapshot()
        machine.run(1)
        if machine.steps == before:
            return
        machine.host.restore(host)
        machine.restore(snapshot)
        yield position, machine.effect()
        machine.run(1)


@settings(max_examples=40)
@given(data=st.data())
def test_run_stops_wherever_it_was_armed_to(language, data):
    start = starter(data, language)
    steps = list(walk(start()))
    if not steps:
        return

    def some(values, most=2):
        values = sorted(set(values), key=repr)
        return data.draw(st.frozensets(st.sampled_from(values), max_size=most)) if values else ()

    written = [flow.target for _, effect in steps for flow in effect.flows]
    read = [cell for _, effect in steps for cell in effect.reads]
    stops = Stops(
        addresses=frozenset(some(position.address for position, _ in steps)),
        reads=frozenset(some(cell for cell in read if cell.kind not in ("stack", "internal"))),
        writes=frozenset(
            [
                *some(cell for cell in written if cell.kind != "stack"),
                *some((cell for cell in written if cell.kind == "stack"), 1),
            ]
        ),
        depth=data.draw(st.sampled_from([-1, -1, 0, 1])),
        thread=data.draw(st.sampled_from([None, steps[-1][0].thread])),
        tally=True,
    )
    due, reads_due = set(), {}
    for number, (position, effect) in enumerate(steps):
        at_depth = position.in_source and position.depth - position.entered <= stops.depth
        if position.address in stops.addresses or (
            at_depth and stops.thread in (None, position.thread)
        ):
            due.add(number)
        reads_due[number + 1] = stops.reads.intersection(effect.reads)
        if reads_due[number + 1] or any(flow.target in stops.writes for flow in effect.flows):
            due.add(number + 1)

    machine, stopped = start(), {0}
    machine.arm(stops)
    while machine.steps < len(steps):
        machine.run(len(steps) - machine.steps)
        assert machine.steps not in stopped
        assert machine.watched_reads() == reads_due[machine.steps]
        stopped.add(machine.steps)
    assert due <= stopped
    assert dict(machine.take_tally()) == Counter(position.address for position, _ in steps)
    assert not machine.take_tally()


@settings(max_examples=30)
@given(data=st.data())
def test_effects_tell_what_a_step_does_to_the_values(language, data):
    machine = starter(data, language)()

    def values():
        threads = range(min(machine.thread_count(), 6))
        cells = [
            machine.stack_cell(thread, index)
            for thread in threads
            if machine.thread(thread).state != "done"
            for index in range(min(machine.stack_depth(thread), 4))
        ]
        return {cell: machine.read(cell) for cell in cells}

    old, moved, written = values(), {}, set()
    for _, effect in walk(machine):
        assert effect.summary
        for cell, value in moved.items():
            assert value is None or machine.read(cell).text == value.text
        for cell, value in values().items():
            assert cell in written or cell not in old or old[cell].text == value.text
        old, written = values(), {flow.target for flow in effect.flows}
        moved = {f.target: machine.read(f.sources[0]) for f in effect.flows if f.kind == "moved"}


@settings(max_examples=30)
@given(data=st.data())
def test_a_refused_step_changes_nothing_and_says_why(language, data):
    machine = starter(data, language)()
    status = machine.run(0)
    while status in RUNNING and machine.steps < MOST_STEPS:
        status = machine.run(MOST_STEPS)
    if status in RUNNING:
        return
    seen = everything(machine)
    assert machine.run(5) is status
    if status is not Status.EXIT:
        assert machine.fault().message
    assert (machine.position() is None) == (status is not Status.FAULT)
    assert everything(machine) == seen


@settings(max_examples=30)
@given(text=st.text(max_size=60) | st.text(":;[]()*#'\"\\ \n\t01xa.>@", max_size=60))
def test_any_text_is_coloured_within_its_lines(language, text):
    lines = text.split("\n")
    for line, column, length, _ in installed()[language].highlight(text):
        assert column >= 1
        assert column - 1 + length <= len(lines[line - 1])
