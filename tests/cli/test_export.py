import json

import pyte
import pytest

from support.cli import saved, stackdbg
from support.recorded import recorded


@pytest.fixture
def recording(tmp_path):
    program = saved(tmp_path, "20 22\n+ .n\n")
    return recorded(program, "step 2", "print top * 3", "continue", times=(1, 1.5, 900))


def screens_of(path):
    """What a terminal shows, by time."""
    header, *events = map(json.loads, path.read_text(encoding="utf-8").splitlines())
    screen = pyte.Screen(header["width"], header["height"])
    stream, shown = pyte.Stream(screen), {}
    for seconds, kind, data in events:
        assert kind == "o"
        stream.feed(data)
        shown[seconds] = screen.display
    return header, events, shown


def test_the_cast_shows_each_command_at_its_time(recording):
    outcome = stackdbg("export", recording, "--size", "80x24")
    assert outcome == (0, b"", "")
    header, events, shown = screens_of(recording.with_suffix(".cast"))
    assert (header["version"], header["width"], header["height"]) == (2, 80, 24)
    assert list(shown) == [0, 1, 1.5, 3.5, 6.5]
    for seconds, title, player, body in [
        (0, "at the start", "0/3", "20 22"),
        (1, "step 2", ": step 2", "x16"),
        (1.5, "step 2", ": print top * 3", "66"),
        (3.5, "finished", "last moment  : continue", "│ 42 "),
    ]:
        rows = shown[seconds]
        assert "program.ivth" in rows[0]
        assert title in rows[0]
        assert player in rows[22]
        assert body in "\n".join(rows[1:21])
    redrawn = {seconds: data for seconds, _, data in events}[1.5]
    assert "program.ivth" not in redrawn


def test_a_cast_is_replaced_with_progress_on_a_terminal(recording, tmp_path, monkeypatch):
    monkeypatch.setattr("stackdbg.cli.progress.QUIET_SECONDS", 0)
    out = saved(tmp_path, '{"version": 2, "width": 1, "height": 1}\n', "old.cast")
    outcome = stackdbg("export", recording, "-o", out, "--theme", "nord", terminal=True)
    assert outcome.code == 0
    assert " of 3 commands, step " in outcome.stderr
    assert screens_of(out)[0]["width"] == 100


@pytest.mark.parametrize(
    ("words", "code", "message"),
    [
        ("program.sdbg -o program.sdbg", 2, "would overwrite program.sdbg"),
        ("program.sdbg -o program.ivth", 2, "not an asciicast"),
        ("program.sdbg -o .", 2, "-o needs a file's name"),
        ("program.sdbg -o nowhere/x.cast", 74, "no such folder"),
        ("program.sdbg --size 79x24", 2, "from 80x24"),
        ("program.sdbg --size big", 2, "COLSxROWS"),
        ("program.sdbg --theme nrod", 2, "nord"),
        ("missing.sdbg", 66, "cannot read it"),
        ("program.ivth", 65, "not a stackdbg recording"),
        ("strays.sdbg", 65, "cannot replay it"),
    ],
)
def test_refusals_write_nothing(recording, tmp_path, monkeypatch, words, code, message):
    monkeypatch.chdir(tmp_path)
    saved(tmp_path, recording.read_text().replace('"furthest":2', '"furthest":99'), "strays.sdbg")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    outcome = stackdbg("export", *words.split())
    assert outcome.code == code
    assert message in outcome.stderr
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
