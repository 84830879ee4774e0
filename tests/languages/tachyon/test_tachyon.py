import os
import re

import pytest

from stackdbg.languages import Cell, Host, LoadError, Source, Status
from stackdbg.languages.registry import installed
from support.cli import stackdbg
from support.sessions import do, session_on

TACHYON = installed()["tachyon"]
LOWEST = "9223372036854775807 inc"


def load(text):
    return TACHYON.load([Source("a.tachyon", text)], {})


def ran(text):
    machine = load(text).start(Host())
    while machine.run(10**7) is Status.READY:
        pass
    return machine


def next_token(session):
    return session.program.sources[0].excerpt(session.machine.frames(0, 1)[0].span)


@pytest.mark.parametrize(
    ("text", "output"),
    [
        (f"{LOWEST} 0 dec / dstk", "-9223372036854775808\n"),
        (f"{LOWEST} 0 dec MOD dstk", "0\n"),
        (f"{LOWEST} dec dstk", "9223372036854775807\n"),
        ("4294967297 dup * dstk", "8589934593\n"),
        ("0 7 - 2 / 0 7 - 2 MOD 7 0 2 - / 7 0 2 - MOD dstk", "1\n-3\n-1\n-3\n"),
        ("'dup [ 9 ] # 1 dup dstk", "1\n1\n"),
        ("FALSE TRUE [ ] [ 'while [ 9 ] # ] while while dstk", "9\n"),
        ("'x 1 # 'y [ 007 ] # begin 'x 'w # denv", "x: w\nx: 1\ny: [ 7 ]\n"),
        (f"[ {'1 ' * 500}] dstk", f"[ {'1 ' * 500}]\n"),
        ("[" * 10_000 + "]" * 10_000 + "dstk", "[ " * 10_000 + "] " * 9_999 + "]\n"),
    ],
    ids=lambda text: str(text)[:30],
)
def test_output(text, output):
    assert ran(text).host.output().decode() == output


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 TRUE +", "`+` wants an integer on top, but found a boolean, `TRUE`"),
        ("1 [ ] [ ] if", "wants a boolean third from the top, but found an integer"),
        ("[ 'a ] [ ] while", "wants a boolean from its test, but found a word"),
        ("'x 1 # x", "only a list can run, but `x` is an integer"),
        ("begin 'x 1 # end 'x $", "`x` is not bound"),
        ("1 0 MOD", "division by zero"),
        ("1 2 rot3", "needs 3 values"),
        ("'f [ f ] # f", "limit of 1,000,000 nested calls"),
        ("'f [ begin begin begin begin f ] # f", "limit of 1,000,000 pages"),
    ],
)
def test_faults(text, message):
    assert message in ran(text).fault().message


@pytest.mark.parametrize(
    ("text", "message"),
    [("[" * 200_000, "limit of 10,000"), ("9" * 5000, "too large"), (str(2**63), "too large")],
    ids=["nesting", "digits", "one over"],
)
def test_load_errors(text, message):
    with pytest.raises(LoadError, match=message):
        load(text)


def test_names_that_are_never_bound_are_warned_of():
    warnings = load("'total 1 # 'totl $ 'f [ g ] # f 'total $").warnings
    assert [one.message for one in warnings] == ["`totl` is never bound", "`g` is never bound"]
    assert warnings[0].suggestion == "did you mean `total`?"


def test_a_loop_runs_in_constant_memory():
    machine = load("0 [ TRUE ] [ inc ] while").start(Host())
    machine.run(30_000)
    assert sum(len(page) for pages in machine.snapshot().buffers for page in pages) < 100


def test_next_enters_branches_and_loops_and_finish_leaves_the_word():
    text = "'g [ 1 ] # 'f [ TRUE [ g 2 ] [ ] if [ FALSE ] [ ] while 3 ] # f 4"
    session = session_on(text, "a.tachyon")
    do(session, "break f", "continue")
    seen = [do(session, "next") and next_token(session) for _ in range(10)]
    assert " ".join(seen) == "[ [ if g 2 [ [ while FALSE while"
    assert [frame.name for frame in session.machine.frames(0, 9)] == ["f", "main"]
    do(session, "finish")
    assert next_token(session) == "4"


def test_a_watch_follows_the_visible_binding():
    session = session_on("'x 1 # begin 'x 2 # end 0 0", "a.tachyon")
    do(session, "watch x")
    steps = [do(session, "continue") and session.machine.steps for _ in range(3)]
    assert steps == [3, 7, 8]


def test_flows_lead_from_a_fetch_to_its_binding_across_shadowing():
    machine, effects = load("'x 1 # begin 'x 2 # end 'x $").start(Host()), []
    while effect := machine.effect():
        effects.append(effect)
        machine.run(1)
    cell, trail = Cell("stack", 0), []
    for step, effect in reversed(list(enumerate(effects))):
        if flow := next((flow for flow in effect.flows if flow.target == cell), None):
            trail.append(step)
            cell = flow.sources[0] if flow.sources else None
    assert trail == [9, 7, 6, 2, 1]


def test_a_new_word_can_be_set_and_undone():
    session = session_on("'x 5 # 'x $ dstk", "a.tachyon")
    do(session, "step", 'set top = "fresh"', "step 2")
    assert [one.name for one in session.machine.scopes(0)[0].variables] == ["fresh"]
    do(session, "goto 0")
    assert session.machine.read(Cell("variable", "fresh")) is None


@pytest.mark.parametrize("example", TACHYON.examples(), ids=lambda one: os.path.basename(one.path))
def test_examples_print_what_their_headers_say(example):
    with open(example.path, encoding="utf-8") as file:
        promise = re.search(r"[Pp]rints ([^.]*)", file.read())[1]
    assert stackdbg("run", example.path).stdout.split() == re.findall(r"\d+", promise)
