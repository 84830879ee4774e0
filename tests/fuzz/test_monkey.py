"""The first events of the monkey in `make fuzz`."""

import pytest
from fuzz.monkey import SCREENS, Monkey

from stackdbg.tui.panes.stack import StackPane


@pytest.mark.parametrize("screen", SCREENS)
async def test_random_use_breaks_nothing(screen):
    await Monkey(screen, 0).play(60)


async def test_it_notices_a_failure_that_the_ide_contains(monkeypatch):
    monkeypatch.setattr(StackPane, "show", lambda *_: 1 // 0)
    with pytest.raises(AssertionError, match="ZeroDivisionError"):
        await Monkey("ivth", 0).play(60)
