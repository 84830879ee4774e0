import json
import shutil
from pathlib import Path

import pytest

from stackdbg.debugger import Session
from stackdbg.languages.registry import read_program
from stackdbg.tui.preferences.recent_programs import recent_programs, remember_program
from stackdbg.tui.preferences.saved_breakpoints import (
    breakpoints_path,
    restore_breakpoints,
    save_breakpoints,
)
from stackdbg.tui.preferences.stored import parse_stored, write_stored
from support.sessions import do

FIXTURES = Path(__file__).parents[2] / "fixtures" / "stored"
PROGRAM = ": twice\n  dup + ;\n1 twice\ntwice .n\n"
SET_UP = ["break 2 hits 2 if top > 0", "log 4:7 top is {top}", "watch depth", "break twice"]


def read(path, version):
    return parse_stored(path, "test", version, lambda fields: fields.raw)


def opened(path, text=None):
    if text is not None:
        Path(path).write_text(text)
    return Session(*read_program([str(path)], None), {})


@pytest.mark.parametrize(
    "damaged",
    [b"", b"\xff{", b"[]", b"[" * 100_000, b'{"kind": "other", "version": 1, "data": {}}'],
    ids=range(5),
)
def test_damaged_files_are_set_aside_and_none_is_lost(tmp_path, damaged):
    path = tmp_path / "a.json"
    for aside in ("a.json.damaged", "a.json.damaged-2"):
        path.write_bytes(damaged)
        data, message = read(path, 1)
        assert data is None and message.endswith(f"set aside as {aside}")
        assert (tmp_path / aside).read_bytes() == damaged
    assert read(path, 1) == (None, "")


def test_a_newer_file_is_neither_used_nor_changed(tmp_path):
    path = tmp_path / "new" / "a.json"
    assert write_stored(path, "test", 2, {"a": 2}) == ""
    assert "newer" in write_stored(path, "test", 1, {"a": 1})
    data, message = read(path, 1)
    assert data is None and "newer" in message
    assert read(path, 2) == ({"a": 2}, "")


def test_a_folder_that_cannot_be_made_is_only_reported(tmp_path):
    (tmp_path / "file").touch()
    assert "cannot save it" in write_stored(tmp_path / "file" / "a.json", "test", 1, {})


def test_recent_programs_of_version_1(stackdbg_home, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (stackdbg_home / "state").mkdir()
    shutil.copy(FIXTURES / "recent-1.json", stackdbg_home / "state" / "recent.json")
    for name in ("main.asm", "data.asm", "a.ivth"):
        Path(name).touch()
    assert recent_programs() == [("main.asm", "data.asm")]
    remember_program(["a.ivth"])
    remember_program(["main.asm", "data.asm"])
    assert recent_programs() == [("main.asm", "data.asm"), ("a.ivth",)]


def assert_desk_is_two_lines_down(session):
    note, warning = restore_breakpoints(session)
    assert note.startswith("restored 2 breakpoints, 1 logpoint, 1 watch, 1 display; the source")
    assert not warning
    assert [(str(point), point.enabled) for point in session.breakpoints] == [
        ("break 4 hits 2 if top > 0", True),
        ("log 6:7 top is {top}", True),
        ("watch depth", False),
        ("break twice", False),
    ]
    assert [shown.text for shown in session.displays] == ["top + 1"]
    do(session, "continue")
    assert session.timeline.step == session.breakpoints[1].ledger.only_step


def test_a_desk_follows_its_lines_however_the_file_is_named(tmp_path, monkeypatch):
    session = opened(tmp_path / "a.ivth", PROGRAM)
    do(session, *SET_UP, "disable 3", "disable 4", "display top + 1")
    assert save_breakpoints(session) == ""
    assert restore_breakpoints(opened(tmp_path / "b.ivth", PROGRAM)) == ("", "")
    monkeypatch.chdir(tmp_path)
    assert_desk_is_two_lines_down(opened("a.ivth", "(* new *)\n\n" + PROGRAM))


def test_a_desk_of_version_1(tmp_path):
    session = opened(tmp_path / "a.ivth", "(* new *)\n\n" + PROGRAM)
    breakpoints_path(session).parent.mkdir(parents=True)
    shutil.copy(FIXTURES / "program-1.json", breakpoints_path(session))
    assert_desk_is_two_lines_down(session)


def test_a_breakpoint_that_no_longer_fits_is_kept_until_it_does(tmp_path):
    session = opened(tmp_path / "a.ivth", PROGRAM)
    do(session, "break twice")
    save_breakpoints(session)
    session = opened(tmp_path / "a.ivth", "1 .n\n")
    assert "breakpoint 1 is not in use: there is no `twice`" in restore_breakpoints(session)[1]
    save_breakpoints(session)
    session = opened(tmp_path / "a.ivth", PROGRAM)
    restore_breakpoints(session)
    assert list(map(str, session.breakpoints.active())) == ["break twice"]


def test_a_desk_with_a_damaged_field_is_set_aside(tmp_path):
    session = opened(tmp_path / "a.ivth", PROGRAM)
    stored = json.loads((FIXTURES / "program-1.json").read_text())
    stored["data"]["breakpoints"][0]["file"] = 1
    write_stored(breakpoints_path(session), "program", 1, stored["data"])
    assert "set aside" in restore_breakpoints(session)[1]
    assert not session.breakpoints
