"""The LC-3 engine: its results, its limits, what it builds, and debugging at both levels."""

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from stackdbg.languages import Cell, Host, LoadError, Source, Status, Stops
from stackdbg.languages.contract.machine import ANY_DEPTH
from stackdbg.languages.registry import installed
from support.sessions import do, everything, session_on

CAIQUE = installed()["caique"]


def load(text, engine="lc3"):
    return CAIQUE.load([Source("t.caique", text)], {"engine": engine})


def run(program, most=3_000_000):
    machine = program.start(Host())
    status = machine.run(0)
    while status is Status.READY and machine.steps < most:
        status = machine.run(most - machine.steps)
    return machine, status


def debug(text):
    return session_on(text, "t.caique")


def place(session):
    return f"{session.span.line}:{session.span.column}"


def stack(session):
    return [value.text for value in session.machine.stack(0, 0, 20)][::-1]


WORDS = "cat cat alt idm idm qte uqt uqt ers swap dip cons sip take cake k f g A [A] [] [B] [f]"
sequences = st.recursive(
    st.lists(st.sampled_from(WORDS.split()), max_size=6).map(" ".join),
    lambda inner: st.lists(inner | inner.map("[{}]".format), max_size=5).map(" ".join),
    max_leaves=6,
)
programs = st.builds("f := {}\ng := {}\n[X] [Y] [Z] {}\n[P] [Q] {}\n".format, *[sequences] * 4)


def source_steps(program, count):
    machine, seen = program.start(Host()), []
    machine.arm(Stops(depth=ANY_DEPTH))
    while len(seen) < count and machine.steps < 20_000 and (position := machine.position()):
        if position.in_source:
            values = [value.text for value in machine.stack(0, 0, 5)]
            shown = (machine.frames(0, 5), machine.derivation(), machine.effect().summary)
            seen.append((position, values, *shown, machine.host.output()))
        assert machine.run(20_000) in (Status.READY, Status.EXIT)
    return seen


@settings(max_examples=40)
@given(text=programs)
@example(text="f := g\ng := f\nf")
def test_the_engines_agree(text):
    rewriting, compiled = load(text, "rewrite"), load(text)
    steps = source_steps(compiled, 40)
    assert steps == source_steps(rewriting, len(steps))
    expected, status = run(rewriting, 300)
    if status is Status.EXIT and expected.host.output_length < 2000:
        machine, status = run(compiled)
        assert (status, machine.host.output()) == (Status.EXIT, expected.host.output())
        assert not machine.host.warnings


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        ("[idm uqt] idm uqt", 0),
        ("f := [A] qte idm cat idm cat ers f\nf", 6),
        ("f := [[f] [] cat uqt] [ers] alt cat [A] alt uqt\nf", 2),
    ],
)
def test_an_endless_loop_runs_in_constant_memory(text, cells):
    program = load(text)
    machine, status = run(program, 200_000)
    assert status is Status.READY
    assert machine.read(Cell("memory", program.constant("HEAP_END"))).number <= 0x8000 + 3 * cells
    assert machine.read(Cell("register", "R3")).number <= program.constant("CALL_STACK") + 70
    assert machine.stack_depth(0) <= 3


DEEP = "t := idm cat\n[A] [qte] " + "t " * 13 + "uqt"
# Names fill most of the room that the stacks would have.
CROWDING = "[" + "N" * 17_000 + "] ers "
OUTGROWN = {
    "stack": (f"f := [A] f\n{CROWDING} f", "the stack holds", "stacks"),
    "calls": (f"f := f A\n{CROWDING} f", "calls deep", "stacks"),
    "heap": ("f := qte f\n[A] f", "fill its heap", "heap"),
    "printing": (DEEP.replace("[A]", f"{CROWDING} [A]"), "too deeply to print", "stacks"),
}


def built(text, path="t.obj", edition=0):
    data = CAIQUE.build([Source("t.caique", text)], {}, path)[path]
    source = Source(path, data.decode()) if path.endswith(".asm") else Source(path, "", data=data)
    return installed()["lc3"].load([source], {"lc3-edition": edition} if edition else {})


@pytest.mark.parametrize("kind", OUTGROWN)
def test_outgrowing_memory_is_a_fault_in_the_source(kind):
    text, cause, _ = OUTGROWN[kind]
    machine, status = run(load(text))
    fault = machine.fault()
    assert status is Status.FAULT
    assert cause in fault.message
    assert "--engine rewrite" in fault.suggestion
    assert fault.span.file == "t.caique"
    assert b"\n" not in machine.host.output()


@pytest.mark.parametrize("kind", ["stack", "heap"])
def test_a_built_program_says_that_memory_is_full(kind):
    text, _, part = OUTGROWN[kind]
    machine, status = run(built(text))
    assert status is Status.EXIT
    assert f"error: the {part}" in machine.host.output().decode()


