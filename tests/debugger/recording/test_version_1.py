"""Files of format version 1 open in every release. Never make these fixtures anew."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from stackdbg.debugger import Session
from stackdbg.debugger.recording.player import Player
from stackdbg.debugger.recording.reading import read_recording
from stackdbg.debugger.recording.verifying import verify
from stackdbg.debugger.replies import finish
from support.sessions import LANGUAGES

FOLDER = Path(__file__).parents[2] / "fixtures" / "recordings" / "v1"
EXPECTED = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))


def test_every_language_has_one():
    assert {read_recording(FOLDER / name).language.name for name in EXPECTED} == set(LANGUAGES)


@pytest.mark.parametrize("name", EXPECTED)
def test_it_verifies_and_ends_as_it_did(name):
    recording = read_recording(FOLDER / name)
    assert finish(verify(recording, len)) is None
    assert not recording.warnings
    session = Session.open(FOLDER / name)
    found = {**session.state()._asdict(), "breakpoints": list(map(str, session.breakpoints))}
    assert {key: found[key] for key in EXPECTED[name]} == EXPECTED[name]
    player = Player(recording, Session)
    for position, command in reversed(list(enumerate(recording.commands, 1))):
        finish(player.go_to(position))
        assert player.session.timeline.step == command.step


def test_they_verify_interpreted_too():
    script = (
        "import sys\n"
        "from stackdbg.debugger.recording.reading import read_recording\n"
        "from stackdbg.debugger.recording.verifying import verify\n"
        "from stackdbg.debugger.replies import finish\n"
        "for path in sys.argv[1:]: print(finish(verify(read_recording(path), len)))"
    )
    printed = subprocess.check_output(
        [sys.executable, "-c", script, *(FOLDER / name for name in EXPECTED)],
        env={**os.environ, "STACKDBG_INTERPRETED": "1"},
        text=True,
    )
    assert printed.splitlines() == ["None"] * len(EXPECTED)
