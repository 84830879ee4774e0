"""No folder of the user's gets into a recording, however a path is written."""

import re

import pytest

from stackdbg.debugger import Session
from stackdbg.debugger.recording.reading import read_recording
from stackdbg.languages import Source
from stackdbg.languages.registry import language_named

FOLDERS = [
    "C:\\Users\\Jane Doe\\hw\\",
    "c:/Users/Jane Doe/hw/",
    "C:\\\\Users\\\\Jane Doe\\\\hw\\\\",
    "C:\\Users\\Jane Doe\\OneDrive - Campus (2.0)\\Jane's hw, J. Doe\\",
    "\\\\campus\\users\\Jane Doe\\hw\\",
    "\\\\?\\C:\\Users\\Jane Doe\\",
    "\\\\?\\UNC\\campus\\Jane Doe\\",
    "//campus/users/Jane Doe/",
    "\\Users\\Jane Doe\\",
    "%USERPROFILE%\\Jane Doe\\",
    "$HOME/Jane Doe/",
    "~/Jane Doe/hw/",
    "~jane/hw 1/",
    "/home/jane.doe/hw: 1/",
    "/Users/Jane\\ Doe/hw/",
    "/Jane Doe/hw/",
    "/2024/Jane Doe/",
    "file:///Users/Jane%20Doe/",
    "../Jane Doe/",
    "Jane Doe/hw/",
    "Jane Doe\\hw\\",
    "hw/",
]
COMMANDS = [
    "break {}a.asm:14",
    'break "{}a.asm:14" if top/2 > 1',
    "break '{}my file.asm:14'",
    "log {}a.asm:14 hello",
    "until {}a.asm:14",
    "hits {}a.asm:14 show top",
    "print {}a.asm",
    "goto {}a.asm",
    "open {}a.asm",
    "record {}missing/a.sdbg",
]
PRIVATE = re.compile("(?i)jane|doe|users|campus|hw|onedrive|2024")


@pytest.fixture
def session(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    session = Session(language_named("ivth"), [Source("a.ivth", "8 2 +")], {})
    session.record("before.sdbg")
    return session


def shown(session):
    """Each line and answer, as recorded while it was given and as recorded afterwards."""
    path = session.recording_path
    session.record("after.sdbg")
    before, after = (
        [(one.line, one.text) for one in read_recording(name).commands]
        for name in (path, "after.sdbg")
    )
    assert before == after[len(after) - len(before) :]
    return after


@pytest.mark.parametrize("folders", FOLDERS)
def test_folders_are_left_out_of_commands_and_their_errors(session, folders):
    for command in COMMANDS:
        session.execute(command.format(folders))
    played = shown(session)
    assert [text for pair in played for text in pair if PRIVATE.search(text)] == []
    assert [line for line, _ in played[:2]] == [command.format("") for command in COMMANDS[:2]]


@pytest.mark.parametrize("path", ["C:\\Users\\Jane Doe", "/home/jane", "~/Jane Doe/", "\\\\campus"])
def test_a_path_may_end_in_a_folder(session, path):
    session.execute(f"break {path}")
    ((line, error),) = shown(session)
    assert (line, PRIVATE.search(error)) == ("break …", None)


def test_recording_to_a_folder_does_not_name_it(session, tmp_path):
    (tmp_path / "Jane Doe").mkdir()
    assert not session.execute(f"record {tmp_path}/Jane Doe").ok
    assert not PRIVATE.search(str(shown(session)))


@pytest.mark.parametrize(
    "line",
    ["print 8/2/2", "print 8 / 2 / 2", "print 8 /top + top/2", "break /mod", "input \\na\\nb\\n"],
)
def test_what_is_no_path_is_kept(session, line):
    reply = session.execute(line)
    assert shown(session) == [(line, reply.error or reply.text)]


def test_a_source_named_on_another_system(session):
    session.reload([Source("C:\\Users\\Jane Doe\\b.ivth", "1")])
    session.execute("break 1")
    session.record("after.sdbg")
    assert [one.name for one in Session.open("after.sdbg").sources] == ["b.ivth"]