def test_a_program_too_big_to_load_is_an_error():
    with pytest.raises(LoadError) as raised:
        load("A\n" + "B " * 10_000)
    (error,) = raised.value.diagnostics
    assert error.span.line == 2
    assert "--engine rewrite" in error.suggestion


def test_a_deeply_nested_result_is_printed():
    machine, _ = run(load(DEEP))
    assert machine.host.output() == b"[" * 8193 + b"A" + b"]" * 8193 + b"\n"


@pytest.mark.parametrize("edition", [0, 2, 3])
@pytest.mark.parametrize("path", ["t.obj", "t.asm"])
def test_a_built_program_runs_on_its_own(path, edition):
    program = built('[B] [A] cake É";\\ idm\n[A] idm cat qte ers [] qte == Wrong\n', path, edition)
    machine, status = run(program)
    assert status is Status.EXIT
    assert machine.host.output().decode() == '[[B] A] [[B] [A] dip] É";\\ idm\n[[]]\n'
    assert not program.warnings
    assert not machine.host.warnings


TWICE = "twice := idm cat\n[A] twice [B] dip\n[X Y] twice uqt Z\n"


@pytest.mark.parametrize(
    ("commands", "where", "values"),
    [
        ([], "2:1", []),
        (["step"], "2:5", ["[A]"]),
        (["step 3"], "1:14", ["[A]", "[A]"]),
        (["next 2"], "2:11", ["[A A]"]),
        (["step 2", "finish"], "2:11", ["[A A]"]),
        (["stepi 4", "step"], "2:5", ["[A]"]),
        (["step", "stepi 4", "back"], "2:5", ["[A]"]),
        (["break 3:4", "continue", "continue"], "3:4", ["X", "Y", "X"]),
        (["break 3:2", "continue", "delete 1", "finish"], "3:17", ["X", "Y", "X", "Y"]),
        (["continue", "break 3:4", "reverse-continue"], "3:4", ["X", "Y", "X"]),
        (["break ALLOCATE", "continue"], "1:14", ["[A]", "[A]"]),
        (["break DISPATCH", "continue"], "2:5", ["[A]"]),
        (["break x3009", "continue"], "2:5", ["[A]"]),
        (["watch mem[HEAP_END]", "continue"], "1:14", ["[A]", "[A]"]),
        (["watch R4", "continue"], "2:1", ["[A]"]),
    ],
)
def test_stops(commands, where, values):
    session = debug(TWICE)
    for command in commands:
        do(session, command)
    assert (place(session), stack(session)) == (where, values)


def test_a_breakpoint_on_a_line_of_the_runtime():
    session = debug(TWICE)
    runtime = session.program.lower_source()
    line = next(n for n, text in enumerate(runtime.lines, 1) if text.startswith("CAT_JOIN"))
    do(session, f"break runtime.asm:{line}", "continue")
    assert runtime.excerpt(session.machine.lower_span(0)) == "JSR  ALLOCATE"
    assert [frame.name for frame in session.machine.frames(0, 9)] == ["twice", "main"]
    assert session.machine.derivation() == "[A A] [B] dip"


def test_the_views_hold_at_every_instruction():
    program = load("[B] [A] dip")
    machine, derivations = program.start(Host()), []
    while machine.position():
        assert machine.lower_span(0).file == program.lower_source().name
        assert machine.frames(0, 9)[-1].span.file == "t.caique"
        assert not any("<x" in value.text for value in machine.stack(0, 0, 9))
        derivations.append(machine.derivation())
        machine.run(1)
    assert list(dict.fromkeys(derivations)) == [
        "[B] [A] dip",
        "[B] [A] swap quote cat call",
        "[A] [B] quote cat call",
        "[A] [[B]] cat call",
        "[A [B]] call",
        "A [B]",
    ]


def test_a_quotation_unfolds_into_its_terms():
    machine, _ = run(load("[A [B]] [C] qte cat"))
    (top,) = machine.stack(0, 0, 1)
    assert [item.text for item in machine.items(top.handle, 1, 5)] == ["[B]", "[C]"]


@settings(max_examples=30)
@given(data=st.data())
def test_damaged_memory_can_still_be_looked_at(data):
    program = load(TWICE)
    machine, _ = run(program, data.draw(st.integers(0, 400)))
    bytecode, calls = program.constant("PROGRAM"), program.constant("CALL_STACK")
    addresses = (
        st.integers(0x7FFC, 0x8008)
        | st.integers(bytecode, bytecode + 30)
        | st.integers(calls, calls + 4)
    )
    cells = addresses.map(lambda at: Cell("memory", at)) | st.sampled_from(
        [one.cell for one in machine.registers()[:9]]
    )
    for _ in range(3):
        machine.write(data.draw(cells), data.draw(addresses | st.integers(0, 0xFFFF)))
        seen = everything(machine)
        assert len(machine.derivation()) < 1000
        assert machine.effect() is None or machine.effect().summary
        assert everything(machine) == seen
        if machine.run(30) is Status.FAULT:
            assert machine.fault().message
    assert not machine.host.warnings
