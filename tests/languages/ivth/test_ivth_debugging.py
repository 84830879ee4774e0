"""What a debugger sees of an Ivth program, and where it can stop it."""

import pytest
from hypothesis import given, settings

from stackdbg.languages import Cell, EditError, Host, Source, Status, Stops
from stackdbg.languages.ivth import Ivth
from support.programs.ivth import programs


def load(text):
    return Ivth().load([Source("test.ivth", text)], {})


def after(text, steps):
    machine = load(text).start(Host())
    while machine.steps < steps:
        assert machine.run(1) is not Status.FAULT
    return machine


def stack(machine):
    return [value.number for value in machine.stack(0, 0, 1000)][::-1]


def stopping_steps(text, stops):
    machine = load(text).start(Host())
    machine.arm(stops)
    steps = []
    while machine.run(1000) is Status.READY:
        steps.append(machine.steps)
    return steps


@pytest.mark.parametrize(
    ("text", "stops", "steps"),
    [
        ("1 2 3 4", Stops(addresses=frozenset({0, 2, 9999})), [2]),
        (": f 1 dup ; f 2", Stops(depth=0), [1, 6]),
        (": f 1 dup ; f 2", Stops(depth=9), [1, 2, 3, 6]),
        ("7 2 copy + 1", Stops(writes=frozenset({Cell("stack", 0)})), [1, 4]),
        ("7 8 1 alt 2 alt 0", Stops(writes=frozenset({Cell("stack", 1)})), [2, 6]),
    ],
)
def test_stops(text, stops, steps):
    assert stopping_steps(text, stops) == steps


def test_a_slow_step_ends_the_run():
    assert stopping_steps("1 300000 copy 300000 alt 0", Stops()) == [3, 5]


def test_tally():
    machine = load("2 -1 + 2 copy 0br 3 0 0br -9").start(Host())
    machine.arm(Stops(tally=True))
    machine.run(100)
    assert machine.take_tally() == {0: 1, 1: 2, 2: 2, 3: 2, 4: 2, 5: 2, 7: 1, 8: 1}
    assert machine.take_tally() == {}


@settings(max_examples=30, deadline=None, derandomize=True)
@given(programs())
def test_effects_foretell_steps(case):
    program = load(case.text)
    machine = program.start(Host())
    sites = {site.address: site.span for site in program.sites()}
    while (effect := machine.effect()) and machine.steps < 300:
        assert sites[machine.position().address] == machine.frames(0, 1)[0].span
        before = stack(machine)
        faulted = machine.run(1) is Status.FAULT
        assert faulted == effect.summary.startswith("will fault")
        if faulted:
            assert stack(machine) == before
            break
        flows = {flow.target.key: flow for flow in effect.flows}
        for slot, value in enumerate(stack(machine)):
            if slot not in flows:
                assert value == before[slot]
            elif flows[slot].kind == "moved":
                assert value == before[flows[slot].sources[0].key]
        if effect.destination:
            assert machine.frames(0, 1)[0].span == effect.destination


@pytest.mark.parametrize(
    ("text", "steps", "summary"),
    [
        ("3 4 +", 2, "+ ( a b -- sum ) 3 + 4 → 7"),
        ("0 0br 1 1\n2", 1, "0br ( flag -- ) 0: jumps → 2, line 2"),
        ("5 0br 1", 1, "0br ( flag -- ) 5 is not 0: no jump → ends the program"),
        ("65 .c", 1, ".c ( code -- ) prints 'A'"),
        ("1 dup", 1, "dup ( x -- x x ) runs 2 copy"),
        (": dup 1 (* c *) + ;", 0, ": redefines dup as 1 +"),
    ],
)
def test_summary(text, steps, summary):
    assert after(text, steps).effect().summary == summary


def test_the_flows_of_a_huge_copy():
    flows = after("7 9000000 copy", 2).effect().flows
    assert len(flows) == 8_999_999
    assert flows[-1] == (Cell("stack", 8_999_999), "moved", (Cell("stack", 0),))


def test_frames():
    frames = after(": f 1 dup ;\nf", 4).frames(0, 10)
    assert [(frame.name, str(frame.span)) for frame in frames] == [
        ("dup", "<prelude.ivth>:2:8"),
        ("f", "test.ivth:1:7"),
        ("main", "test.ivth:2:1"),
    ]


def test_the_dictionary_follows_time():
    def dictionary():
        [scope] = machine.scopes(0)
        return [(entry.name, entry.value.text) for entry in scope.variables if not entry.dimmed]

    machine = after(": a 1 ; : b a ; : a 2 ; : dup ;", 2)
    earlier = machine.snapshot()
    machine.run(2)
    assert dictionary() == [("dup", ""), ("a", "2"), ("b", "a")]
    machine.restore(earlier)
    assert dictionary() == [("b", "a"), ("a", "1")]
    assert [entry.name for entry in machine.scopes(0)[0].variables][2:] == [
        "dup",
        "drop",
        "swap",
        "rot",
    ]


def test_editing():
    machine = after("1 2 + .n", 2)
    for cell, value in [(Cell("stack", 2), 0), (Cell("stack", 0), 2**31), (Cell("memory", 0), 0)]:
        with pytest.raises(EditError):
            machine.write(cell, value)
    machine.write(Cell("stack", 0), 65)
    assert machine.read(Cell("stack", 0))[:3] == ("65", 65, "x41 'A'")
    machine.run(2)
    assert machine.host.output() == b"67"


@pytest.mark.parametrize(
    ("name", "places"),
    [("f", [(2, 5), (3, 5)]), ("e", [(4, 3)]), ("dup", [(2, 7), (4, 5)]), ("nope", [])],
)
def test_entries(name, places):
    program = load(": e ; : f ;\n: f 1 dup ;\n: f 2 ;\nf e dup (* dup *)")
    spans = {site.address: site.span for site in program.sites()}
    assert sorted(spans[address][1:3] for address in program.entries(name)) == places


def test_hints_and_definitions():
    program = load(": f 0br 9 0br -9 ;\n0br 3 (* 0br *)\ndup 0br 0")
    assert [(hint.text, hint.target and hint.target.line) for hint in program.hints()] == [
        ("→ returns", None),
        ("→ before the start", None),
        ("→ dup, line 3", 3),
        ("→ ends the program", None),
    ]
    assert [(name, span.column) for name, span, _ in program.definitions()] == [("f", 3)]


def test_highlight():
    kinds = [token.kind for token in Ivth().highlight(": 5 (* ;\n*) dup 7 ; x *) 0x100000000")]
    assert " ".join(kinds) == (
        "keyword definition comment comment comment builtin number keyword word invalid invalid"
    )
