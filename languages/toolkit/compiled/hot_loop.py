"""The loop around each machine's own. hot_loop.pxd gives it C types."""

from ...contract.input_tape import InputTape
from ..address_marks import AddressMarks
from . import codes
from .monitor import Monitor
from .terms import Probe


class HotLoop(Probe):
    """A machine's core. It gives `advance`, `marked_address`, and what a `Probe` reads.

    `advance` stops wherever a breakpoint or a watch might. `run` goes on from there for as long as
    the `monitor` rules a stop out, and lets replayed input arrive on the way. So `advance` must
    cost next to nothing to call.

    While `watching`, the monitor must see every step. `advance` may just come back after each. It
    is quicker to bring what the probe reads up to date, and go on if `watch_may_stop` is false;
    but the last step of `count`, and one at a marked address, are always left to `run`.
    """

    def __init__(self, addresses: int, input: InputTape | None = None) -> None:
        super().__init__()
        self.input = input or InputTape()
        self.marks = AddressMarks(addresses)
        self.marked = self.marks.flags
        self.counts = self.marks.counts
        self.counting = self.watching = False
        self.monitor: Monitor | None = None
        self.stops_at_every_step = False
        self.next_thread = 0
        self.work: int = 0
        """How many values this run has touched in bulk, for a core to end a slow run early."""

    def cover(self, addresses: int) -> None:
        """For code that has grown."""
        self.marks.cover(addresses)
        self.marked = self.marks.flags
        self.counts = self.marks.counts

    def advance(self, count: int) -> int:
        """Runs up to `count` steps, and returns why it came back: see codes.py."""
        raise NotImplementedError

    def marked_address(self) -> int:
        """The code address of the next step, or -1 if that is not marked."""
        raise NotImplementedError

    def run(self, count: int) -> bool:
        """Runs up to `count` steps. Returns whether it stopped before one that it refuses."""
        monitor, tape = self.monitor, self.input
        if self.stops_at_every_step and monitor is None:
            count = min(count, 1)
        end = self.steps + max(count, 0)
        self.counting = self.marks.counting
        self.watching = monitor is not None and (monitor.every_step or self.stops_at_every_step)
        self.work = 0
        while True:
            outcome = self.advance(min(end, tape.next_arrival) - self.steps)
            # The last step is left to the debugger, which may have an edit to replay there.
            if outcome > codes.STOPPED or self.steps == end:
                return outcome == codes.REFUSED
            if monitor is None:
                if outcome == codes.STOPPED:
                    return False
            elif monitor.may_stop(
                self, self.next_thread, self.marked_address() if monitor.has_places else -1
            ):
                return False
            while self.steps == tape.next_arrival:
                tape.arrive()

    def watch_may_stop(self, thread: int) -> bool:
        return self.monitor is not None and self.monitor.watch_may_stop(self, thread)
