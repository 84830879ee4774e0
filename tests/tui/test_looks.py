"""Themes in use, maximised panes, and tabs."""

from pathlib import Path

import pytest
from textual.command import CommandList

from stackdbg import languages
from stackdbg.themes import SHORT_NAMES, THEMES
from stackdbg.tui.app import Ide
from support.ide import ide_for, using

LANGUAGES = Path(languages.__file__).parent
FIBONACCI = LANGUAGES / "ivth/examples/fibonacci.ivth"
HANOI = LANGUAGES / "lc3/examples/recursion.asm"


def style_of(user, text):
    segments = (one for strip in user.debug_screen.strips() for one in strip.simplify())
    return next(one.style for one in segments if text in one.text)


@pytest.mark.parametrize("name", ["dark", "light", "high-contrast", "colour-blind"])
def test_short_theme_names(name):
    assert Ide(ide_for(FIBONACCI).debug_screen.driver, name).theme == f"stackdbg-{name}"


async def test_the_console_takes_its_blue_from_the_theme_and_ours_are_offered_first(tmp_path):
    path = tmp_path / "blue.ivth"
    path.write_text("\n".join(f"{ord(one)} .c" for one in "\x1b[34msky"))
    async with using(path) as user:
        await user.press("c")
        for theme in THEMES[:2]:
            user.app.theme = theme.name
            await user.until(
                lambda blue=theme.primary: style_of(user, "sky").color.triplet.hex == blue
            )
        user.app.search_themes()
        await user.sees("stackdbg-dark", "atom-one-dark")
        offered = [one.hit.text for one in user.app.screen.query_one(CommandList).options]
        assert offered[:4] == list(SHORT_NAMES.values())


async def test_a_maximised_pane_steps_and_gives_way():
    async with using(HANOI) as user:
        await user.press("z", "s")
        await user.sees("z restore", "step 1")
        assert "Registers" not in user.screen and "Console" not in user.screen
        await user.press("escape")
        await user.sees("Registers", "Console")

        await user.press("M", "z")
        await user.command("step")
        await user.sees("Memory", "z restore", "step 2")
        assert "Registers" not in user.screen
        await user.press("z")
        await user.sees("Registers")

        await user.press("escape", "z")
        await user.command("print 6 * 7")
        await user.sees("42", "Registers")


async def test_tabs_keep_whole_names_and_count_the_rest():
    async with using(HANOI) as user:
        await user.sees("Memory · Stack · Calls")
        await user.click(" · +", dx=3)
        assert "Memory ·" not in user.screen


async def test_the_bottom_row_makes_tabs_instead_of_slivers():
    async with using(FIBONACCI, size=(140, 45)) as user:
        await user.command("step 30")
        await user.command("profile")
        await user.press("o")
        await user.sees("Origin", "Trace · Messages · Profile")


async def test_without_colour_the_next_step_and_the_front_tab_still_show(monkeypatch):
    monkeypatch.setenv("NO_COLOR", "1")
    async with using(HANOI) as user:
        styles = [one.style for strip in user.debug_screen.strips() for one in strip if one.style]
        assert all(len(set(one.color.triplet)) == 1 for one in styles if one.color)
        assert style_of(user, "STACK").reverse
        assert style_of(user, "Memory").underline and not style_of(user, "Calls").underline
