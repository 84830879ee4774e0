"""Finds the last step that wrote a cell, for many cells in one pass over the past."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import islice
from typing import Literal, NamedTuple

from ....languages import Cell, Flow, Machine, Stops
from ...engine.journal import Edit, Event, Input, NewStack, Typed
from ...engine.scan_windows import STOPS_PER_WINDOW, ScanWindows
from ...engine.timeline import SOURCE_STEPS, Timeline
from ...replies import Work

# The end of a burst looks like a stop, and costs a replay to rule out, so a window is one burst.
_BURSTS_AT_ONCE = 8
_FLOWS_AT_ONCE = 2000
_FAR = 100_000


class Write(NamedTuple):
    """The flow of the step from `step` to the next."""

    step: int
    flow: Flow


class Search:
    """For the last write of `cell` from step `floor` on that shows at step `at`. If it ends with
    no `write`, an `event` changed the cell at the step `windows.floor`, or nothing did."""

    def __init__(self, timeline: Timeline, cell: Cell, at: int, floor: int = 0) -> None:
        self.cell, self.at = cell, at
        self.write: Write | None = None
        self.event: Literal["edit", "input"] | None = None
        self.cells = (cell, *timeline.machine.parts_of(cell))
        journal = timeline.journal
        for index in reversed(range(bisect_right(journal.steps, at))):
            event, step = journal.events[index], journal.steps[index]
            if step < floor:
                break
            if self._is_changed_by(event, timeline.machine):
                floor, self.event = step, "input" if isinstance(event, Input) else "edit"
                break
        self.windows = ScanWindows(timeline, floor, at)

    def _is_changed_by(self, event: Event, machine: Machine) -> bool:
        if isinstance(event, Typed):
            return bool(event.snippet and self.cell in event.snippet.sets)
        if isinstance(event, NewStack):
            return self.cell.kind == "stack" and self.cell.thread == event.thread
        if isinstance(event, Edit):
            return event.cell in self.cells or self.cell in machine.parts_of(event.cell)
        return isinstance(event, Input) and bool(event.data) and machine.shows_input(self.cell)

    def flow_among(self, flows: Mapping[Cell, Flow]) -> Flow | None:
        """A write of only a part of the cell makes a new value, whatever it is to the part."""
        flow = next((flows[cell] for cell in self.cells if cell in flows), None)
        if flow and flow.target != self.cell and flow.sources:
            return flow._replace(kind="computed")
        return flow

    @property
    def over(self) -> bool:
        return self.write is not None or not self.windows.remain


class Finder:
    """It moves the timeline about, and holds only while the past stays as it is."""

    def __init__(self, timeline: Timeline) -> None:
        self._timeline = timeline
        self._far: dict[Cell, list[Search]] = defaultdict(list)
        """Searches that had to go a long way, which others of the same cell need not repeat."""

    def complete(self, search: Search) -> Work[None]:
        while not search.over:
            yield from self.go_on([search])

    def go_on(self, searches: Sequence[Search]) -> Work[None]:
        """Scans the latest window that any of them needs, for all that need it."""
        lead = max(searches, key=lambda search: search.windows.end)
        if self._recall(lead):
            return
        start = lead.windows.start
        sharing = [search for search in searches if search.windows.end > start]
        # A machine can watch only one stack cell at a time.
        slot = next((one.cell for one in (lead, *sharing) if one.cell.kind == "stack"), None)
        sharing = [one for one in sharing if one.cell.kind != "stack" or one.cell == slot]
        stops = Stops(writes=frozenset(cell for search in sharing for cell in search.cells))
        if (steps := (yield from self._stops_in(lead.windows, start, stops))) is None:
            return
        for step in reversed(steps):
            if wanting := [
                one
                for one in sharing
                if not one.write and one.windows.floor < step <= one.windows.end
            ]:
                yield from self._timeline.seek(step - 1)
                flows = yield from self._flows_to({cell for one in wanting for cell in one.cells})
                for search in wanting:
                    if flow := search.flow_among(flows):
                        search.write = Write(step - 1, flow)
        for search in sharing:
            search.windows.leave(start)
            if search.over and search.at - start > _FAR:
                self._far[search.cell].append(search)

    def _recall(self, search: Search) -> bool:
        """Takes over what an earlier search found out, if that helps."""
        windows = search.windows
        for known in self._far.get(search.cell, ()):
            since = known.write.step + 1 if known.write else known.windows.floor
            if since < windows.end <= known.at:
                windows.end = since
                return True
        return False

    def last_source_step(self, at: int) -> Work[int | None]:
        """The last step before `at` at which a token of the user's was about to run."""
        timeline = self._timeline
        windows = ScanWindows(timeline, 0, at - 1)
        while windows.remain:
            start = windows.start
            if (steps := (yield from self._stops_in(windows, start, SOURCE_STEPS))) is None:
                continue
            for step in reversed(steps):
                if (yield from self._is_in_source(step)):
                    return step
            windows.leave(start)
        return 0 if at and (yield from self._is_in_source(0)) else None

    def _is_in_source(self, step: int) -> Work[bool]:
        yield from self._timeline.seek(step)
        position = self._timeline.machine.position()
        return position is not None and position.in_source

    def _stops_in(self, windows: ScanWindows, start: int, stops: Stops) -> Work[list[int] | None]:
        """The steps after `start` where the machine may have stopped. None if they are too many."""
        timeline, end = self._timeline, windows.end
        yield from timeline.seek(start)
        # One step further, so that only a real stop comes back at the end of the window.
        limit = min(end + 1, timeline.furthest)
        found: list[int] = []
        while timeline.step < end:
            if len(found) == STOPS_PER_WINDOW:
                windows.narrow(timeline.step)
                return None
            timeline.advance(limit, stops, bursts=_BURSTS_AT_ONCE)
            if timeline.step <= end:
                found.append(timeline.step)
            yield
        return found

    def _flows_to(self, cells: Collection[Cell]) -> Work[dict[Cell, Flow]]:
        effect = self._timeline.machine.effect()
        flows = iter(effect.flows if effect else ())
        found: dict[Cell, Flow] = {}
        while len(found) < len(cells) and (some := list(islice(flows, _FLOWS_AT_ONCE))):
            found.update((flow.target, flow) for flow in some if flow.target in cells)
            yield
        return found
