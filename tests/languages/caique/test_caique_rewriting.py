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
def test_the_trace_is_a_derivation(engine):
    session = session_on("[A] ers [B] qte\n[C] idm ers", "test.caique", {"engine": engine})
    lines = do(session, "break ers", "continue", "continue", "trace 20").text.splitlines()
    terms = [" ".join(line.split()[3:]) for line in lines]
    assert list(dict.fromkeys(terms)) == [
        "[A] ers [B] qte",
        "== [A] ers [B] qte",
        "== [B] qte",
        "== [[B]]",
        "[C] idm ers",
        "== [C] idm ers",
        "== [C] [C] ers",
    ]


async def test_the_trace_pane_shows_the_derivation(tmp_path):
    async with using(saved(tmp_path, "[A] idm cat qte\n", "test.caique"), (140, 45)) as user:
        await user.command("step 3")
        await user.click("Trace")
        await user.sees("== [A] [A] cat qte", "== [A A] qte")
