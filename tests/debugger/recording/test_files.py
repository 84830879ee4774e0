"""Recordings as files: written safely, and read with suspicion."""

import builtins
import copy
import errno
import json
import os

import pytest

from stackdbg.debugger import RecordingError, Session
from stackdbg.debugger.recording.player import Player
from stackdbg.debugger.recording.reading import read_recording
from stackdbg.debugger.recording.verifying import verify
from stackdbg.debugger.replies import finish
from support.sessions import do, session_on

COMMANDS = ["step 2", "set top = 9", "input x", "break 1:9 hits 1 if top", "mark m", "c", "restart"]


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "saved.sdbg"
    do(session_on("1 2 + 3 + .n"), f"record {path}", *COMMANDS)
    return path


def lines_of(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def rewrite(path, lines):
    path.write_text("".join(json.dumps(line) + "\n" for line in lines))


def mismatch(path):
    return finish(verify(read_recording(path), len))


def test_a_file_cut_at_any_byte_opens_up_to_its_last_whole_line(path):
    do(session_on("1 2 + 3 + .n"), *COMMANDS, f"record {path}")
    data = path.read_bytes()
    whole_lines = {}
    for length in reversed(range(len(data) + 1)):
        os.truncate(path, length)
        count = data[: length + 1].count(b"\n")
        if not count:
            with pytest.raises(RecordingError, match=r"cut short|not a stackdbg recording"):
                read_recording(path)
            continue
        recording = read_recording(path)
        if count not in whole_lines:
            whole_lines[count] = recording.commands
            assert mismatch(path) is None
            Session.open(path)
        assert recording.commands == whole_lines[count]
        assert bool(recording.warnings) == (b"\n" not in data[length - 1 : length + 1])
    assert len(whole_lines) == data.count(b"\n")


def mutations(value):
    """`value` with one part of it changed or taken out, in every such way."""
    if isinstance(value, dict | list):
        for key in list(value) if isinstance(value, dict) else range(len(value)):
            without = copy.copy(value)
            del without[key]
            yield without
            for changed in [None, -1, 10**30, 77, "\ud800?", [], *mutations(value[key])]:
                if changed != value[key]:
                    mutant = copy.copy(value)
                    mutant[key] = changed
                    yield mutant


def test_any_changed_field_is_refused_or_noticed(tmp_path):
    path = tmp_path / "saved.sdbg"
    session = session_on("1 2 + 3 + .n", options={"seed": 1})
    do(session, "stepi 2", "set top = 9", "input x", "watch top if 1", f"record {path}", "c")
    lines = lines_of(path)
    for index, line in enumerate(lines):
        for mutant in mutations(line):
            rewrite(path, [*lines[:index], mutant, *lines[index + 1 :]])
            try:
                assert mismatch(path), mutant
                do(Player(read_recording(path), Session).session, "continue")
                do(Session.open(path), "goto start", "continue")
            except RecordingError as error:
                assert str(error).startswith(f"{path}:")


@pytest.mark.parametrize(
    "data", [b"", b"1 2 +\n", b"\0\xff\xfe" * 9, b"[]\n", b'{"version": 2}\n', b"[" * 100_000]
)
def test_foreign_files_are_refused(tmp_path, data):
    (tmp_path / "x.sdbg").write_bytes(data)
    with pytest.raises(RecordingError, match=r"x\.sdbg:1: error: it is not a stackdbg recording"):
        Session.open(tmp_path / "x.sdbg")


@pytest.mark.parametrize(
    ("index", "change", "complaint"),
    [
        (0, {"version": 2}, ":1: error: it is in format version 2"),
        (0, {"language": "cobol"}, "`cobol`, is not installed"),
        (0, {"sources": [{"name": "../x", "text": ""}]}, "not a file's base name"),
        (2, {"kind": "dance"}, ":3: error: this stackdbg knows no entry of the kind `dance`"),
        (2, {"step": "7"}, ":3: error: `step` must be a whole number"),
    ],
)
def test_damage_is_named(path, index, change, complaint):
    lines = lines_of(path)
    lines[index] |= change
    rewrite(path, lines)
    with pytest.raises(RecordingError, match=complaint):
        read_recording(path)


def test_unknown_fields_and_optional_entries_are_skipped(path):
    state = Session.open(path).state()
    lines = [{**line, "later": 1} for line in lines_of(path)]
    rewrite(path, [*lines, {"kind": "dance", "optional": True, "sum": ""}])
    assert Session.open(path).state() == state


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("1 2 +", "1 5 +", "at step 2: not the same stacks; line 1 (the sources"),
        ('"value":9', '"value":8', "at step 2: not the same stacks; line 5 (an edit event)"),
        ('"text":"x"', '"text":"y"', "at step 2: line 7 (an input event) has been changed"),
        (" .n", " .n ", "at step 0: line 1 (the sources"),
    ],
)
def test_verify_names_the_step_and_the_change(path, old, new, complaint):
    path.write_text(path.read_text().replace(old, new, 1))
    assert complaint in str(mismatch(path))


