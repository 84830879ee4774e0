"""The past in ever earlier and wider pieces, each to be scanned forwards."""

from .stop_checker import NEVER
from .timeline import Timeline

# Most searches end within a few machine steps, so the first window is small.
_FIRST_WIDTH = 8
_LEAST_GROWTH, _MOST_GROWTH = 4, 256
STOPS_PER_WINDOW = 64
"""A window with more stops than are needed, and than this, is given up for its later half."""


class ScanWindows:
    """The steps from `floor` up to `end` are still to be scanned."""

    def __init__(self, timeline: Timeline, floor: int, end: int) -> None:
        self.floor, self.end = floor, end
        self._timeline = timeline
        self._width = _FIRST_WIDTH

    @property
    def remain(self) -> bool:
        return self.end > self.floor

    @property
    def start(self) -> int:
        """Of the next window, which ends at `end`."""
        checkpoint = self._timeline.checkpoints.at_or_before(self.end - 1)
        return max(self.end - self._width, self.floor, checkpoint.step)

    def narrow(self, reached: int) -> None:
        """The window was so crowded that its scan was given up at step `reached`."""
        self._width = max(1, (self.end - reached) // 2)

    def leave(self, start: int, overhead: float = 0) -> None:
        """All from `start` on has been scanned. If getting there took `overhead` times as long as
        the scan, a window that much wider costs little more."""
        growth = int(min(max(overhead, _LEAST_GROWTH), _MOST_GROWTH))
        self.end, self._width = start, min(self._width * growth, NEVER)
