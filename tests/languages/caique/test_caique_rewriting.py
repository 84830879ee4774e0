"""Debugging on the rewrite engine, and the derivation that both engines trace."""

import pytest

from support.cli import saved
from support.ide import using
from support.sessions import do, session_on


def rewriting(text):
    return session_on(text, "test.caique", {"engine": "rewrite"})


def place(session):
    return session.machine.frames(0, 1)[0].span[1:3]


def stack(session):
    return [value.text for value in reversed(session.machine.stack(0, 0, 9))]


@pytest.mark.parametrize(
    ("text", "commands", "expected"),
    [
        ("[B] [A] dip", ["step 3"], (1, 6)),
        ("[B] [A] dip", ["step 2", "next"], (1, 12)),
        ("f := A g\ng := B C\nf D", ["step 2", "next"], (3, 3)),
        ("f := A g\ng := B C\nf D", ["break g", "continue", "finish"], (3, 3)),
        ("[A] [B] cat idm cat uqt", ["break 1:6", "continue", "continue"], (1, 6)),
        ("[A] qte\n== [[A]]\nB", ["break 2", "continue"], (2, 4)),
        ("[A] dup", ["break idm", "continue"], (1, 5)),
    ],
)
def test_where_commands_stop(text, commands, expected):
    session = rewriting(text)
    do(session, *commands)
    assert place(session) == expected


def test_frames_name_words_and_running_quotations():
    session = rewriting("f := [B] [A] dip\nf C")
    do(session, "break 1:11", "continue")
    assert [frame.name for frame in session.machine.frames(0, 9)] == ["[…]", "dip", "f", "main"]


def test_a_false_claim_is_a_place_to_go_back_from():
    session = rewriting("[A] idm\n== [A] [A]\n== [A]")
    do(session, "continue")
    assert (session.stop.reason, place(session)) == ("fault", (3, 4))
    assert session.machine.host.output() == b"[A] [A]\n"
    do(session, "back 3")
    assert (stack(session), session.machine.host.output()) == (["[A]"], b"")
    assert session.machine.effect().summary == "idm ( [A] -- [A] [A] ) [A] → [A] [A]"


def test_a_quotation_opens_into_its_terms():
    session = rewriting("[A [B]] [C] qte cat idm cat")
    do(session, "step 6")
    machine = session.machine
    items = machine.items(machine.stack(0, 0, 1)[0].handle, 2, 3)
    assert [item.text for item in items] == ["[C]", "A", "[B]"]
    assert [item.text for item in machine.items(items[2].handle, 0, 9)] == ["B"]


@pytest.mark.parametrize("engine", ["lc3", "rewrite"])
def test_the_trace_is_a_derivation_without_repeats(engine):
    session = session_on("[A] ers [B] qte\n[C] idm ers", "test.caique", {"engine": engine})
    lines = do(session, "break ers", "continue", "continue", "trace 20").text.splitlines()
    terms = [" ".join(line.split()[3:]) for line in lines]
    assert terms == [
        "[A] ers [B] qte",
        "== [B] qte",
        "== [[B]]",
        "[C] idm ers",
        "== [C] [C] ers",
    ]


@pytest.mark.parametrize("engine", ["lc3", "rewrite"])
def test_a_trace_has_as_many_lines_as_asked_for(engine):
    session = session_on("[A] [B] [C] cat cat\n" * 9, "test.caique", {"engine": engine})
    whole = do(session, "continue", "trace 99").text.splitlines()
    assert len(whole) == 27
    for count in (1, 3, 8):
        lines = do(session, f"trace {count}").text.splitlines()
        assert [line.split() for line in lines] == [line.split() for line in whole[-count:]]


@pytest.mark.parametrize("size", [(80, 24), (100, 40), (140, 45)])
async def test_the_derivation_is_in_view_from_the_start(tmp_path, size):
    async with using(saved(tmp_path, "[A] [B] cat qte\n", "test.caique"), size) as user:
        await user.press("s", "s", "s", "s")
        await user.sees("== [A B] qte", "== [[A B]]")
        assert "== [A] [B]" not in user.screen


@pytest.mark.parametrize("engine", ["lc3", "rewrite"])
@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("[A] idm\n[A] ers ==", "finished"),
        ("[A] idm == [A] [A]", "finished: the claim holds"),
        (
            "[A] qte == [[A]] == [] qte [A] qte swap pop\n[B] uqt == B",
            "finished: all 3 claims hold",
        ),
    ],
)
def test_the_end_says_that_the_claims_hold(engine, text, said):
    session = session_on(text, "test.caique", {"engine": engine})
    do(session, "continue")
    assert session.stop.detail == said
    do(session, "reverse-continue", "continue")
    assert session.stop.detail == said


async def test_a_small_screen_says_that_the_claims_hold(tmp_path):
    async with using(saved(tmp_path, "A == A == A\n", "test.caique")) as user:
        await user.press("c")
        await user.sees("all 2 claims hold")
