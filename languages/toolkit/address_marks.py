"""The parts of `Stops` that every machine heeds, in the form that a hot loop reads."""

from ..contract.machine import ANY_DEPTH, Stops
from .buffers import zeros


class AddressMarks:
    """For addresses below `size`: a run must stop before an address whose item of `flags` is 1,
    and while `counting` the hot loop adds each step to its address's item of `counts`."""

    def __init__(self, size: int) -> None:
        self.flags = bytearray(size)
        self.counts = zeros("q", size)
        self.counting = False
        self._flagged: list[int] = []

    def cover(self, size: int) -> None:
        """Makes room for more addresses, in new buffers. Those are not armed yet."""
        if (more := size - len(self.flags)) > 0:
            more += size // 2
            self.flags = self.flags + bytes(more)
            self.counts = self.counts + zeros("q", more)

    def arm(self, stops: Stops) -> None:
        for address in self._flagged:
            self.flags[address] = 0
        self._flagged = [address for address in stops.addresses if 0 <= address < len(self.flags)]
        for address in self._flagged:
            self.flags[address] = 1
        self.counting = stops.tally

    def take_tally(self) -> dict[int, int]:
        tally = {address: count for address, count in enumerate(self.counts) if count}
        for address in tally:
            self.counts[address] = 0
        return tally


def watched_slot(stops: Stops) -> int:
    """The slot, from the bottom, of the stack cell in `stops.writes`; -1 if there is none."""
    slots = (int(cell.key) for cell in stops.writes if cell.kind == "stack")
    return next((slot for slot in slots if 0 <= slot < 2**31), -1)


def single_thread_depth(stops: Stops) -> int:
    """`stops.depth` for a machine that has only thread 0; -1 if it is for another thread."""
    return -1 if stops.thread else min(stops.depth, ANY_DEPTH)