def test_other_spacing_and_line_ends_change_nothing(path):
    rewrite(path, lines_of(path))
    path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert mismatch(path) is None


def test_each_command_is_on_disk_when_it_is_answered(tmp_path):
    session = session_on("1 2 +")
    assert "not recording" in do(session, "record").text
    do(session, f"record {tmp_path / 'bare'}")
    assert session.recording_path == str(tmp_path / "bare.sdbg")
    for line in ["step", "print top", "nonsense"]:
        reply = session.execute(line)
        last = read_recording(session.recording_path).commands[-1]
        assert (last.line, last.ok, last.text) == (line, reply.ok, reply.error or reply.text)
    do(session, "record off", "step")
    assert read_recording(tmp_path / "bare.sdbg").commands[-1].line == "nonsense"


def test_only_recordings_and_empty_files_are_overwritten(path, tmp_path):
    session = session_on("1")
    (tmp_path / "essay.txt").write_text("mine")
    (tmp_path / "empty.txt").touch()
    assert "is not a recording" in session.execute(f"record {tmp_path / 'essay.txt'}").error
    assert (tmp_path / "essay.txt").read_text() == "mine"
    for unwritable in (tmp_path, tmp_path / "missing" / "x", "a\0b"):
        assert "cannot save it" in session.execute(f"record {unwritable}").error
    do(session, f"record {tmp_path / 'empty.txt'}", f"record {path}")
    assert Session.open(path).sources[0].text == "1"


def test_a_full_disk_is_reported_and_nothing_is_lost(path, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    session = session_on("1 2 +")
    session.record(path)
    with monkeypatch.context() as patch:
        patch.setattr(builtins, "open", full)
        [warning] = do(session, "step").messages
    assert "recording stopped: no space left on device" in warning.text
    assert session.recording_path is None
    do(session, "step", f"record {path}")
    assert [one.step for one in read_recording(path).commands] == [1, 2, 2]


def test_no_folder_is_named(tmp_path):
    files = [tmp_path / "private one" / "x.asm", tmp_path / "private two" / "x.asm"]
    for origin, file in enumerate(files, 3):
        file.parent.mkdir()
        file.write_text(f".ORIG x{origin}000\nADD R0,R0,#1\nHALT\n.END\n")
    session = Session.open(*files)
    do(session, f'break "{files[1]}:2"', "breakpoints", "step")
    session.execute("break /private/other.asm:3")
    session.execute(f"record {tmp_path / 'private three' / 'x'}")
    do(session, f"record {files[0].parent / 'x'}")
    text = (files[0].parent / "x.sdbg").read_text()
    assert "private" not in text
    assert tmp_path.name not in text
    opened = Session.open(files[0].parent / "x.sdbg")
    assert [(one.name, one.path) for one in opened.sources] == [("x.asm", None), ("x-2.asm", None)]
    assert opened.breakpoints[1].place.addresses == {0x4000}
