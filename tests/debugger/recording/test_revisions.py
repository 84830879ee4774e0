"""A recording replays under the rules it was made with. Never make these fixtures anew."""

import json
from pathlib import Path

import pytest

from stackdbg.debugger import Session
from support.cli import saved, stackdbg
from support.sessions import do

FOLDER = Path(__file__).parents[2] / "fixtures" / "recordings" / "revision-1"
SPELLINGS_UNDEFINED = "[A] [B] [C] del swp quo\n[A] [B] swp\n"
ENDINGS = {
    "undefined-lc3.sdbg": ("exit", SPELLINGS_UNDEFINED),
    "undefined-rewrite.sdbg": ("exit", SPELLINGS_UNDEFINED),
    "defined.sdbg": ("exit", "[A B] [A B] del\n"),
    "data-first.sdbg": ("exit", ""),
    "marked-input.sdbg": ("fault", "1"),
    "marked-input-run.sdbg": ("fault", "1"),
}


def ending(session):
    return session.state().reason, session.state().output


@pytest.mark.parametrize("name", ENDINGS)
def test_it_verifies_and_ends_as_it_did(name):
    assert stackdbg("replay", "--verify", FOLDER / name)[:2] == (0, ENDINGS[name][1].encode())
    assert ending(Session.open(FOLDER / name)) == ENDINGS[name]


@pytest.mark.parametrize("name", ["undefined-lc3.sdbg", "data-first.sdbg", "marked-input.sdbg"])
def test_taking_over_and_recording_again_keeps_its_rules(name, tmp_path):
    session = Session.open(FOLDER / name)
    do(session, "restart", "continue")
    session.record(tmp_path / name)
    assert stackdbg("replay", "--verify", tmp_path / name)[:2] == (0, ENDINGS[name][1].encode())


@pytest.mark.parametrize(
    ("name", "output"),
    [("undefined-lc3.sdbg", b"[B] [[A]]\n[B] [A]\n"), ("data-first.sdbg", b"ran")],
)
def test_a_new_recording_of_the_same_files_follows_the_new_rules(name, output, tmp_path):
    files = [saved(tmp_path, one.text, one.name) for one in Session.open(FOLDER / name).sources]
    assert stackdbg("run", *files, "--record", tmp_path / name)[:2] == (0, output)
    assert stackdbg("replay", "--verify", tmp_path / name)[:2] == (0, output)


def test_rules_from_a_later_release_are_refused(tmp_path):
    header, rest = (FOLDER / "defined.sdbg").read_text(encoding="utf-8").split("\n", 1)
    later = json.dumps(json.loads(header) | {"revision": 99})
    outcome = stackdbg("replay", "--verify", saved(tmp_path, f"{later}\n{rest}", "a.sdbg"))
    assert outcome.code == 65
    assert "revision 99 of caique" in outcome.stderr
