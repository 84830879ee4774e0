"""Keeps marks on their lines while the text around them is edited."""

from collections.abc import Sequence

from textual.widgets.text_area import Location


class Baseline:
    """The buffer as it once was, and which of its lines each present row comes from."""

    def __init__(self, lines: Sequence[str] = ("",)) -> None:
        self.reset(lines)

    def reset(self, lines: Sequence[str]) -> None:
        self.lines = list(lines)
        self._origins: list[int | None] = list(range(1, len(lines) + 1))

    def origin(self, row: int) -> int | None:
        """The line, from 1, that a row of the buffer was. None if the row is new."""
        return self._origins[row]

    def follow(self, start: Location, end: Location, count: int, lines: list[str]) -> None:
        """Takes in that `count` rows replaced those from `start` to `end`, giving `lines`."""
        if lines == self.lines:
            self.reset(lines)
            return
        (top, left), (bottom, _) = start, end
        if count == bottom - top + 1:
            return  # The rows were rewritten where they stand.
        origins: list[int | None] = [None] * count
        if left:
            origins[0] = self._origins[top]
        else:
            origins[-1] = self._origins[bottom]
        self._origins[top : bottom + 1] = origins
