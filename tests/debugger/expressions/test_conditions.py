"""Compiled conditions stop just where those evaluated in Python do, and far less often return."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stackdbg.debugger.engine.timeline import History
from support.programs.lc3 import assembly
from support.random_sessions import cells, changes, histories
from support.sessions import LANGUAGES, do, random_programs, session_on

STEPS = 250
EDGES = [2**15, 2**31, 2**32, 2**62, 2**63 - 1, -(2**63), 2**63, -(2**70)]
OPERATORS = "+ - * / % & | == != < <= > >= == < and or".split()
LISTS_AND_TEXTS = ["[{}]", "mem[{0}:{0} + 2]", "text({})", "old({})", "($stack != [{}])"]
LISTS_AND_TEXTS += ["signed({})"]


def expressions(names):
    leaves = st.one_of(
        st.sampled_from([*names, "top", "depth", "step", "thread", "stack[1]"]),
        st.sampled_from([*names, "top", "depth"]),
        st.integers(-3, 7).map(str),
        st.sampled_from([*map(str, EDGES), "xFFFF", "x3000", '"TRUE"', '"[A]"']),
        st.sampled_from(["$stack", "$output", "$result", "[]"]),
    )
    return st.recursive(
        leaves,
        lambda inner: st.one_of(
            st.builds("({} {} {})".format, inner, st.sampled_from(OPERATORS), inner),
            st.builds("({} {} {})".format, inner, st.sampled_from(OPERATORS), inner),
            st.builds(str.format, st.sampled_from(["stack[{}]", "mem[{}]", "(not {})"]), inner),
            st.builds(str.format, st.sampled_from(LISTS_AND_TEXTS), inner),
        ),
        max_leaves=4,
    )


def stop_commands(session):
    names = cells(session)
    tokens = session.places.tokens(session.program.sources[0].name)
    targets = [
        expressions(names).map("watch {}".format),
        st.builds("{} {}".format, st.sampled_from(["watch", "rwatch"]), st.sampled_from(names)),
    ]
    if tokens:
        targets.append(st.sampled_from(tokens).map(lambda at: f"break {at.line}:{at.column}"))
    return st.builds(
        "{}{}{}".format,
        st.one_of(targets),
        st.sampled_from(["", "", "", " hits 3", " hits >=2", " hits %3", " thread 1"]),
        st.just("")
        | expressions(names).map(" if {}".format)
        | expressions(names).map(" if {}".format),
    )


def in_python(session):
    """As an adapter that offers no probe."""
    kind = type(session.machine)
    members = {"condition_probe": None, "replays_input": False}
    session.machine.__class__ = type(kind.__name__, (kind,), members)
    return session


def told(session, commands):
    session.timeline.clock = None
    replies = ((session.execute(command), session.step, session.stop) for command in commands)
    return [(reply.error, reply.messages, step, stop) for reply, step, stop in replies]


@pytest.mark.parametrize("language", LANGUAGES)
@settings(max_examples=20)
@given(data=st.data())
def test_compiled_and_python_evaluation_agree(language, data):
    case, history = data.draw(random_programs(language)), data.draw(histories)
    compiled, python = (
        session_on(case.text, case.name, {"max-steps": STEPS, **case.options}, history=history)
        for _ in range(2)
    )
    assert compiled.machine.condition_probe
    # Input and an edit in mid-run are replayed under the conditions.
    keys = [f"input \\x{byte:02x}" for byte in case.input[:6]]
    commands = [one for at, key in enumerate(keys) for one in (f"goto {7 * at}", key)]
    commands += ["goto 40", data.draw(changes(python)), f"goto {STEPS}", "goto 0"]
    commands += data.draw(st.lists(stop_commands(python), min_size=1, max_size=3))
    commands += [*["continue"] * 6, "next", "finish", f"goto {STEPS}", *["reverse-continue"] * 5]
    assert told(compiled, commands) == told(in_python(python), commands)


@pytest.mark.parametrize("operator", sorted(set(OPERATORS)))
@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        (
            "a.asm",
            assembly("LD R1, N | L ADD R1, R1, #1 | BRnz L | ADD R1, R1, R1 | N .FILL -3"),
            "R1",
        ),
        ("a.back", f"main [ -3 -2 -1 0 1 2 {2**63 - 1} {-(2**63)} {2**32} 0 ]", "top"),
        ("a.tachyon", "0 dec dec TRUE 1 [ ] 2 'a 2 2 0", "top"),
    ],
)
def test_each_operator_agrees_around_its_edges(name, text, value, operator):
    sessions = [session_on(text, name, {"max-steps": 11}) for _ in range(2)]
    in_python(sessions[1])
    for other in ("-2", "-1", "0", "2", "xFFFF", value, str(2**63 - 1)):
        for both in (f"{value} {operator} {other}", f"{other} {operator} {value}"):
            commands = ["delete", "goto 0", f"watch step if {both}", *["continue"] * 11]
            commands += ["delete", "goto 0", f"watch {both}", *["continue"] * 11]
            assert told(sessions[0], commands) == told(sessions[1], commands), both


BIG = 2**63 - 1
COUNT = f"main [ {BIG} 0 5 0 do 1 + loop ]"


@pytest.mark.parametrize(
    ("condition", "tops", "warning"),
    [
        (f"stack[1] + top > {BIG} + 2", [3, 4, 5], ""),
        ("stack[1] * top < 0", [], ""),
        (f"stack[1] * top / {BIG} == 4", [4], ""),
        (f"-stack[1] - top < -{BIG} - 3", [4, 5], ""),
        (f"(-stack[1] - 1) / -top == {BIG} + 1", [1], ""),
        ("-7 / top == -3 and -7 % top == -1", [2], ""),
        ("6 / (top - 3) == 6", [4], "division by zero"),
        ("top == 2 or stack[top - 3] == 3", [2, 3], "there is no stack[-2]"),
        ("mem[top] or 1", [], "mem[1] has no value"),
        ('top == "4"', [4], ""),
    ],
)
def test_integers_never_overflow_and_a_missing_value_is_false(condition, tops, warning):
    session = session_on(COUNT, "count.back")
    do(session, f"break 1:{COUNT.index('loop') + 1} if {condition}")
    found, warnings = [], []
    while session.stop.reason != "exit":
        warnings += [one.text for one in do(session, "continue").messages]
        found += [session.evaluate("top")] * (session.stop.reason == "breakpoint")
    assert found == tops
    assert [warning in one for one in warnings] == [True] * bool(warning)


IVTH = "9000 dup nor 1 + dup nor dup 0br 3 0 0br -12 7 30 copy"
BACK = "main [ 0 ~n 5000 0 do @n 1 + ~n loop ]"
LC3 = assembly("LD R1, N | L ST R1, M | ADD R1, R1, #-1 | BRp L | HALT | N .FILL 9000 | M .FILL 0")
TACHYON = "'n 3000 # [ 'n $ 0 > ] [ 'n 'n $ dec # ] while"
CACHI = "100 loop 100 loop bit 1 drop end end"
CAIQUE = "f := [A] ers f\nf"


@pytest.mark.parametrize(
    ("name", "text", "options", "command", "detail"),
    [
        ("a.ivth", IVTH, {}, "watch depth if depth > 20", "watch 1: depth 3 → 31"),
        ("a.ivth", IVTH, {}, "watch top if stack[20] == 7", "watch 1: top 30 → 7"),
        ("a.ivth", IVTH, {}, "break 1:14 hits 8000", "breakpoint 1"),
        ("a.back", BACK, {}, "watch n * 2 hits 4000", "watch 1: n * 2 7998 → 8000"),
        ("a.back", BACK, {}, "rwatch n if n == 4000", "watch 1: n read: 4000"),
        ("a.asm", LC3, {}, "watch M if R1 < 3", "watch 1: M x0003 → x0002"),
        ("a.asm", LC3, {}, "watch PC if R1 == 0", "watch 1: PC x3002 → x3003"),
        ("a.asm", LC3, {}, "break L if mem[M] - R1 == 1 and R1 == 1", "breakpoint 1"),
        ("a.tachyon", TACHYON, {}, "watch top if top == 5", "watch 1: top 6 → 5"),
        ("a.tachyon", TACHYON, {}, "watch n if top > 0 or 1", "finished"),
        ("a.cachi", CACHI, {}, "watch bits if bits == 9000", "watch 1: bits 8999 → 9000"),
        ("a.caique", CAIQUE, {"engine": "lc3"}, "break f hits 900", "breakpoint 1"),
        (
            "a.caique",
            CAIQUE,
            {"engine": "rewrite"},
            "watch depth hits 9000",
            "watch 1: depth 1 → 0",
        ),
    ],
)
def test_python_sees_only_the_real_stops(name, text, options, command, detail, monkeypatch):
    options = {"max-steps": 10**6, **options}
    session = session_on(text, name, options, history=History(spacing=10_000))
    runs, run = [], session.machine.run
    monkeypatch.setattr(session.machine, "run", lambda count: runs.append(count) or run(count))
    do(session, command, "continue")
    assert session.stop.detail == detail
    end = session.step
    do(session, "reverse-continue", "reverse-continue")
    assert session.step == 0
    assert len(runs) < 100 < end / 50


def test_hits_are_counted_from_step_0_in_a_long_run_both_ways():
    session = session_on(BACK, "a.back", history=History(spacing=777))
    do(session, "goto 12000", f"break 1:{BACK.index('loop') + 1} hits %700")
    found = []
    for move in ["continue"] * 2 + ["reverse-continue"] * 3 + ["continue"] * 4:
        do(session, move)
        found.append(session.evaluate("n") // 700)
        assert session.evaluate("n") % 700 == 0
    assert found == [4, 5, 4, 3, 2, 3, 4, 5, 6]
