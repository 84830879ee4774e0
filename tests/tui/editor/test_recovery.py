"""Several windows on one file. One that closes without being asked to quit has died."""

from contextlib import asynccontextmanager

import pytest

from stackdbg.tui.widgets.dialogs import Question
from support.cli import saved
from support.ide import using


@pytest.fixture
def path(tmp_path):
    return saved(tmp_path, "1 2 +", "a.ivth")


@asynccontextmanager
async def editing(path, text):
    async with using(path) as user:
        if isinstance(user.app.screen, Question):
            pytest.fail(user.screen)
        await user.press("e", [text])
        user.debug_screen.unsaved.watch_over_files()
        yield user


async def assert_nothing_is_offered(path):
    async with editing(path, ""):
        pass


async def test_another_window_that_saves_leaves_this_one_its_copy(path):
    async with editing(path, "77 "), editing(path, "88 ") as other:
        await other.press("ctrl+s")
    async with using(path) as user:
        await user.sees("unsaved edits to a.ivth", "line 1: 77 1 2 +")
        await user.press("r", "ctrl+z")
        assert user.debug_screen.source.view.text == "88 1 2 +"
        await user.press("ctrl+y", "ctrl+s")
    assert path.read_text() == "77 1 2 +"
    await assert_nothing_is_offered(path)


async def test_every_dead_window_is_offered_until_it_is_restored_or_discarded(path, stackdbg_home):
    async with editing(path, "77 "), editing(path, "88 "), editing(path, "99 "):
        pass
    async with using(path) as user:
        await user.sees("1 of 3", "99 1 2 +")
        await assert_nothing_is_offered(path)
        await user.press("n")
        await user.sees("2 of 3", "88 1 2 +")
        await user.press("d")
        await user.sees("2 of 2", "77 1 2 +")
        await user.press("r")
        await user.sees("1 more unsaved text")
        await user.press("ctrl+s")
    assert path.read_text() == "77 1 2 +"
    async with using(path) as user:
        await user.sees("line 1: 99 1 2 +")
        await user.press("d")
    assert list((stackdbg_home / "state" / "recovery").iterdir()) == []


async def test_dying_at_the_question_or_after_it_loses_nothing(path):
    async with editing(path, "77 "):
        pass
    for keys in [], ["r"], ["d"]:
        async with using(path) as user:
            await user.sees("unsaved edits", "77 1 2 +")
            assert "1 of" not in user.screen
            await user.press(*keys)
    await assert_nothing_is_offered(path)
