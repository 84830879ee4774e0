"""Reading caique, deciding its claims, and the results of the rewrite engine."""

from pathlib import Path

import pytest
from hypothesis import given, settings

from stackdbg.languages import Host, LoadError, Source, Status
from stackdbg.languages.caique import Caique
from stackdbg.languages.caique.claims import check
from stackdbg.languages.caique.parser import parse
from stackdbg.languages.hot_loops import are_compiled
from support.cli import saved, stackdbg
from support.programs.caique import texts


def parsed(text):
    return parse(Source("test.caique", text), Caique().bundled({})[0])


def started(text, engine="rewrite"):
    return Caique().load([Source("test.caique", text)], {"engine": engine}).start(Host())


def run(machine, steps):
    status = Status.READY
    while status is Status.READY and machine.steps < steps:
        status = machine.run(steps - machine.steps)
    return status


@pytest.mark.parametrize(
    ("text", "errors"),
    [
        ("A ]\nB\n]", [(1, 3, "no `[`"), (3, 1, "no `[`")]),
        ("[A\nf := B\n== C", [(1, 1, "never closed")]),
        ("[A == B]", [(1, 4, "inside a quotation")]),
        ("A B := C", [(1, 5, "one name")]),
        ("f := A\n== A", [(2, 1, "cannot hold a claim")]),
        ("== A", [(1, 1, "nothing before it")]),
        pytest.param("[" * 10_001 + "]" * 10_001, [(1, 10_001, "10,000 deep")], id="deep"),
    ],
)
def test_every_error_is_reported_at_its_place(text, errors):
    with pytest.raises(LoadError) as raised:
        parsed(text)
    for found, (line, column, words) in zip(raised.value.diagnostics, errors, strict=True):
        assert found.span[1:3] == (line, column)
        assert words in found.message


def test_an_undefined_word_is_warned_of_unless_it_starts_with_a_capital():
    (warning,) = parsed("[Dupp] [dupp] later\nlater := k").warnings
    assert (warning.span.column, warning.suggestion) == (9, "did you mean `dup`?")


@pytest.mark.parametrize(
    ("text", "output"),
    [
        ("", ""),
        ("f:=idm#comment\n[A]f==[A][A]", "[A] [A]\n"),
        ("[A] qte\n# why\n\n== [[A]]", "[[A]]\n"),
        ("f := A\nf := B\nf", "B\n"),
        ("swap := X\n[A] [B] swap alt", "[A] [B] X alt\n"),
        ("dip", "swap quote cat call\n"),
        ("[[] é] qte idm cat idm cat [] cat", "[[[] é] [[] é] [[] é] [[] é]]\n"),
        pytest.param("[" * 10_000 + "]" * 10_000, "[" * 10_000 + "]" * 10_000 + "\n", id="deep"),
    ],
)
def test_results(text, output):
    machine = started(text)
    assert run(machine, 1000) is Status.EXIT
    assert machine.host.output().decode() == output


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ("swap [dup] == alt [idm]", None),
        ("[[[A] idm]] == [[[A] [A]]]", None),
        ("[A] ers == == [] uqt", None),
        ("[[idm uqt] idm uqt] [[A] ers] == [[dup call] dup call] []", None),
        ("[A] == A", "is false"),
        ("[[A] idm] == [[A] [B]]", "is false"),
        ("A == [idm uqt] idm uqt", "100,000 reductions"),
        ("[A] == [[idm uqt] idm uqt]", "100,000 reductions"),
        ("f := [f]\ng := [g]\nf == g", "100,000 reductions"),
        ("f := idm cat f\nA == [A] f", "too large"),
        ("[A] == [A]" + " idm cat" * 23, "too large"),
    ],
)
def test_claims(claim, verdict):
    syntax = parsed(claim)
    fault = check(syntax, syntax.statements[0])
    assert verdict in fault.message if verdict else fault is None


def test_a_false_claim_shows_both_results():
    syntax = parsed("[A] idm\n== [A] dup\n== [A] qte")
    fault = check(syntax, syntax.statements[0])
    assert fault.span.line == 3
    assert fault.notes == ("first side: [A] [A]", "this side:  [[A]]")


@pytest.mark.parametrize(
    "text", ["[idm uqt] idm uqt", "f := [A] qte idm cat [[B] alt] sip ers ers ers f\nf"]
)
def test_an_endless_loop_takes_no_more_room(text):
    machine = started(text)
    run(machine, 10_000_000 if are_compiled() else 30_000)
    assert machine.position()
    assert sum(len(page) for pages in machine.snapshot().buffers for page in pages) < 4000


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("f := idm cat f\n[A] f", "1:10: error: `cat` would pass the limit of 16,000,000 terms"),
        ("f := f A\nf", "1:6: error: calling `f` would pass the limit of 1,000,000"),
        ("[A]" + " qte idm cat" * 40, "1:1: error: this result is too long to print"),
    ],
    ids=["doubling", "recursion", "printing"],
)
def test_a_program_that_outgrows_a_limit_is_told_so(tmp_path, text, words):
    outcome = stackdbg("run", saved(tmp_path, text, "big.caique"), "--engine", "rewrite")
    assert (outcome.code, outcome.stdout) == (70, "")
    assert words in outcome.stderr


@settings(max_examples=60)
@given(text=texts())
def test_the_engines_agree(text):
    rewrite, lc3 = started(text), started(text, "lc3")
    status = run(rewrite, 300)
    if status is Status.READY or len(rewrite.host.output()) > 2000:
        return
    assert run(lc3, 2_000_000) is status
    assert lc3.host.output() == rewrite.host.output()
    if status is Status.FAULT:
        assert lc3.fault() == rewrite.fault()


@pytest.mark.parametrize("engine", ["lc3", "rewrite"])
@pytest.mark.parametrize("path", [example.path for example in Caique().examples()])
def test_only_the_buggy_example_makes_a_false_claim(path, engine):
    outcome = stackdbg("run", path, "--engine", engine)
    if path.endswith("buggy.caique"):
        assert f"{path}:11:4: error: this claim is false" in outcome.stderr
    else:
        assert (outcome.code, outcome.stderr) == (0, "")
    assert max(map(len, Path(path).read_text(encoding="utf-8").splitlines())) < 50
