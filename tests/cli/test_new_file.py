"""`stackdbg FILE` for a file that does not exist yet."""

from pathlib import Path
from unittest.mock import patch

import pytest

from stackdbg.languages.registry import installed
from stackdbg.tui.app import Ide
from stackdbg.tui.driver import Driver
from support.cli import stackdbg
from support.ide import User

TEXT_ENDINGS = [
    ending
    for language in installed().values()
    for ending in language.endings
    if ending not in language.binary_endings
]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def opened(*words):
    with patch("stackdbg.tui.launch.run_ide", return_value=0) as run_ide:
        assert stackdbg(*words, terminal=True).code == 0
    return Ide(Driver(*run_ide.call_args.args)).run_test()


@pytest.mark.parametrize("ending", TEXT_ENDINGS)
async def test_it_opens_for_editing_and_is_created_by_saving(folder, ending):
    async with opened(f"new{ending}") as pilot:
        user = User(pilot)
        await user.sees("editing", f"new{ending} is a new file")
        user.debug_screen.unsaved.watch_over_files()
        await user.press(["1"])
        assert ("gone" in user.screen, list(folder.iterdir())) == (False, [])
        await user.press("ctrl+s")
    assert Path(f"new{ending}").read_text() == "1"


async def test_a_near_match_is_named_and_quitting_creates_nothing(folder):
    for name in "hello.ivth", "hell.txt", "a.ivth":
        Path(name).touch()
    async with opened("helo.ivth") as pilot:
        user = User(pilot)
        await user.sees("Did you mean hello.ivth?")
        await user.press("escape")
        await user.command("reload")
        await user.sees("reloaded")
        user.type("q")
        await user.until(lambda: user.app.return_code == 0)
    assert not Path("helo.ivth").exists()


async def test_it_can_be_saved_empty_but_not_over_a_file_made_meanwhile():
    async with opened("a.asm", "b.asm") as pilot:
        user = User(pilot)
        await user.sees("editing")
        await user.press(["; mine"])
        Path("a.asm").write_text("; theirs")
        await user.press("ctrl+s")
        await user.sees("edited it here too")
        await user.press("o")
    assert [Path(name).read_text() for name in ("a.asm", "b.asm")] == ["; mine", ""]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["missing/new.ivth"], "there is no folder missing"),
        (["new.obj"], "no such file"),
        (["new.txt"], "no such file"),
        (["run", "new.ivth"], "no such file"),
        (["check", "new.ivth"], "no such file"),
        (["repl", "new.ivth"], "no such file"),
    ],
)
def test_what_cannot_be_edited_is_refused(words, cause):
    outcome = stackdbg(*words, terminal=True)
    assert (outcome.code, cause in outcome.stderr) == (66, True)
