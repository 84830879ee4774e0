"""`calls`: each call, with what it took and what it left."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ....languages import Program, Thread
from ....languages.contract.ability_checks import has_two_levels, is_assembly
from ....languages.reporting.frames import is_bundled
from ...engine.stop_checker import NEVER
from ...engine.timeline import Timeline
from ...replies import Work, finish
from ..footprint.follower import Follower, Footprint
from ..footprint.operands import EDITED, listed, remark_on_output
from ..origin.search import Finder
from .call_edges import Ending, Entry, EntryScan, ending_of
from .query import Query
from .rows import Part, Row, plain_values

# A call is followed step by step if it is no longer than this, and otherwise only as it begins.
_LONGEST_FOLLOWED, _START_FOLLOWED = 2000, 300


@dataclass(eq=False)
class CallRow(Row):
    """Its `ending` is known once it has a `footprint`."""

    entry: Entry
    is_bundled: bool
    footprint: Footprint | None = None
    ending: Ending = Ending(None, makes_calls=False)  # noqa: RUF009 (it cannot be changed)
    returns: bool = False
    remark: str = ""

    @property
    def horizon(self) -> int:
        return NEVER if self.ending.step is None else self.ending.step

    @property
    def key(self) -> tuple[int, ...]:
        return self.step, self.thread, self.entry.depth

    @property
    def is_complete(self) -> bool:
        return self.footprint is not None

    def parts(self) -> list[Part]:
        name: Part = (self.entry.frame.name, "aside" if self.is_bundled else "name")
        if not self.footprint:
            return [name, ("(…)", "aside")]
        arguments, results, stored, printed = self.footprint
        parts: list[Part] = [name]
        parts.append((f"({listed(arguments)})", "aside" if self.is_bundled else "plain"))
        if results:
            parts.append((" → ", "aside"))
            parts.append((listed(results), "aside" if self.is_bundled else "value"))
        remarks = stored and f"sets {listed(stored)}", remark_on_output(printed)
        return [*parts, *((f" {one}", "aside") for one in (*remarks, self.remark) if one)]

    def as_data(self) -> dict[str, Any]:
        arguments, results, *_ = self.footprint or Footprint()
        return {
            **super().as_data(),
            "name": self.entry.frame.name,
            "depth": self.entry.depth,
            "end": self.ending.step if self.returns else None,
            "arguments": plain_values(arguments),
            "results": plain_values(results),
            "argument_names": [name or None for name, _ in arguments],
            "result_names": [name or None for name, _ in results],
        }


class _CallScan:
    def __init__(self, query: "Calls", count: int, first_wanted: int) -> None:
        self._query, self.count, self._first_wanted = query, count, first_wanted
        self._entries = EntryScan(query.timeline, query.depth)

    def look(self) -> list[CallRow]:
        return self._rows(self._entries.expansions())

    def advance(self, limit: int) -> list[CallRow]:
        passable = self._first_wanted - self.count if self._query.lists_all_here() else 0
        passed, entries = self._entries.advance(limit, passable)
        self.count += passed
        return self._rows(entries)

    def _rows(self, entries: Sequence[Entry]) -> list[CallRow]:
        found = [entry for entry in entries if self._query.lists(entry)]
        wanted = found[max(0, self._first_wanted - self.count) :]
        self.count += len(found)
        return [self._query.row_for(entry) for entry in wanted]


class Calls(Query[CallRow]):
    """All of them; or those of one `name`; or those `depth` deep that the `parent` makes."""

    noun = "call"

    def __init__(
        self,
        program: Program,
        timeline: Timeline,
        line: str,
        *,
        name: str = "",
        depth: int = 0,
        parent: CallRow | None = None,
    ) -> None:
        steps = (parent.entry.entered, parent.horizon - 1) if parent else ()
        super().__init__(program, timeline, line, *steps)
        self.name, self.depth, self.parent = name, depth, parent

    def scan(self, count: int, first_wanted: int) -> _CallScan:
        return _CallScan(self, count, first_wanted)

    def lists_all_here(self) -> bool:
        """Whether a call of the right depth can be counted without a look at it."""
        entry = self.parent and self.parent.entry
        return not self.name and (not entry or self.timeline.typed_in(entry.thread) is entry.typed)

    def lists(self, entry: Entry) -> bool:
        parent = self.parent and self.parent.entry
        if parent and (entry.thread != parent.thread or entry.typed is not parent.typed):
            return False
        return self.depth in (0, entry.depth) and (not self.name or entry.is_of(self.name))

    def row_for(self, entry: Entry) -> CallRow:
        program, step = self.program, entry.step
        if has_two_levels(program, self.timeline.machine) and not is_bundled(program, entry.site):
            step = self._start_of_token(entry)
        return CallRow(step, entry.thread, entry.site, entry, is_bundled(program, entry.frame.span))

    def _start_of_token(self, entry: Entry) -> int:
        timeline = self.timeline
        with timeline.excursion():
            start = finish(Finder(timeline).last_source_step(entry.entered)) or 0
            finish(timeline.seek(start))
            return start if timeline.machine.thread(entry.thread).span == entry.site else entry.step

    def complete(self, rows: Sequence[CallRow]) -> Work[None]:
        timeline, later = self.timeline, None
        # From the last, so that the calls inside a long one need not be run through again.
        for row in rows if self.depth else reversed(rows):
            ending = yield from ending_of(timeline, row.entry, later)
            later = row.entry, ending
            forks = ending.step is not None and _has_forked(timeline.machine.thread(row.thread))
            end = timeline.furthest if ending.step is None else ending.step
            most = _LONGEST_FOLLOWED if end - row.step <= _LONGEST_FOLLOWED else _START_FOLLOWED
            yield from timeline.seek(row.step)
            follower = Follower(self.program, timeline, row.thread)
            if ending.step is None or forks:
                found = yield from follower.follow(min(end, row.step + most), most)
                found = Footprint(found.arguments)
                # Bundled code that does not return, such as HALT, is not meant to.
                row.remark = "forks" if forks else "has not returned" * (not row.is_bundled)
            else:
                found = yield from follower.follow(end, most)
                row.returns = True
                row.remark = EDITED * timeline.journal.is_edited_between(row.step, end)
            if is_assembly(self.program, timeline.machine):
                found = found._replace(stored=())  # Mostly, those are saved registers.
            row.ending, row.footprint = ending, found


def _has_forked(thread: Thread) -> bool:
    return thread.state == "done" and bool(thread.children)
