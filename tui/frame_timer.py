"""Decides when the screen is next brought up to date."""

from asyncio import TimerHandle, get_running_loop
from collections.abc import Callable
from time import perf_counter

from textual.widget import Widget

from .driver import Driver

_FRAME_SECONDS = 0.05
# Between commands, frames may follow as fast as a held key repeats.
_QUICK_FRAME_SECONDS = 0.015


class FrameTimer:
    def __init__(self, screen: Widget, driver: Driver, frame: Callable[[], None]) -> None:
        self._screen, self._driver, self._frame = screen, driver, frame
        self._shown_at = 0.0
        self.due: TimerHandle | None = None

    def soon(self) -> None:
        if not self.due:
            frame = _FRAME_SECONDS if self._driver.busy else _QUICK_FRAME_SECONDS
            # A move that ends within a frame is shown once, at its end.
            least = _FRAME_SECONDS / 2 if self._driver.running else 0.001
            wait = max(least, self._shown_at + frame - perf_counter())
            # Textual's own timer never fires if the process is held up for longer than the wait.
            self.due = get_running_loop().call_later(wait, self._screen.call_next, self.now)

    def now(self) -> None:
        if self.due:
            self.due.cancel()
        self.due, self._shown_at = None, perf_counter()
        self._frame()

    def catch_up(self) -> bool:
        """Brings the cursor up to date with the keys so far. Returns whether it was behind."""
        behind = self.due is not None
        if behind:
            self.now()
        return behind

    def after_key(self) -> None:
        """At once, unless its command is still running or keys are coming in a burst."""
        if not self._driver.busy and perf_counter() - self._shown_at > _QUICK_FRAME_SECONDS:
            self.catch_up()
