"""Loading, building and running Back programs."""

import pytest
from hypothesis import given, settings

from stackdbg.languages import Host, LoadError, Source, Status
from stackdbg.languages.back import Back
from support.programs.back import programs

LEAST = -(2**63)


def run(text, name="t.back", options=None, given=b""):
    host = Host()
    host.give(given)
    host.input_closed = True
    machine = Back().load([Source(name, text)], options or {}).start(host)
    while (status := machine.run(10**6)) is Status.READY:
        pass
    return machine, status


def output(text, **settings):
    machine, status = run(text, **settings)
    assert status is Status.EXIT
    return machine.host.output().decode()


def built(text):
    return Back().build([Source("t.back", text)], {}, "t.backb")["t.backb"].decode()


def errors(text, name="t.back"):
    with pytest.raises(LoadError) as caught:
        run(text, name)
    return caught.value.diagnostics


@settings(max_examples=40)
@given(programs())
def test_source_and_its_bytecode_behave_alike(case):
    def outcome(text, name):
        machine, status = run(text, name, case.options, case.input)
        threads = range(machine.thread_count())
        values = [(machine.stack(one, 0, 99), machine.scopes(one)) for one in threads]
        return status, machine.steps, machine.exit_code(), machine.host.output(), values

    assert outcome(built(case.text), "t.backb") == outcome(case.text, "t.back")


def test_bytecode_spells_variables_by_their_codes():
    assert built("m [ 2 dup + ~ab ]\nn [ ]") == "m 26 2 11 4 27 97098\nn\n"
    assert output(built("m [ 1 ~数 2 ~字 @数 . @字 . ]"), name="t.backb") == "12"
    assert output("m 26 4 27 7 26 5 27 8 28 7 1", name="t.txt") == "4"


@pytest.mark.parametrize(
    ("a", "b", "expected"),
    [(LEAST, -1, f"{LEAST} 0"), (7, -2, "-3 1"), (-7, -2, "3 -1"), (2**40 + 1, 2, f"{2**39} 1")],
)
def test_division_truncates_and_wraps(a, b, expected):
    assert output(f"m [ {a} {b} / . 32 emit {a} {b} % . ]") == expected


def test_all_load_errors_come_at_once():
    found = errors(": f f ;\nm [ dupp\n@x\n1 if\n]\n7 8\n")
    assert [error.span.line for error in found] == [1, 2, 3, 4, 6]
    assert "`dup`" in found[1].suggestion


@pytest.mark.parametrize(
    ("text", "column"),
    [("1 2", 1), ("m 29", 3), ("m 26", 3), ("m 27 -1", 6), ("m 9", 3), ("m 25", 3), ("m 28 97", 3)],
)
def test_malformed_bytecode_is_placed(text, column):
    assert [error.span.column for error in errors(text, "t.backb")] == [column]


def test_words_that_double_hit_the_limit_without_being_expanded():
    words = "".join(f": w{n + 1} w{n} w{n} ;\n" for n in range(60))
    (error,) = errors(f": w0 1 ;\n{words}m [ w60 ]")
    assert "1,000,000 instructions" in error.message
    assert output(f": w0 ;\n{words}m [ w60 1 . ]") == "1"


def test_words_nest_deeper_than_python_recurses():
    words = "".join(f": w{n + 1} w{n} ;\n" for n in range(3000))
    assert output(f": w0 7 . ;\n{words}m [ w3000 w3000 ]") == "77"


def test_heap_mistakes_warn_once_a_place():
    machine, _ = run("m [ 2 alloc ~p 3 0 do @p 2 + read loop @p free @p read 99999999 alloc ]")
    overrun, stale, full = (warning.message for warning in machine.host.warnings)
    assert "past the end" in overrun
    assert "freed" in stale
    assert "16,000,000" in full


def test_churn_keeps_live_data_and_stays_small():
    churn = "3 alloc free 0 1 send recv drop"
    text = f"m [ 9 alloc 2 alloc ~p free 7 @p write 9000 0 do {churn} loop @p read . ]"
    machine, _ = run(text)
    assert machine.host.output() == b"7"
    assert 1000 < len(machine.regions()) < 2500
    assert sum(len(page) for pages in machine.snapshot().buffers for page in pages) < 150_000


def test_stacks_and_mailboxes_grow_side_by_side():
    sender = "a [ 900 0 do @i 1 + ~i @i 1 @i send loop 899 0 do + loop 1 swap send ]"
    receiver = "b [ 300 0 do 3 recv# loop 899 0 do + loop . 32 emit recv . ]"
    for options in ({}, {"quantum": 7}, {"seed": 1}):
        assert output(f"{sender} {receiver}", options=options) == "405450 405450"


def test_seeds_repeat_and_differ():
    text = " ".join(f"t{n} [ 6 0 do {n} . loop ]" for n in range(3))
    orders = [output(text, options={"seed": seed}) for seed in (*range(12), 0)]
    assert orders[0] == orders[-1]
    assert len(set(orders)) > 5


def test_a_deadlock_names_who_waits_where():
    machine, status = run("a [ 3 recv# ]\nb [ 0 1 send recv ]\nc [ ]")
    assert status is Status.DEADLOCK
    assert machine.fault().notes == (
        "thread 0 `a` at t.back:1:7 waits for 2 more messages",
        "thread 1 `b` at t.back:2:14 waits for 1 message",
    )
