"""What is known of the lines that one call has run. It is kept as the user steps either way."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from .visits import Line, Visit


@dataclass
class Findings:
    """At step `now`, which is in the same call as all from `since` on.

    `last` has the last visit to some lines. Those that are `sought` have not run from step
    `searched` on, and the rest have not run at all. `earlier` findings spare the search from going
    back beyond their own `now`.
    """

    now: int
    since: int
    searched: int
    sought: set[Line]
    earlier: "Findings | None" = None
    last: dict[Line, Visit] = field(default_factory=dict[Line, Visit])

    def go_back_to(self, step: int) -> None:
        undone = {line for line, visit in self.last.items() if visit.step >= step}
        self.last = {line: visit for line, visit in self.last.items() if line not in undone}
        self.sought |= undone
        self.now, self.searched = step, step if undone else min(self.searched, step)

    def note(self, visits: Sequence[Visit], start: int) -> None:
        """Takes in those from step `start` up to what has been searched."""
        for visit in reversed(visits):
            if not visit.span:
                self.since, self.sought, self.earlier = visit.step + 1, set(), None
                return
            if (line := (visit.span.file, visit.span.line)) in self.sought:
                self.sought.remove(line)
                self.last[line] = visit
        self.since, self.searched = min(self.since, start), start
        if (earlier := self.earlier) and earlier.now == start:
            self.last = earlier.last | self.last
            self.sought &= earlier.sought
            self.since, self.searched = earlier.since, earlier.searched
            self.earlier = earlier.earlier
