"""Films the player, headless, as an asciicast (version 2)."""

import asyncio
import json
from collections.abc import Callable, Sequence

from rich.color import ColorSystem
from textual.pilot import Pilot
from textual.strip import Strip

from ..debugger.recording.entries import Recording, RecordingError
from .app import Ide
from .driver.playback import Playback

_LAST_SCREEN_SECONDS = 3.0
_CLEAR_AND_HIDE_CURSOR, _SHOW_CURSOR = "\x1b[2J\x1b[?25l", "\x1b[?25h"


class _Cast:
    def __init__(self, size: tuple[int, int], title: str) -> None:
        width, height = size
        header = {"version": 2, "width": width, "height": height, "title": title}
        self.lines = [json.dumps({**header, "env": {"TERM": "xterm-256color"}})]
        self._seconds = 0.0
        self._rows = [""] * height
        self._write(_CLEAR_AND_HIDE_CURSOR)

    def show(self, strips: Sequence[Strip], seconds: float) -> None:
        """Draws the rows that have changed, and stays on them for `seconds`."""
        rows = [_coloured(strip) for strip in strips]
        changed = [f"\x1b[{y + 1}H{row}" for y, row in enumerate(rows) if row != self._rows[y]]
        if changed:
            self._write("".join(changed))
        self._rows = rows
        self._seconds += seconds

    def end(self) -> None:
        """Leaves the cursor on a clean last row, for the prompt that follows."""
        self._write(f"\x1b[{len(self._rows)}H\x1b[2K{_SHOW_CURSOR}")

    def _write(self, data: str) -> None:
        self.lines.append(json.dumps([round(self._seconds, 3), "o", data], ensure_ascii=False))


def _coloured(strip: Strip) -> str:
    return "".join(
        style.update_link(None).render(text, color_system=ColorSystem.TRUECOLOR) if style else text
        for text, style, _ in strip.simplify()
    )


def film(
    recording: Recording,
    size: tuple[int, int],
    theme: str | None,
    progress: Callable[[int, int], None],
) -> bytes:
    """`progress` is told now and then how many commands are done, and the step. Raises
    `RecordingError`."""
    playback = Playback(recording)
    app = Ide(playback, theme)
    cast = _Cast(size, f"stackdbg {playback.driver.sources[0].name}")

    def report() -> None:
        if session := playback.driver.session:
            progress(playback.position, session.step)

    async def shoot(pilot: Pilot[None], seconds: float) -> None:
        await pilot.pause(0)
        # Painting can resize panes, which then ask to be painted again.
        while app.debug_screen.frames.catch_up():
            await pilot.pause(0)
            await pilot.pause(0)
        cast.show(app.debug_screen.strips(), seconds)
        report()

    async def play() -> None:
        # Unlike `run` with an auto pilot, this ends on Ctrl+C and raises what goes wrong.
        async with app.run_test(size=size) as pilot:
            await pilot.pause()
            playback.wait = lambda seconds: shoot(pilot, seconds)
            app.set_interval(0.1, report)  # One command may take long.
            playback.play()
            await playback.played()
            await shoot(pilot, _LAST_SCREEN_SECONDS)

    asyncio.run(play())
    if playback.failure:
        raise RecordingError(playback.failure)
    cast.end()
    return "".join(f"{line}\n" for line in cast.lines).encode(errors="replace")
