"""Counts a list's rows at full speed, and replays for the few that are wanted."""

from abc import ABC, abstractmethod
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from operator import attrgetter
from typing import Generic, NamedTuple, Protocol, TypeVar

from ....languages import Program
from ...engine.stop_checker import NEVER
from ...engine.timeline import Timeline
from ...replies import Work
from .rows import Row

# Enough to draw ticks and a plot on any screen, and to keep the replay for a row short.
_LANDMARKS_A_RUN = 512
_MOST_LANDMARKS = 4 * _LANDMARKS_A_RUN
_MOST_ROWS_KEPT = 2000
_STEP, _COUNT = attrgetter("step"), attrgetter("count")

R = TypeVar("R", bound=Row)
_Found = TypeVar("_Found", bound=Row, covariant=True)


class Landmark(NamedTuple):
    """By `step`, `count` rows have been found. `level` is the value to plot there, if any."""

    step: int
    count: int  # pyright: ignore[reportIncompatibleMethodOverride]
    level: int | None = None


class Scan(Protocol[_Found]):
    """One unbroken run, which counts every row, but makes only those from its first wanted on."""

    @property
    def count(self) -> int: ...

    def look(self) -> Sequence[_Found]:
        """The rows of the step at which a list begins, to which no step has led."""
        ...

    def advance(self, limit: int) -> Sequence[_Found]:
        """Runs a burst towards step `limit`, and returns the rows found where that ends."""
        ...


