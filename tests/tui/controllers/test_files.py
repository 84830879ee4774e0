from pathlib import Path

import pytest

from stackdbg.debugger import Session
from stackdbg.languages.registry import read_program
from stackdbg.tui.app import Ide
from stackdbg.tui.driver import Driver
from stackdbg.tui.editor.files.recovery import recovery_path
from support.cli import saved
from support.ide import User, using

VERSION_1 = Path(__file__).parents[2] / "fixtures" / "recovery" / "version-1.json"
ECHO = ".ORIG x3000\nGETC\nOUT\nGETC\nOUT\nHALT\n.END\n"


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Path(saved(tmp_path, "1 2 +", "a.ivth")).relative_to(tmp_path)


async def answer(user, question, *keys):
    await user.sees(question)
    await user.press(*keys)


async def test_each_file_has_a_tab_with_its_own_edits(path):
    Path("a.asm").write_text(ECHO)
    Path("b.asm").write_text(".ORIG x4000\n.FILL 7\n.END\n")
    async with Ide(Driver(*read_program(["a.asm", "b.asm"]), {})).run_test() as pilot:
        user = User(pilot)
        await user.click("b.asm")
        await user.press("e", "end", [" ;b"], "ctrl+pageup")
        await user.sees("a.asm · b.asm ● · editing", "GETC")
        await user.press("escape", ">", "e", ["c"], "ctrl+s")
    assert Path("b.asm").read_text().startswith(".ORIG x4000 ;bc\n")
    assert Path("a.asm").read_text() == ECHO


async def test_save_as_rescues_what_the_encoding_cannot_hold(path):
    path.write_bytes(b"(* \xe9 *)\r\n1 2 +")
    Path("b.ivth").write_text("taken")
    async with using(path) as user:
        await user.command("break 2:3")
        await user.press("e", "home", ["(* λ *) "], "ctrl+s")
        await answer(user, "F2", "f2")
        await answer(user, "A new name", ["b"], "enter")
        await answer(user, "b.ivth exists already", "o")
        await user.sees("as UTF-8")
        assert [str(one.place.spans[0]) for one in user.session.breakpoints] == ["b.ivth:2:11"]
        assert not user.debug_screen.source.modified
    assert Path("b.ivth").read_bytes() == "(* é *)\r\n(* λ *) 1 2 +".encode()
    assert path.read_bytes() == b"(* \xe9 *)\r\n1 2 +"


async def test_a_change_on_disk_is_told_and_never_overwritten_unasked(path):
    async with using(path) as user:
        path.write_text("30 4 +")
        user.debug_screen.unsaved.watch_over_files()
        await answer(user, "changed on disk", "ctrl+s")
        await user.sees("30 4 +")
        await user.press("e", ["5 "])
        path.write_text("theirs")
        await user.press("ctrl+s")
        await answer(user, "edited it here too", "escape")
        assert path.read_text() == "theirs"
        await user.press("ctrl+s")
        await answer(user, "edited it here too", "o")
        assert path.read_text() == "5 30 4 +"
        path.unlink()
        user.debug_screen.unsaved.watch_over_files()
        await answer(user, "is gone", "ctrl+s")
        assert path.read_text() == "5 30 4 +"


async def test_reload_and_open_ask_about_edits(path):
    Path("other.ivth").write_text("77 88")
    async with using(path) as user:
        await user.press("e", ["9 "], "escape")
        await user.command("reload")
        await answer(user, "Save and reload", "d")
        assert user.debug_screen.source.view.text == "1 2 +"
        await user.press("e", ["8 "], "ctrl+o")
        await answer(user, "Tab complete", ["o"], "enter")
        await answer(user, "cannot read it", "tab", "enter")
        await user.sees("Save and open")
        user.type("s")
        await user.sees("77 88")
    assert path.read_text() == "8 1 2 +"


async def test_a_new_file_opens_in_the_editor_and_replaces_none(path):
    async with using(path) as user:
        await user.press("ctrl+n")
        await answer(user, "New file", ["a.ivth"], "enter")
        await user.sees("exists already")
        user.type("home", "b", "enter")
        await user.sees("ba.ivth", "editing")
    assert (Path("ba.ivth").read_text(), path.read_text()) == ("", "1 2 +")


async def test_edits_come_back_after_an_internal_error(path):
    with pytest.raises(ZeroDivisionError):
        async with using(path) as user:
            await user.press("e", ["9 "])
            user.debug_screen.call_later(lambda: 1 / 0)
            await user.until(lambda: user.app.return_code)
    async with using(path) as user:
        await answer(user, "unsaved edits to a.ivth", "r")
        await user.sees("9 1 2 +", "a.ivth ●")
        await user.press("ctrl+s")
    assert path.read_text() == "9 1 2 +"
    assert not recovery_path(str(path)).exists()


async def test_recovery_files_of_version_1_are_read_and_damaged_ones_set_aside(path):
    copy = recovery_path(str(path))
    copy.parent.mkdir(parents=True)
    copy.write_bytes(VERSION_1.read_bytes())
    async with using(path) as user:
        await answer(user, "unsaved edits", "escape")
        await user.sees("40 2 +")
    copy.write_bytes(VERSION_1.read_bytes()[:40])
    async with using(path, (160, 50)) as user:
        await user.sees("damaged")
    assert [one.suffix for one in copy.parent.iterdir()] == [".damaged"]


async def test_one_key_replays_the_input_after_a_save(path):
    Path("a.asm").write_text(ECHO)
    async with using("a.asm") as user:
        await user.command("input x")
        await user.press("e", "home", ["OUT"], "enter", "ctrl+s")
        await answer(user, "Ctrl+R replays", "ctrl+r")
        await user.until(lambda: b"x" in user.session.machine.host.output())
        await user.press("y")
        await user.until(lambda: b"xy" in user.session.machine.host.output())


async def test_edits_to_a_recording_can_be_saved_on_quitting(path):
    Session.open(path).record("a.sdbg")
    async with using("a.sdbg") as user:
        await user.press("e", ["9 "], "ctrl+s", "q")
        await answer(user, "not saved", "s")
        await user.sees("A new name")
        user.type(["mine"], "enter")
        await user.until(lambda: user.app.return_code == 0)
    assert Path("mine.ivth").read_text() == "9 1 2 +"


def test_rerun_is_recorded_and_outlasts_a_run_without_input(path):
    Path("a.asm").write_text(ECHO)
    session = Session.open("a.asm")
    for line in ("record a.sdbg", "input a", "continue", "input b", "continue", "reload"):
        assert session.execute(line).ok
    assert "`rerun`" in session.execute("restart").text
    session.execute("rerun")
    assert session.machine.host.output().startswith(b"ab")
    assert Session.open("a.sdbg").machine.host.output() == session.machine.host.output()


@pytest.mark.parametrize(
    ("text", "place"), [("100 1 dup +", "1:7"), ("dup +", "1:1"), ("\n  1 dup + 2", "2:5")]
)
def test_a_breakpoint_follows_its_token(path, text, place):
    path.write_text("1 dup +")
    session = Session.open(path)
    session.execute("break 1:3")
    path.write_text(text)
    session.execute("reload")
    assert [one.place.where for one in session.breakpoints] == [place]
