"""A bug in drawing costs one pane, and clicks and keys in odd places cost nothing."""

import pytest

from stackdbg.tui.panes.stack import StackPane
from stackdbg.tui.widgets.lanes import Lanes
from stackdbg.tui.widgets.title_bar import TitleBar
from support.cli import saved, stackdbg
from support.ide import using
from support.sessions import example


@pytest.mark.parametrize(
    ("part", "method"),
    [
        (StackPane, "show"),
        (StackPane, "draw"),
        (StackPane, "heading"),
        (TitleBar, "_state"),
        (Lanes, "learn"),
    ],
)
async def test_a_pane_that_fails_says_so_and_the_run_goes_on(part, method, tmp_path, monkeypatch):
    path = saved(tmp_path, "a [ 41 1 + 7 . ] b [ 0 ]", "a.back")
    async with using(path, (140, 45), buggy=True) as user:
        with monkeypatch.context() as patch:
            patch.setattr(part, method, lambda *_: 1 // 0)
            await user.press("s")
            await user.sees("cannot be drawn", "internal error (ZeroDivisionError")
            await user.press("s")
        assert user.screen.count("internal error") == 1
        await user.press("s")
        await user.until(lambda: "cannot be drawn" not in user.screen)
        await user.sees("step 3", "42")


async def test_the_corners_of_a_tabbed_pane_can_be_clicked():
    async with using(example("hello.ivth"), (100, 30)) as user:
        rows = user.screen.split("\n")
        corners = [(x, y) for y, row in enumerate(rows) for x, one in enumerate(row) if one == "╭"]
        assert len(corners) > 3
        for corner in corners:
            await user.pilot.click(offset=corner)
        await user.press("s")
        assert user.session.timeline.step


async def test_lanes_survive_a_player_that_applies_its_events_again(tmp_path):
    stackdbg("explore", example("race.back"), "--out", str(tmp_path))
    async with using(tmp_path / "outcome-2.sdbg") as user:
        await user.press("c")
        await user.sees("finished")
        await user.press("{", "}")
        await user.press("c", "}")
        await user.sees("The end", "»")
