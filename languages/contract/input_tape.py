"""A program's input, in a form that a hot loop can read. input_tape.pxd gives it C types."""

from . import limits


class InputTape:
    """The bytes of `data` from `taken` up to `given` are waiting. If `closed`, no more will come.

    After going back in time, `data` still has what was given later. So a replay only has to move
    `given` at the right steps, the first of which is `next_arrival`.
    """

    def __init__(self) -> None:
        self.data = bytearray()
        self.given = 0
        self.taken = 0
        self.closed = False
        self.expect([], [], 0, 0)

    def expect(self, steps: list[int], ends: list[int], first: int, stop: int) -> None:
        """For each index from `first` up to `stop`, `given` is to be `ends[index]` once the run
        goes on from `steps[index]`. `arrived` is the first index that is still to come."""
        self._steps = steps
        self._ends = ends
        self._stop = stop
        self.arrived = first
        self.next_arrival: int = steps[first] if first < stop else limits.INT64_MAX

    def arrive(self) -> None:
        self.given = self._ends[self.arrived]
        self.closed = False
        self.expect(self._steps, self._ends, self.arrived + 1, self._stop)
