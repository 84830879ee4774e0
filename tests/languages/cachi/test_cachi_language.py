"""What programs print and are warned of, beyond the conformance cases."""

from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stackdbg.languages import Host, LoadError, Source, Status
from stackdbg.languages.cachi import Cachi, storage
from support.programs.cachi import soup


def load(text, options=None):
    return Cachi().load([Source("test.cachi", text)], options or {})


def ended(text, options=None):
    machine = load(text, options).start(Host())
    while machine.run(1_000_000) is Status.READY:
        pass
    return machine


def printed(text, options=None):
    return ended(text, options).host.output().decode()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", ""),
        ("branch2 branch2 1 2 3 + out", "2 3 5"),
        ("branch2 >f 9 end 1 2 out", "1 2"),
        (">f 1 end >f 2 end @f out", "2"),
        (">f 1 out branch2 end @f 2 out", "1 2 2"),
        (">f drop drop branch2 #p1 #p2 out end 4 5 @f", "5 4"),
        (">f 2 loop #p1 out 9 end end 4 @f", "4 4"),
        ("1 2 3 #p3 out", "1"),
        ("7 swap out out", "0 7"),
        ("100 loop bit bit end bval dup 2 / out out", "100 200"),
        ("100 loop bit bit end bval loop bit end out", "200"),
        ("1 loop:a 5 out end:a 6 out 0 prune:b 7 out", "5 6"),
        (">note 5 out end @note", "5"),
        pytest.param("1" + "0" * 9000 + "129 out", "1", id="huge numeral"),
        pytest.param("1 loop " * 4000 + "3 out", "3", id="deep nesting"),
    ],
)
def test_output(text, expected):
    assert printed(text) == expected + "\n"


@settings(max_examples=150)
@given(soup | st.text())
def test_every_text_runs_to_a_normal_end(text):
    machine = ended(text, {"max-steps": 300})
    assert machine.run(1) is Status.EXIT
    assert machine.host.output().decode() == " ".join(str(p.value) for p in machine.chart()) + "\n"


def test_a_long_chain_of_branches_ends_at_the_step_limit():
    machine = ended("branch5 " * 20_000)
    assert (machine.steps, machine.thread_count()) == (10_000, 50_001)
    assert "10,000" in machine.exit_note()


def test_a_run_that_ends_on_its_last_step_has_no_note():
    assert ended("1 out", {"max-steps": 2}).exit_note() == ""


@pytest.fixture
def small_limits(monkeypatch):
    tables = tuple(table._replace(limit=200) for table in storage._TABLES)
    monkeypatch.setattr(storage, "_TABLES", tables)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("99 loop 1 2 3 end", "stopped at the limit of 200 stack values"),
        (">f @f end @f", "stopped at the limit of 200 open calls and blocks"),
        ("9 loop branch5 end 1", "stopped at the limit of 200 threads"),
        ("99 loop out out out end", "stopped at the limit of 200 numbers of output"),
        (">f drop 1 end 30 loop 30 loop @f end end", ""),
    ],
)
def test_limits_are_named_and_count_only_what_is_in_use(small_limits, text, note):
    assert ended(text).exit_note() == note


def test_random_numbers_follow_the_seed_and_cover_their_range():
    text = "100 loop 20 loop @random out end end"
    assert printed(text, {"seed": 1}) == printed(text, {"seed": 1}) != printed(text, {"seed": 2})
    assert set(map(int, printed(text).split())) == set(range(128))


def test_time_reads_the_hosts_clock():
    program, host = load("@time out"), Host()
    host.clock = 1234567
    program.start(host).run(2)
    assert host.output() == b"7\n"
    assert program.uses_clock
    assert not load("@random").uses_clock


def test_last_wraps_and_keeps_ten_runs():
    options = {"earlier-runs": "5,200,7;;1;"}
    assert printed("4 3 @last out 0 1 @last out 9 2 @last out", options) == "200 0 1\n"
    assert ended("8 out", {"earlier-runs": "1;" * 9 + "2;"}).carry_over() == {
        "earlier-runs": "8;" + "1;" * 9
    }


@pytest.mark.parametrize("damaged", ["1", "1,;", "-1;", "x;", "9" * 19 + ";", ";" * 11, 4])
def test_damaged_earlier_runs_are_refused(damaged):
    with pytest.raises(LoadError, match="`earlier-runs` is damaged"):
        load("", {"earlier-runs": damaged})


def test_warnings_skip_notes():
    warnings = load(">note any words end\n>f dupp end\nf end @nothing [ ]").warnings
    assert [(one.span.line, one.span.column, one.suggestion) for one in warnings] == [
        (2, 4, "did you mean `dup`?"),
        (3, 1, "to call it, write `@f`"),
        (3, 3, ""),
    ]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (">cube dup dup * *\n3 @cube out", ["1:1: warning: `>cube` has no `end`"]),
        ("1 out\n3 loop 1 2 ifg", ["2:3: warning: `loop` has no", "2:12: warning: `ifg` has no"]),
        (">f 2 loop dup\nend 3 @f", ["the one on line 2 closes `loop`"]),
        (">note a loop of two end 1 out", ["`>note` has no `end`"]),
        ("nop dup2 swap9 map5 debug", ["a later Cachi-Forth"] * 4),
        ("map6", ["unknown token"]),
    ],
)
def test_warnings(text, said):
    for warning, words in zip(load(text).warnings, said, strict=True):
        assert words in f"{warning} {warning.suggestion}"


def test_colours():
    kinds = [token.kind for token in Cachi().highlight(">note a end 2 loop:x @f end end")]
    assert kinds == [*["comment"] * 3, "number", "keyword", "string", "word", "keyword", "invalid"]


EXAMPLES = {Path(one.path).name: Path(one.path).read_text("utf-8") for one in Cachi().examples()}


@pytest.mark.parametrize("name", EXAMPLES)
def test_examples_are_narrow_and_run_clean(name):
    text = EXAMPLES[name]
    assert max(map(len, text.splitlines())) < 50
    assert not load(text).warnings
    assert ended(text).exit_note() == ""
    assert printed(text).strip()


def test_the_buggy_example_has_one_bug():
    text = EXAMPLES["buggy.cachi"]
    assert printed(text) == "0 1 5 14 4\n"
    assert printed(text.replace("#p1", "#p1 1 +")) == "1 5 14 30 4\n"
