"""Opens the IDE on a program, and reads its screen as a user would."""

from contextlib import asynccontextmanager

from textual import events
from textual.keys import _character_to_key

from stackdbg.debugger.recording.reading import read_recording
from stackdbg.languages.registry import read_program
from stackdbg.tui.app import Ide
from stackdbg.tui.driver import Driver
from stackdbg.tui.driver.playback import Playback


def ide_for(path, **settings):
    if str(path).endswith(".sdbg"):
        return Ide(Playback(read_recording(path)))
    return Ide(Driver(*read_program([str(path)], None), {}, **settings))


class User:
    def __init__(self, pilot):
        self.pilot, self.app = pilot, pilot.app

    @property
    def debug_screen(self):
        return self.app.debug_screen

    @property
    def session(self):
        return self.debug_screen.driver.session

    @property
    def screen(self):
        return "\n".join(strip.text for strip in self.app.screen._compositor.render_strips())

    async def until(self, condition):
        for _ in range(500):
            await self.pilot.pause(0.005)
            if condition():
                return
        raise AssertionError(f"it never happened:\n{self.screen}")

    async def sees(self, *texts):
        await self.until(lambda: all(text in self.screen for text in texts))

    async def settle(self):
        await self.until(lambda: self.debug_screen.settled)

    def type(self, *keys):
        """All at once, as a fast typist does. A string in a list is typed letter by letter."""
        for key in keys:
            for one in key[0] if isinstance(key, list) else [key]:
                name = one if len(one) > 1 else _character_to_key(one)
                self.app.post_message(events.Key(name, one if len(one) == 1 else None))

    async def press(self, *keys):
        self.type(*keys)
        await self.pilot.pause(0.005)
        await self.settle()

    async def command(self, line):
        await self.press(":", [line], "enter")

    async def click(self, text, dx=0):
        await self.sees(text)
        y, row = next((y, row) for y, row in enumerate(self.screen.split("\n")) if text in row)
        await self.pilot.click(offset=(row.index(text) + dx, y))
        await self.settle()


async def settled(pilot):
    await User(pilot).settle()


@asynccontextmanager
async def using(path, size=(80, 24), *, buggy=False, **settings):
    """Unless it is expected to be `buggy`, a failure that the IDE has contained is raised."""
    async with ide_for(path, **settings).run_test(size=size) as pilot:
        user = User(pilot)
        await user.settle()
        driver = user.debug_screen.driver
        yield user
    for bug in () if buggy else driver.bugs.values():
        raise bug
