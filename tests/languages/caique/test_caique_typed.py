"""`eval` and `call`, which give the same results on both engines."""

import pytest

from stackdbg.languages.caique import Caique
from support.sessions import do, everything, session_on

on_both = pytest.mark.parametrize("engine", ["rewrite", "lc3"])
PROGRAM = "twice := dup cat\nunused := [U]\n[P] [[Q] twice] call\n== [P] [Q Q]\n"


def start(engine, text=""):
    return session_on(text, "test.caique", {"engine": engine})


def stack(session):
    return " ".join(value.text for value in reversed(session.machine.stack(0, 0, 99)))


def frames(session):
    return [(frame.name, str(frame.span)) for frame in session.machine.frames(0, 9)]


def refusal(session, command):
    before = everything(session.machine)
    reply = session.execute(command)
    assert not reply.ok
    assert everything(session.machine) == before
    return reply.error


@on_both
@pytest.mark.parametrize(
    ("lines", "result"),
    [
        (["[A]", "[B] # two", "swap cat"], "[B A]"),
        (["[A] B", "dup", "[C] dup"], "[A] B dup [C] [C]"),
        (["[B] [A] cake", "# nothing"], "[[B] A] [[B] [A] dip]"),
        (["f := dup cat", "[A] f", "f =="], "[A A A A]"),
        (["[A\nB]\n[C] even\neven := qte odd\nodd := qte"], "[A B] [[[C]]]"),
        (["[A] qte qte", "call call"], "[A]"),
        (["[A]", "[B] dup == [B] [B]", "dup"], "[A] [A]"),
        # A word means what it did when it was typed.
        (["f := [A]", "g := f", "f := [B]", "g f"], "[A] [B]"),
        (["F", "F := [A]", "F"], "F [A]"),
        (["swap := [S]", "[B] [A] dip swap"], "A [B] [S]"),
        (["f := [A]\nf := [B]", "f", "f := [C]", "f_1 := [D]", "f f_1"], "[B] [C] [D]"),
    ],
)
def test_the_stack_grows_line_by_line_and_a_saved_program_leaves_the_same(engine, lines, result):
    session = start(engine)
    do(session, "continue", *(f"eval {line}" for line in lines))
    assert stack(session) == result
    saved = start(engine, Caique().program_of(lines))
    do(saved, "continue")
    assert saved.stop.reason == "exit"
    assert saved.machine.host.output().decode().splitlines()[-1] == result


def test_a_saved_program_keeps_names_and_comments():
    lines = ["f := dup  # copy", "[A]", "f # twice", "[A] f\n== [A] [A]"]
    assert Caique().program_of(lines) == "f := dup  # copy\n# twice\n[A] f\n== [A] [A]\n[A] f\n"


@on_both
def test_typed_code_runs_at_every_term_and_the_program_goes_on_with_its_results(engine):
    session, printed = start(engine, PROGRAM), []
    while session.stop.reason != "exit":
        step, before = session.step, frames(session)
        do(session, "eval unused twice [New] call")
        assert stack(session).endswith("[U U] New")
        assert frames(session) == before
        do(session, "continue")
        printed.append(session.machine.host.output().decode().strip())
        do(session, "undo")
        assert session.step == step
        do(session, "step")
    assert printed == [
        "[U U] New [P] [Q Q]",
        "[P] [U U] New [Q Q]",
        "[P] [[Q] twice] [U U] New call",
        "[P] [U U] New [Q Q]",
        "[P] [Q] [U U] New dup cat",
        "[P] [Q] [U U] New dup cat",
        "[P] [Q] [Q] [U U] New cat",
        "[P] [Q Q] [U U] New",
        "[P] [Q Q]",
    ]


@on_both
def test_typed_code_stops_at_breakpoints_and_nests(engine):
    session = start(engine, PROGRAM)
    do(session, "continue", "eval wrap := qte twice", "break wrap", "eval wrap [Z]")
    inside = [("wrap", "<typed-1>:1:9"), ("typed code", "<typed-2>:1:1")]
    assert frames(session) == inside
    assert session.machine.derivation() == "[P] [Q Q] qte twice [Z]"
    assert do(session, "call swap([A], [B C])").result == "[A]"
    assert frames(session) == inside
    do(session, "step")
    assert frames(session)[0] == ("wrap", "<typed-1>:1:13")
    do(session, "continue")
    assert stack(session) == "[P] [Q Q] [B C] [[A] [A]] [Z]"
    assert session.machine.position() is None


@on_both
def test_a_breakpoint_on_a_combinator_stops_at_its_typed_spellings(engine):
    session = start(engine, "[A] [B] alt")
    do(session, "break alt", "eval [C] [D] swap")
    assert frames(session) == [("typed code", "<typed-1>:1:9")]


@on_both
def test_a_word_that_is_taken_back_is_forgotten(engine):
    session = start(engine, PROGRAM)
    do(session, "eval twice := [New]")
    assert session.machine.scopes(0)[0].variables[0].value.text == "[New]"
    do(session, "undo", "eval [A] twice")
    assert session.machine.scopes(0)[0].variables[0].value.text == "dup cat"
    assert stack(session) == "[A A]"


@on_both
def test_code_can_be_typed_at_a_false_claim(engine):
    session = start(engine, "[A] == [B]")
    do(session, "continue", "eval dup cat", "continue")
    assert (stack(session), session.stop.reason) == ("[A A]", "fault")


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("eval [A] ]", "this `]` has no `[` to close"),
        ("eval [A] == [B]", "this claim is false"),
        ("eval loop := loop\nloop == [B]", "100,000 reductions did not decide"),
        ("eval f := [B]\nold == [f]", "this claim is false"),
        ("call dup(1)", "a call takes a word and quotations"),
        ("call dup([A] == [A])", "a call takes a word and quotations"),
    ],
)
def test_refusals(command, message):
    session = start("rewrite", "f := [A]\nold := [f]")
    assert message in refusal(session, command)


def test_typed_terms_are_limited(monkeypatch):
    monkeypatch.setattr("stackdbg.languages.caique.parser.MOST_TYPED_TERMS", 3)
    session = start("rewrite")
    do(session, "eval A B")
    assert "3 terms in all" in refusal(session, "eval C D")
    do(session, "eval E")
    assert stack(session) == "A B E"


def test_the_lc3_takes_code_only_between_terms():
    session = start("lc3", PROGRAM)
    do(session, "stepi")
    assert "in the middle of a term" in refusal(session, "eval [A]")
    do(session, "step", "eval [A]", "set R6 = x9000")
    assert "gone astray" in refusal(session, "eval [B]")


def test_the_lc3_has_room_again_when_code_is_taken_back():
    session, half = start("lc3"), "eval f := [B]\n[" + "A " * 3000 + "] pop"
    do(session, half)
    assert "--engine rewrite" in refusal(session, half)
    do(session, "undo", half, "eval f")
    assert stack(session) == "[B]"


def test_new_names_need_room_between_the_stacks_of_the_lc3():
    session = start("lc3", "[A]")
    assert "no room for the names" in refusal(session, "eval " + "N" * 21_000)


def test_later_statements_print_as_before_once_the_call_stack_has_moved():
    session = start("lc3", "[A] [B] dip\n[[C]] [D] dip")
    do(session, "eval Stuck", "continue")
    assert session.machine.host.output() == b"Stuck B [A]\nD [[C]]\n"


def test_only_an_open_bracket_goes_on_to_the_next_line():
    codes = ["f := [A", "[A\n[B]", "[A] # [", "f :=", "] A"]
    assert [*map(Caique().is_unfinished, codes)] == [True, True, False, False, False]
