"""`hits` and `history`: each step at which a breakpoint or a watch would stop."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic

from ....languages import Cell, Machine, Position, Program, Value
from ....languages.contract.ability_checks import is_assembly
from ....languages.reporting.report import stack_line
from ...breakpoints.breakpoint import Breakpoint
from ...breakpoints.hit_counts import HitLedger, HitRule
from ...engine.journal import Edit, Event, NewStack, Typed
from ...engine.stop_checker import Goal, Hit, StopChecker
from ...engine.timeline import SOURCE_STEPS, Timeline
from ...expressions.evaluation import Evaluator, Expression, plain
from ...expressions.old_values import OldValues
from ...replies import CommandError, Work
from ..footprint.copies import top_part
from ..footprint.follower import Follower
from ..footprint.operands import Operand, listed, short_text
from ..watch_cause import token_of, writer_at
from .query import Query, R
from .rows import Part, Row, plain_values

_MOST_STEPS_A_TOKEN = 200


class _StopScan(Generic[R]):
    """A hit count on the point makes the hot loop count and pass the stops that are unwanted."""

    def __init__(self, query: "_StopQuery[R]", count: int, first_wanted: int) -> None:
        self._timeline = timeline = query.timeline
        self._row_for: Callable[[Hit, Position | None], R] = query.row_for
        self._point = replace(query.point, hits=HitRule(">=", first_wanted + 1), ledger=HitLedger())
        self._point.ledger.note(timeline.step, count)
        self._checker = StopChecker(query.program, timeline, [self._point], Goal(), query.complain)
        self._checker.begin()

    @property
    def count(self) -> int:
        return self._point.ledger.before(self._timeline.step)[1]

    def look(self) -> list[R]:
        hits = self._checker.place_hits()
        self._checker.begin()
        return [self._row_for(hit, self._timeline.machine.position()) for hit in hits]

    def advance(self, limit: int) -> list[R]:
        self._timeline.advance(min(limit, self._checker.horizon()), self._checker.stops)
        position = self._timeline.machine.position()
        return [self._row_for(hit, position) for hit in self._checker.hits(position)]


class _StopQuery(Query[R]):
    def __init__(self, program: Program, timeline: Timeline, line: str, point: Breakpoint) -> None:
        super().__init__(program, timeline, line)
        self.point = point
        self._old_values = OldValues(timeline)

    def scan(self, count: int, first_wanted: int) -> _StopScan[R]:
        return _StopScan(self, count, first_wanted)

    def row_for(self, hit: Hit, position: Position | None) -> R:
        raise NotImplementedError

    def complain(self, _: Breakpoint, error: CommandError) -> None:
        self.remark = f"the condition counts as false where {error}"

    def _value(self, expression: Expression, thread: int) -> Value | None:
        machine = self.timeline.machine
        if thread >= machine.thread_count():
            return None
        try:
            return Evaluator(self.program, machine, thread, self._old_values).value(expression.tree)
        except CommandError:
            return None


@dataclass(eq=False)
class HitRow(Row):
    """Its `values` are None until it is known what the token reads, by step `until`."""

    values: Sequence[Operand] | None
    stack: str = ""
    until: int = 0

    @property
    def horizon(self) -> int:
        return max(self.step, self.until)

    @property
    def is_complete(self) -> bool:
        return self.values is not None

    def parts(self) -> list[Part]:
        values = listed(self.values or (), " ")
        if not self.stack:
            return [(values, "value")]
        reads: list[Part] = [("reads ", "aside"), (f"{values}  ", "value")] if values else []
        return [*reads, ("stack ", "aside"), (self.stack, "plain")]

    def as_data(self) -> dict[str, Any]:
        return {**super().as_data(), "values": plain_values(self.values or ())}


class Hits(_StopQuery[HitRow]):
    noun = "hit"
    shown: Sequence[Expression] = ()

    @property
    def token(self) -> str:
        """Empty, if the place has several."""
        spans = self.point.place.spans if self.point.place else ()
        return token_of(self.program, spans[0]) if len(spans) == 1 else ""

    def row_for(self, hit: Hit, position: Position | None) -> HitRow:
        assert position
        machine, thread = self.timeline.machine, position.thread
        row = HitRow(machine.steps, thread, machine.thread(thread).span, None)
        if hit.point.place and len(spans := hit.point.place.spans) == 1:
            row.span = spans[0]  # Which may be a word that was expanded there.
        if self.shown:
            row.values = [Operand(one.text, self._value(one, thread)) for one in self.shown]
        elif not is_assembly(self.program, machine):
            row.stack = stack_line(machine, thread)
        return row

    def complete(self, rows: Sequence[HitRow]) -> Work[None]:
        for row in rows:
            row.values = yield from self._reads(row)

    def _reads(self, row: HitRow) -> Work[Sequence[Operand]]:
        """A token that goes into bundled code reads what that does."""
        timeline, machine = self.timeline, self.timeline.machine
        yield from timeline.seek(row.step)
        effect, position = machine.effect(), machine.position()
        cells = top_part(effect.reads) if effect else ()
        direct = [Operand.at(cell, self.program, machine) for cell in cells]
        if position and row.step < timeline.furthest:
            timeline.advance(row.step + 1)
            while position.in_source and timeline.step < timeline.furthest and _is_bundled(machine):
                timeline.advance(timeline.furthest, SOURCE_STEPS)
                yield
        row.until = end = timeline.step
        if end <= row.step + 1:
            return [one for one in direct if one.value]
        yield from timeline.seek(row.step)
        follower = Follower(self.program, timeline, row.thread)
        return (yield from follower.follow(end, _MOST_STEPS_A_TOKEN)).arguments


@dataclass(eq=False)
class ChangeRow(Row):
    """Its place and thread are the writer's. `writer` is None until that is known."""

    old: Value | None
    new: Value | None
    writer: str | None = None

    @property
    def is_complete(self) -> bool:
        return self.writer is not None

    def parts(self) -> list[Part]:
        return [(f"{short_text(self.old)} → ", "plain"), (short_text(self.new), "value")]

    def writer_parts(self) -> list[Part]:
        return [(self.writer or "", "name")]

    def as_data(self) -> dict[str, Any]:
        old, new = (value and plain(value) for value in (self.old, self.new))
        return {**super().as_data(), "old": old, "new": new}


