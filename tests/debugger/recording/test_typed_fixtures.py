"""Recordings that hold typed code open in every release. Never make these fixtures anew."""

import json
from pathlib import Path

import pytest

from stackdbg.debugger import Session
from support.cli import stackdbg

FOLDER = Path(__file__).parents[2] / "fixtures" / "recordings" / "typed"
EXPECTED = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", EXPECTED)
def test_it_verifies_and_ends_as_it_did(name):
    verified = stackdbg("replay", "--verify", FOLDER / name)
    assert (verified.code, verified.stdout) == (0, EXPECTED[name]["output"])
    state = Session.open(FOLDER / name).state()._asdict()
    assert {key: state[key] for key in EXPECTED[name]} == EXPECTED[name]
