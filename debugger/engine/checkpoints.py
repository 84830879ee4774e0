"""The snapshots of a run, kept within a memory budget."""

from bisect import bisect_right, insort
from operator import attrgetter
from typing import NamedTuple

from ...languages import Snapshot
from ...languages.contract.host import HostState
from ...languages.contract.limits import INT64_MAX

DEFAULT_BUDGET = 256 * 1024 * 1024

# Bounds the cost of thinning when snapshots are tiny.
_MOST_CHECKPOINTS = 4096
_BYTES_PER_PAGE_REFERENCE = 8
_STEP = attrgetter("step")


class Checkpoint(NamedTuple):
    step: int
    machine: Snapshot
    host: HostState
    events_applied: int


class Checkpoints:
    """Dense near the cursor, sparser with distance. The first is never dropped."""

    def __init__(self, first: Checkpoint, budget: int) -> None:
        self._budget = budget
        self._kept: list[Checkpoint] = []
        self._page_users: dict[int, int] = {}
        self.size = 0
        self.add(first)

    def __len__(self) -> int:
        return len(self._kept)

    def at_or_before(self, step: int) -> Checkpoint:
        return self._kept[bisect_right(self._kept, step, key=_STEP) - 1]

    def after(self, step: int) -> int:
        """The step of the next one, or else a step that is never reached."""
        index = bisect_right(self._kept, step, key=_STEP)
        return self._kept[index].step if index < len(self._kept) else INT64_MAX

    def add(self, checkpoint: Checkpoint) -> None:
        insort(self._kept, checkpoint, key=_STEP)
        self._account(checkpoint, 1)
        if self.size > self._budget or len(self._kept) > _MOST_CHECKPOINTS:
            self._thin(checkpoint.step)

    def drop_after(self, step: int) -> None:
        while self._kept[-1].step > step:
            self._account(self._kept.pop(), -1)

    def _thin(self, cursor: int) -> None:
        """Frees an eighth more than is needed, so that the sorting is seldom paid for."""
        size_wanted = self._budget * 7 // 8
        count_wanted = _MOST_CHECKPOINTS * 7 // 8
        while len(self._kept) > 1 and (self.size > size_wanted or len(self._kept) > count_wanted):
            dropped: set[int] = set()
            for index in self._least_missed(cursor):
                if self.size <= size_wanted and len(self._kept) - len(dropped) <= count_wanted:
                    break
                # Dropping a neighbour has widened this one's gap; the next round judges it anew.
                if index - 1 not in dropped and index + 1 not in dropped:
                    dropped.add(index)
                    self._account(self._kept[index], -1)
            self._kept = [kept for index, kept in enumerate(self._kept) if index not in dropped]

    def _least_missed(self, cursor: int) -> list[int]:
        """The quarter of the checkpoints that would leave the smallest gaps for their distance."""
        steps = [kept.step for kept in self._kept]
        steps.append(2 * steps[-1])

        def loss(index: int) -> float:
            # The square root, where rr has the distance itself, keeps far jumps quick too.
            return (steps[index + 1] - steps[index - 1]) / (abs(steps[index] - cursor) + 1) ** 0.5

        return sorted(range(1, len(self._kept)), key=loss)[: len(self._kept) // 4 + 1]

    def _account(self, checkpoint: Checkpoint, change: int) -> None:
        self.size += change * checkpoint.machine.size
        users = self._page_users
        for pages in checkpoint.machine.buffers:
            self.size += change * _BYTES_PER_PAGE_REFERENCE * len(pages)
            for page in pages:
                key = id(page)
                before = users.get(key, 0)
                users[key] = after = before + change
                if not before or not after:
                    self.size += change * len(page)
                if not after:
                    del users[key]
