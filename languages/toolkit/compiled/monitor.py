"""Rules out the steps at which no breakpoint or watch stops. monitor.pxd gives it C types.

It never decides that a step is a stop. What it cannot rule out, the debugger looks at in Python.
"""

from ...contract import limits
from . import codes
from .terms import Probe, Term


class Rule:
    """A breakpoint or a watch, for `thread` alone unless that is -1.

    It is hit where `watched`, if there is one, has changed and `condition` holds. `hits` counts
    that, last at step `hit_at`, and hits before the `stop_at`th do not stop. A condition with no
    value stops too, until the user has been `warned`. `changed_at` is the first step since `begin`
    that changed `watched`.
    """

    def __init__(self, thread: int, watched: Term | None, condition: Term) -> None:
        self.thread = thread
        self.hits = self.stop_at = 0
        self.hit_at = -1
        self.warned = False
        self.changed_at: int = limits.INT64_MAX
        self._watched = watched
        self._watched_thread = max(thread, 0)
        self._condition = condition
        self._number = self._trouble = 0

    def begin(self, probe: Probe) -> None:
        """Takes the watched value as it is now."""
        self.changed_at = limits.INT64_MAX
        self.hit_at = -1
        if self._watched is not None:
            probe.trouble = 0
            self._number = self._watched.value(probe, self._watched_thread)
            self._trouble = probe.trouble

    def watch_may_stop(self, probe: Probe, running: int) -> bool:
        trouble = 0
        if self._watched is not None:
            probe.trouble = 0
            number = self._watched.value(probe, self._watched_thread)
            if trouble := probe.trouble | self._trouble:
                is_alike = probe.trouble == self._trouble and not trouble & codes.UNKNOWN
                self._trouble = probe.trouble
                if is_alike and (number == self._number or trouble & codes.MISSING):
                    return False
            elif number == self._number:
                return False
            self._number = number
            if probe.steps < self.changed_at:
                self.changed_at = probe.steps
        # Values of other types change only if their text does, which Python has to look at.
        is_sure = not trouble & ~codes.MISSING
        return self.may_stop(probe, running if self.thread < 0 else self.thread, is_sure)

    def place_may_stop(self, probe: Probe, thread: int) -> bool:
        return (self.thread < 0 or self.thread == thread) and self.may_stop(probe, thread, True)

    def may_stop(self, probe: Probe, thread: int, is_sure: bool) -> bool:
        probe.trouble = 0
        holds = self._condition.value(probe, thread) != 0
        if probe.trouble:
            return probe.trouble != codes.MISSING or not self.warned
        if not (holds and is_sure):
            return holds
        self.hits += 1
        self.hit_at = probe.steps
        return self.hits >= self.stop_at


class Monitor:
    """`places` are the rules at each code address, and `watches` the others.

    The machine asks it after each step that is at a marked address or touches a watched cell, or
    after `every_step`.
    """

    def __init__(
        self, places: dict[int, list[Rule]], watches: list[Rule], *, every_step: bool
    ) -> None:
        self.every_step = every_step
        self.has_places = bool(places)
        self.judged_at = -1
        self.verdict = False
        self._places = places
        self._address = -1
        self._never = Rule(-1, None, Term(number=0))
        # Most often there is one, and going through a list would cost as much as it does.
        self._first_there = self._never
        self._more_there: list[Rule] = []
        self._has_more_there = False
        self._first_watch = watches[0] if watches else self._never
        self._more_watches = watches[1:]
        self._has_more = len(watches) > 1

    def may_stop(self, probe: Probe, thread: int, address: int) -> bool:
        """`thread` runs next, at `address`. Asking again about one step counts no hit twice."""
        if self.judged_at != probe.steps and not self.watch_may_stop(probe, thread):
            self.verdict = address >= 0 and self._place_may_stop(probe, thread, address)
        return self.verdict

    def watch_may_stop(self, probe: Probe, thread: int) -> bool:
        """`may_stop`, for a new step at an address that is not marked."""
        self.judged_at = probe.steps
        self.verdict = self._first_watch.watch_may_stop(probe, thread)
        if not self.verdict and self._has_more:
            self.verdict = self._another_may_stop(probe, thread)
        return self.verdict

    def _another_may_stop(self, probe: Probe, thread: int) -> bool:
        for rule in self._more_watches:  # noqa: SIM110 (a generator would not compile to C)
            if rule.watch_may_stop(probe, thread):
                return True
        return False

    def _place_may_stop(self, probe: Probe, thread: int, address: int) -> bool:
        if address != self._address:  # A look-up costs more than most conditions.
            self._has_more_there = self._look_up(address)
        if self._first_there.place_may_stop(probe, thread):
            return True
        return self._has_more_there and self._another_there_may_stop(probe, thread)

    def _look_up(self, address: int) -> bool:
        """Returns whether there are several rules there."""
        rules = self._places.get(address)
        self._address = address
        self._first_there = rules[0] if rules else self._never
        if not rules or len(rules) == 1:
            return False
        self._more_there = rules[1:]
        return True

    def _another_there_may_stop(self, probe: Probe, thread: int) -> bool:
        for rule in self._more_there:  # noqa: SIM110
            if rule.place_may_stop(probe, thread):
                return True
        return False
