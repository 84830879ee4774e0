"""Who ran when, and who sent and received, found by replaying."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Mapping
from itertools import filterfalse
from time import perf_counter
from typing import Literal, NamedTuple

from ..engine.journal import Schedule
from ..engine.timeline import Timeline

_MOST_STEPS_KEPT = 50_000


class Sign(NamedTuple):
    """`thread` sent to or received from `peer` at `step`, or was given the turn there."""

    kind: Literal["send", "receive", "schedule"]
    step: int
    thread: int
    peer: int | None = None


class Stretch(NamedTuple):
    """Some steps of the run: how many of them each thread `ran`, and their `signs` in order."""

    steps: range
    ran: Mapping[int, int]
    signs: tuple[Sign, ...]


class Lanes:
    """What is known of one timeline. It stays known until the journal changes that part of it."""

    def __init__(self, timeline: Timeline) -> None:
        self.timeline = timeline
        self.names: dict[int, str] = {}
        self._threads: dict[int, int] = {}
        self._transfers: dict[int, Sign] = {}
        self._revision = 0

    @property
    def revision(self) -> int:
        """It changes whenever the past may have."""
        return self.timeline.journal.revision

    def learn(self, steps: range, seconds: float = float("inf")) -> bool:
        """Replays the first unknown run of `steps`, for about `seconds` at most. Says whether
        all are known now. Not to be called in the midst of a move."""
        self._forget_what_changed()
        timeline, threads = self.timeline, self._threads
        steps = range(steps.start, min(steps.stop, timeline.furthest))
        if len(threads) > _MOST_STEPS_KEPT + len(steps):
            self._keep(steps)
        first = next(filterfalse(threads.__contains__, steps), None)
        if first is None:
            return True
        began = perf_counter()
        with timeline.excursion(to=first):
            # Where getting there is slow, stay for as long, or the work would never end.
            arrived = perf_counter()
            deadline = arrived + max(seconds, arrived - began)
            for step in range(first, steps.stop):
                if step in threads:
                    return all(map(threads.__contains__, steps))
                self._note(step)
                if step + 1 < steps.stop:
                    if perf_counter() > deadline:
                        return False
                    timeline.advance(step + 1)
        return True

    def stretch(self, steps: range) -> Stretch:
        """As far as it is known."""
        self._forget_what_changed()
        counted = Counter(map(self._threads.get, steps))
        ran = {thread: count for thread, count in counted.items() if thread is not None}
        journal = self.timeline.journal
        events = range(
            bisect_left(journal.steps, steps.start), bisect_left(journal.steps, steps.stop)
        )
        signs = [
            Sign("schedule", journal.steps[at], event.thread)
            for at in events
            if isinstance(event := journal.events[at], Schedule)
        ]
        signs += filter(None, map(self._transfers.get, steps))
        return Stretch(steps, ran, tuple(sorted(signs, key=lambda sign: sign.step)))

    def _note(self, step: int) -> None:
        machine = self.timeline.machine
        position, effect = machine.position(), machine.effect()
        thread = self._threads[step] = position.thread if position else 0
        if thread not in self.names:
            self.names[thread] = machine.thread(thread).name
        if effect and (transfer := effect.transfer):
            self._transfers[step] = Sign(transfer.kind, step, thread, transfer.peer)

    def _forget_what_changed(self) -> None:
        journal = self.timeline.journal
        if journal.revision != self._revision:
            self._keep(range(journal.changed_since(self._revision)))
            self._revision = journal.revision

    def _keep(self, steps: range) -> None:
        for step in [step for step in self._threads if step not in steps]:
            del self._threads[step]
            self._transfers.pop(step, None)