class History(_StopQuery[ChangeRow]):
    noun = "change"

    def row_for(self, hit: Hit, position: Position | None) -> ChangeRow:
        return ChangeRow(self.timeline.step, self.point.thread or 0, None, hit.old, hit.new)

    def complete(self, rows: Sequence[ChangeRow]) -> Work[None]:
        timeline = self.timeline
        for row in rows:
            if any(_edits(event, self.point.cell) for event in timeline.journal.at(row.step)):
                row.writer = "(your edit)"
                continue
            yield from timeline.seek(row.step - 1)
            writer = writer_at(self.program, timeline.machine, self.point.cell)
            if writer:
                row.thread, row.span = writer.thread, writer.span
            cause = writer and writer.cause and f"({writer.cause})"
            row.writer = cause or token_of(self.program, row.span)
            yield

    def level(self) -> int | None:
        point = self.point
        assert point.watched
        machine = self.timeline.machine
        value = (
            machine.read(point.cell)
            if point.cell
            else self._value(point.watched, point.thread or 0)
        )
        return value and (value.number if value.signed is None else value.signed)


def _is_bundled(machine: Machine) -> bool:
    position = machine.position()
    return position is not None and not position.in_source


def _edits(event: Event, cell: Cell | None) -> bool:
    """Without a `cell`, an expression is watched, which any edit may change."""
    if isinstance(event, Typed):
        return bool(event.snippet and cell in event.snippet.sets)
    if isinstance(event, Edit):
        return cell in (None, event.cell)
    return isinstance(event, NewStack) and cell is None
