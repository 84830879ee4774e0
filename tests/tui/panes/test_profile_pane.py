"""Heat in the gutter, and the Profile pane."""

import re

import pytest

from support.ide import using

PROGRAM = ".ORIG x3000\nLD R1, N\nL ADD R1, R1, #-1\nBRp L\nHALT\nNOT R0, R0\nN .FILL #1250\n.END\n"


@pytest.fixture
def path(tmp_path):
    (tmp_path / "a.asm").write_text(PROGRAM)
    return tmp_path / "a.asm"


@pytest.mark.parametrize("size", [(80, 24), (140, 45)])
async def test_p_shows_heat_and_a_pane_whose_rows_reveal_their_line(path, size):
    async with using(path, size) as user:
        await user.command("goto 2501")
        await user.press("p")
        await user.sees("as of step 2,501", "1,250 50.0%")
        assert re.search(r"1\.2k█ +3│L ADD", user.screen)
        assert re.search(r" 1▁ +2│LD", user.screen)
        assert re.search(r"never +6 NOT", user.screen)
        await user.click("1,250 50.0%")
        assert user.debug_screen.source.view.cursor_place[0] == 3
        await user.press("p")
        assert "1.2k" not in user.screen
        assert "as of step" not in user.screen


async def test_the_profile_outlasts_a_move_but_not_a_reload(path):
    async with using(path) as user:
        await user.press("p")
        await user.sees("nothing has run yet")
        await user.command("goto 2501")
        await user.command("profile")
        await user.command("goto 3")
        await user.sees("as of step 2,501", "1.2k")
        await user.command("reload")
        assert "1.2k" not in user.screen
        assert "as of step" not in user.screen
