"""Where values come from, in every language."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stackdbg.debugger.replies import finish
from support.random_sessions import MOST_STEPS, cells, changes, start
from support.sessions import LANGUAGES, do, everything, session_on

LEAVES = ("literal", "input", "initial", "edit")
COUNTING = "main [ 7 ~old {} 0 do @n 1 + ~n loop ]"


def told(node):
    """As in `computed 7 1:5 (literal 3 1:1, literal 4 1:3)`."""
    place = f" {node['line']}:{node['column']}" if node["line"] else ""
    sources = f" ({', '.join(map(told, node['from']))})" if node["from"] else ""
    return f"{node['kind']} {node['value']}{place}{sources}"


def nodes(root):
    found = [root]
    for node in found:
        found += node["from"]
    return found


def assembly(*lines):
    return "\n".join([".ORIG x3000", *lines, ".END"])


@pytest.mark.parametrize(
    ("ending", "text", "commands", "expected"),
    [
        ("ivth", "3 4 +", "c; origin", "computed 7 1:5 (literal 3 1:1, literal 4 1:3)"),
        ("ivth", "3 4 swap", "c; origin", "moved 3 1:5 (literal 3 1:1)"),
        ("ivth", "3 dup", "c; origin", "moved 3 1:3 (literal 3 1:1)"),
        ("ivth", "3 dup", "c; origin stack[1]", "literal 3 1:1"),
        ("ivth", "3 4 +", "s 2; set top = 9; c; origin", "computed 12 1:5 (literal 3 1:1, edit 9)"),
        ("back", "a [ 1 5 send ]\nb [ recv ~x ]", "c; thread b; origin x",
         "moved 5 2:10 (moved 5 2:5 (moved 5 1:9 (literal 5 1:7)))"),
        ("back", "a [ 1 alloc ~p 6 @p write @p read ]", "c; origin",
         "moved 6 1:30 (moved 6 1:21 (literal 6 1:16))"),
        ("tachyon", "2 3 swap", "c; origin", "moved 2 1:5 (literal 2 1:1)"),
        ("cachi", "2 3 swap 1", "s 3; origin", "moved 2 1:5 (literal 2 1:1)"),
        ("asm", assembly("AND R0, R0, #0", "ADD R1, R0, #2", "HALT"), "c; origin",
         "computed 2 3:1 (literal 0 2:1)"),
        ("asm", assembly("GETC", "OUT", "HALT"), "input a; c; origin R0", "input 97 2:1"),
        ("asm", assembly("LD R1, N", "HALT", "N .FILL 5"), "c; origin R1",
         "moved 5 2:1 (initial 5 4:3)"),
    ],
)  # fmt: skip
def test_a_value_is_followed_to_its_leaves(ending, text, commands, expected):
    reply = do(session_on(text, f"test.{ending}"), *commands.split("; "))
    assert told(reply.result) == expected


@pytest.mark.parametrize("engine", ["rewrite", "lc3"])
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[a] [b] cat", "computed [a b] 1:9 (literal [a] 1:1, literal [b] 1:5)"),
        ("[a] [b] swap quote", "computed [[a]] 1:14 (moved [a] 1:9 (literal [a] 1:1))"),
        ("[a] quote call", "literal [a] 1:1"),
    ],
)
def test_caique_leads_to_the_quotations_of_the_source(engine, text, expected):
    session = session_on(f"{text} [z]", "test.caique", {"engine": engine})
    root = do(session, f"break 1:{len(text) + 2}", "c", "origin").result
    if "call" in text:  # The LC-3 runs the literal again, where the other engine moves its value.
        root = nodes(root)[-1]
    assert told(root) == expected


def test_the_step_is_where_the_users_token_is_next():
    session = session_on("3 4 swap dup")
    for node in nodes(do(session, "c", "origin").result):
        do(session, f"goto {node['step']}")
        assert (session.span.line, session.span.column) == (node["line"], node["column"])


def test_a_long_chain_is_cut_and_stays_in_one_column():
    reply = do(session_on(COUNTING.format(500), "test.back"), "c", "origin n")
    found = nodes(reply.result)
    assert 198 <= len(found) <= 200
    assert all(
        bool(one.get("more")) == (one["kind"] not in LEAVES) for one in found if not one["from"]
    )
    assert any(one.get("more") for one in found)
    assert max(map(len, reply.text.splitlines()[:-1])) < 50


def test_a_search_is_never_seen_elsewhere_and_can_be_interrupted(monkeypatch):
    monkeypatch.setattr("stackdbg.debugger.engine.timeline._SECONDS_IN_PAST", 0)
    monkeypatch.setattr("stackdbg.debugger.engine.timeline._RUNNING_PER_SNAPSHOT", 0)
    session = session_on(COUNTING.format(2000), "test.back")
    do(session, "c")
    before = everything(session.machine)
    work = session.start("origin old")
    for _ in range(3):
        next(work)
        assert everything(session.machine) == before
        with session.timeline.excursion():
            finish(session.timeline.seek(5))
    assert told(finish(work).result) == "moved 7 1:10 (literal 7 1:8)"
    work = session.start("origin old")
    next(work)
    session.interrupt()
    assert finish(work).error == "interrupted"
    assert everything(session.machine) == before


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("origin", "stack is empty"),
        ("origin 1 + 2", "has no origin"),
        ("origin mem[3]", "no value"),
    ],
)
def test_what_is_not_a_cell_is_refused(command, cause):
    assert cause in session_on("1").execute(command).error


@pytest.mark.parametrize("language", LANGUAGES)
@settings(max_examples=20)
@given(data=st.data())
def test_every_tree_is_well_formed(language, data):
    session = start(data, language)
    do(session, f"goto {data.draw(st.integers(0, 40))}")
    session.execute(data.draw(changes(session)))
    do(session, f"goto {data.draw(st.integers(0, MOST_STEPS))}")
    before = everything(session.machine)
    reply = session.execute(f"origin {data.draw(st.sampled_from(['', *cells(session)]))}")
    assert everything(session.machine) == before
    if not reply.ok:
        assert "empty" in reply.error or "no value" in reply.error
        return
    for node in nodes(reply.result):
        sources = node["from"]
        assert (node["kind"] in LEAVES) == (not sources and "more" not in node)
        if node["kind"] == "moved" and sources:
            assert [one["value"] for one in sources] == [node["value"]]
        for one in sources:
            # An edit or an initial value is part of the state at its step.
            assert one["step"] < node["step"] + (one["kind"] in ("edit", "initial"))


def test_the_program_counter_is_computed_once_it_has_moved_on_from_a_jump():
    session = session_on(".ORIG x3000\nLEA R1, ON\nJMP R1\nON NOP\nHALT\n.END", "test.asm")
    assert do(session, "step 2", "origin PC").result["kind"] == "moved"
    assert do(session, "step", "origin PC").result["kind"] == "computed"