class Query(ABC, Generic[R]):
    """A list of the moments from step `start` to `end`, or else to the furthest step.

    It keeps only landmarks and some recent rows, so its memory is bounded. All its work is done in
    the past, leaves the present step alone, and can be dropped at any slice. It follows the run as
    that grows or is changed.
    """

    noun = "row"
    remark = ""
    """What the user should know, such as what went wrong on the way."""

    def __init__(
        self, program: Program, timeline: Timeline, line: str, start: int = 0, end: int = NEVER
    ) -> None:
        """`line` is the command that asks it."""
        self.program, self.timeline, self.line = program, timeline, line
        self.landmarks = [Landmark(start - 1, 0)]
        self._start, self._end = start, end
        self._rows: dict[int, R] = {}
        self._seen = self._run_now

    @abstractmethod
    def scan(self, count: int, first_wanted: int) -> Scan[R]:
        """From the present step, by which there have been `count` rows."""

    def complete(self, rows: Sequence[R]) -> Work[None]:
        """Works out whatever is slow to know about these rows."""
        yield from ()

    def level(self) -> int | None:
        return None

    # What is known.

    @property
    def total(self) -> int:
        return self.landmarks[-1].count

    @property
    def searched_to(self) -> int:
        return max(self.landmarks[-1].step, 0)

    @property
    def is_done(self) -> bool:
        return self._seen == self._run_now and self.landmarks[-1].step >= self._last_step

    def row(self, index: int) -> R | None:
        """None until it has been fetched."""
        return self._rows.get(index)

    def rows(self, indexes: range) -> list[R | None]:
        return [*map(self._rows.get, range(self.total)[indexes.start : indexes.stop])]

    def has_rows(self, indexes: range) -> bool:
        return all(row and row.is_complete for row in self.rows(indexes))

    def ticks(self) -> list[int]:
        """Steps at or just after which there are rows, as finely as a screen can show."""
        pairs = zip(self.landmarks, self.landmarks[1:], strict=False)
        return [after.step for before, after in pairs if after.count > before.count]

    # Work.

    def search(self) -> Work[None]:
        while not self.is_done:
            yield from self._in_past(self._count_on())

    def fetch(self, indexes: range) -> Work[None]:
        """Those of them that have been counted."""
        self.catch_up()
        while not self.has_rows(indexes):
            yield from self._in_past(self._make(indexes))

    def rows_reached(self, step: int) -> Work[int]:
        """How many of the rows counted so far are at `step` or before it."""
        self.catch_up()
        known = sorted(self._rows)
        at = bisect_right(known, step, key=lambda index: self._rows[index].step)
        least, most = known[at - 1] + 1 if at else 0, known[at] if at < len(known) else self.total
        counts: list[int] = []
        if least < most:
            yield from self._in_past(self._count_to(step, counts))
        reached = max([least, *counts])
        while reached < min(most, self.total):  # A call is found only after its step has run.
            yield from self._in_past(self._find(range(reached, reached + 1)))
            if (row := self.row(reached)) and row.step > step:
                break
            reached += row is not None
        return reached

    def locate(self, step: int, thread: int) -> Work[tuple[int, int | None]]:
        """`rows_reached`, and the row to mark as the present one."""
        reached = yield from self.rows_reached(step)
        return reached, reached - 1 if reached else None

    def catch_up(self) -> int | None:
        """Forgets what a change of the run has outdated, and returns the step of that change."""
        if self._seen == self._run_now:
            return None
        (revision, furthest), self._seen = self._seen, self._run_now
        changed = min(self.timeline.journal.changed_since(revision), furthest, self._seen[1])
        del self.landmarks[max(1, bisect_left(self.landmarks, changed, key=_STEP)) :]
        rows = self._rows.items()
        self._rows = {at: row for at, row in rows if at < self.total and row.horizon < changed}
        return changed

    @property
    def _run_now(self) -> tuple[int, int]:
        return self.timeline.journal.revision, self.timeline.furthest

    @property
    def _last_step(self) -> int:
        return min(self._end, self.timeline.furthest)

    def _in_past(self, work: Work[None]) -> Work[None]:
        """It gives up if the run changes between two slices."""
        self.catch_up()
        seen = self._seen
        for _ in self.timeline.run_in_past(work):
            yield
            if seen != self._run_now:
                self.catch_up()
                return

    def _set_out(self, landmark: Landmark, first_wanted: int) -> Work[Scan[R]]:
        yield from self.timeline.seek(max(landmark.step, self._start))
        scan = self.scan(landmark.count, first_wanted)
        if landmark.step < self._start:
            self._keep(scan.look(), scan.count)
        return scan

    def _keep(self, rows: Sequence[R], count: int) -> None:
        for index, row in enumerate(rows, count - len(rows)):
            self._rows.setdefault(index, row)

    def _count_on(self) -> Work[None]:
        timeline, landmarks = self.timeline, self.landmarks
        spacing = max(1, timeline.furthest // _LANDMARKS_A_RUN)
        scan = yield from self._set_out(landmarks[-1], NEVER)
        while True:
            is_close = len(landmarks) > 2 and landmarks[-1].step - landmarks[-2].step < spacing
            if is_close or landmarks[-1].step == timeline.step:
                landmarks.pop()
            landmarks.append(Landmark(timeline.step, scan.count, self.level()))
            if len(landmarks) > _MOST_LANDMARKS:
                self._thin(spacing)
            if timeline.step >= self._last_step:
                return
            due = landmarks[-2].step + spacing
            scan.advance(
                min(due if due > timeline.step else timeline.step + spacing, self._last_step)
            )
            yield

    def _thin(self, spacing: int) -> None:
        """The run has grown, and the early ones stand closer than they need."""
        kept = self.landmarks[:2]
        for landmark in self.landmarks[2:-1]:
            if landmark.step - kept[-1].step >= spacing:
                kept.append(landmark)
        self.landmarks[:-1] = kept

    def _count_to(self, step: int, counts: list[int]) -> Work[None]:
        step = min(step, self.landmarks[-1].step)
        if step >= self._start:
            nearest = self.landmarks[bisect_right(self.landmarks, step, key=_STEP) - 1]
            scan = yield from self._set_out(nearest, NEVER)
            while self.timeline.step < step:
                scan.advance(step)
                yield
            counts.append(scan.count)

    def _make(self, indexes: range) -> Work[None]:
        yield from self._find(indexes)
        rows = (self._rows.get(index) for index in indexes)
        yield from self.complete([row for row in rows if row and not row.is_complete])

    def _find(self, indexes: range) -> Work[None]:
        if len(self._rows) > _MOST_ROWS_KEPT:
            self._rows = {index: row for index, row in self._rows.items() if index in indexes}
        scan: Scan[R] | None = None
        for index in range(self.total)[indexes.start : indexes.stop]:
            while index not in self._rows:
                nearest = self.landmarks[bisect_right(self.landmarks, index, key=_COUNT) - 1]
                if not scan or scan.count > index or nearest.step > self.timeline.step:
                    scan = yield from self._set_out(nearest, index)
                else:
                    assert self.timeline.step < self._last_step, "a row that was counted is gone"
                    self._keep(scan.advance(self._last_step), scan.count)
                yield
