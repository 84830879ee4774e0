"""Names of files: their case, slashes, spaces and drives, wildcards, and files that are open."""

import ntpath
import os
from pathlib import Path
from types import SimpleNamespace

import pytest

from stackdbg.cli import arguments
from stackdbg.cli.grading import folder_names
from stackdbg.dap import sources
from stackdbg.debugger import Session, saving, shell_words
from stackdbg.debugger.testing.capturing import new_suite
from stackdbg.languages.contract.source import SourceError
from stackdbg.tui.widgets.path_prompt import PathPrompt
from support.cli import saved, stackdbg
from support.ide import using
from support.windows import as_on_windows, windows_only

SUITE = 'version = 1\nprogram = "a.ivth"\n[[test]]\nname = "con"\noutput = "7"\n'


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def buggy(tmp_path):
    (folder := tmp_path / "Jane Doe" / "hw 1").mkdir(parents=True)
    return saved(folder, "1\n2\n+\n", "buggy.ivth")


@pytest.mark.parametrize(
    "file",
    ["BUGGY.IVTH", "Jane Doe/hw 1/buggy.ivth", r".\jane doe\HW 1\buggy.ivth", "{path}", "{posix}"],
)
@pytest.mark.parametrize("whole", [False, True])
def test_a_place_may_spell_its_file_as_windows_would(buggy, file, whole):
    file = file.format(path=buggy, posix=buggy.as_posix().lower())
    session = Session.open(buggy if whole else os.path.relpath(buggy))
    session.record("a.sdbg")
    lines = ["break {}:2 if depth > 0", "log {}:3:1 at a.ivth:9", "hits {}:2", "list {}:1"]
    for line in [*lines, 'break "{}:3"', "until {}:2"]:
        assert session.execute(line.format(file)).ok, line
    assert [str(one) for one in session.breakpoints] == [
        "break 2 if depth > 0",
        "log 3:1 at a.ivth:9",
        "break 3",
    ]
    assert b"jane" not in Path("a.sdbg").read_bytes().lower()


def test_a_file_of_that_name_in_another_folder_is_not_the_programs(buggy):
    assert "no file named" in stackdbg("repl", buggy, stdin="break other/buggy.ivth:2").stdout


async def test_the_ide_opens_a_path_in_quotes(buggy, tmp_path):
    async with using(saved(tmp_path, "7")) as user:
        user.type("ctrl+o")
        await user.until(lambda: isinstance(user.app.screen, PathPrompt))
        user.type(['"Jane Doe/hw 1/buggy.ivth"'], "enter")
        await user.until(lambda: user.session.sources[0].path == str(buggy))


@pytest.fixture
def students(tmp_path):
    saved(tmp_path, SUITE, "a.test.toml")
    saved(tmp_path, "7 .n", "a.ivth")
    for name, text in ("Bo [2]", "8 .n"), ("al", "7 .n"):
        (folder := tmp_path / "class [1]" / name).mkdir(parents=True)
        saved(folder, text, "a.ivth")


def test_wildcards_are_expanded(students):
    with as_on_windows(arguments):
        rows = stackdbg("grade", "*.test.toml", "class [1]/*", "--jobs", 1).stdout.splitlines()
        assert [os.path.basename(row) for row in rows[1:]] == ["al,1,1,1", "Bo [2],0,1,0"]
        assert stackdbg("check", "?.ivth", "*/*/*.ivth") == (0, b"", "")
        assert stackdbg("check", "*.asm").stderr.startswith("*.asm: error: cannot read it")
        assert stackdbg("test", "a.test.toml", 'class [1]/al"').code == 0
        code = ["-e", "main [ 2 3", "-e", "*", "-e", ". ]"]
        assert stackdbg("run", "--lang", "back", *code).stdout == "6"


def test_a_command_to_paste_is_quoted_for_cmd_and_powershell(students):
    with as_on_windows(shell_words):
        advice = stackdbg("test", "a.test.toml", "class [1]/Bo [2]").stdout
        kept = stackdbg("test", "a.test.toml", "class [1]/Bo [2]", "--recordings", "a b").stdout
        line = shell_words.shell_line([r"C:\hw\é.asm", "a,b", "my work\\"])
    assert '`stackdbg a.test.toml "class [1]/Bo [2]"`' in advice
    assert f'stackdbg "a b{os.sep}01-con.sdbg"' in kept
    assert line == r'C:\hw\é.asm "a,b" "my work\\"'


@pytest.mark.parametrize(
    ("paths", "names"),
    [
        ([r"C:\class\al\a.asm", r"c:\CLASS\bo\A.asm"], ["al", "bo"]),
        ([r"C:\al.asm", r"D:\al.asm", r"\\school\in\al.asm"], ["C", "D", "school-in"]),
        (
            [r"C:\con x.asm", r"C:\al .asm", r"C:\al..asm", r"C:\AL.asm"],
            ["con x", "al", "al+", "AL++"],
        ),
        ([r"C:\aux.asm", r"C:\nul.1.asm"], ["_aux", "_nul.1"]),
    ],
)
def test_feedback_folders_have_names_that_windows_allows(monkeypatch, paths, names):
    parts = ("splitdrive", "splitext", "normcase")
    path = SimpleNamespace(abspath=str, isdir=lambda _: False)
    vars(path).update({name: getattr(ntpath, name) for name in parts})
    monkeypatch.setattr(folder_names, "os", SimpleNamespace(path=path, sep="\\"))
    with as_on_windows(folder_names):
        assert list(folder_names.folder_names(paths)) == names


@windows_only
def test_a_new_suite_may_be_on_another_drive_than_its_program(buggy):
    other = "D:" if buggy.drive.upper() != "D:" else "E:"
    assert buggy.as_posix() in new_suite(Session.open(buggy), rf"{other}\a.test.toml")


@pytest.mark.parametrize(
    ("uri", "path"),
    [
        ("file:///c%3A/Jane%20Doe/%C3%A9.asm", r"c:\Jane Doe\é.asm"),
        ("file:///C:/a.asm", r"C:\a.asm"),
        ("file://localhost/C:/a.asm", r"C:\a.asm"),
        ("file://school/in/a.asm", r"\\school\in\a.asm"),
    ],
)
def test_a_uri_names_a_drive_or_a_share(uri, path):
    with as_on_windows(sources):
        assert sources.path_from(uri) == path


@windows_only
def test_a_file_that_another_program_is_reading_can_be_saved(tmp_path):
    path = saved(tmp_path, "the old text")
    with open(path, "rb"):
        saving.write_whole({str(path): b"new"})
    assert (path.read_bytes(), os.listdir()) == (b"new", [path.name])


@windows_only
def test_a_file_that_a_spreadsheet_holds_is_left_whole_and_the_cause_is_given(tmp_path):
    import _winapi

    path, share_reading = saved(tmp_path, "old", "scores.csv"), 1
    handle = _winapi.CreateFile(
        str(path), _winapi.GENERIC_WRITE, share_reading, 0, _winapi.OPEN_EXISTING, 0, 0
    )
    try:
        with pytest.raises(SourceError, match="another program has it open"):
            saving.write_whole({str(path): b"new"})
    finally:
        _winapi.CloseHandle(handle)
    assert (path.read_bytes(), os.listdir()) == (b"old", [path.name])
