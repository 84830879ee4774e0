"""A step redraws only what changed, which must leave nothing stale."""

import pytest

from stackdbg.languages.registry import installed
from support.ide import using


@pytest.mark.parametrize(("language", "size"), [("ivth", (80, 24)), ("lc3", (140, 45))])
async def test_the_screen_is_as_if_drawn_afresh(language, size):
    async with using(installed()[language].examples()[0].path, size) as user:
        for keys in ("ss", "s" * 12, "S"):
            await user.press(*keys)
            await user.pilot.pause()
            shown = [list(strip) for strip in user.debug_screen.strips()]
            for widget in user.debug_screen.query("*"):
                widget.refresh()
            assert [list(strip) for strip in user.debug_screen.strips()] == shown
