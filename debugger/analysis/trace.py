"""The last few source steps, found by replaying them."""

from typing import TYPE_CHECKING, NamedTuple

from ...languages import Cell, Machine, Position, Program, Span
from ...languages.contract.ability_checks import DERIVATION, REGISTERS, supports
from ...languages.contract.machine import ANY_DEPTH
from ...languages.reporting.report import stack_line
from ..engine.stop_checker import Goal
from ..engine.timeline import SOURCE_STEPS, Timeline
from ..expressions.evaluation import describe_cell
from ..replies import finish

if TYPE_CHECKING:
    from ..session import Session

# How far back to look, in machine steps, when source steps are few and far between.
_FURTHEST_BACK = 1 << 18
_MOST_WRITES_SHOWN = 4
_MOST_LOOKS_BACK = 10


class TraceRow(NamedTuple):
    """A token that ran from `step`, `depth` calls deep, and its `outcome`: the stack it left,
    bottom first, or for a machine with registers what it wrote, as in `R1=x0002`.

    In a calculus it has a `derivation` instead: the whole term as it stands at `step`, after `==`
    unless a statement starts there."""

    step: int
    thread: int
    depth: int
    span: Span | None
    token: str
    outcome: str
    derivation: str | None = None


class _Writes(NamedTuple):
    """How a machine with registers stood before a source step, and the cells it was to write."""

    step: int
    address: int
    registers: dict[Cell, int | None]
    targets: list[Cell]

    @classmethod
    def of(cls, machine: Machine) -> "_Writes | None":
        registers = {one.cell: one.value.number for one in machine.registers() if one.cell}
        if not (registers and (effect := machine.effect()) and (position := machine.position())):
            return None
        targets = [flow.target for flow in effect.flows[:_MOST_WRITES_SHOWN]]
        return cls(machine.steps, position.address, registers, targets)

    def text(self, program: Program, machine: Machine) -> str:
        cells = [cell for cell in self.targets if cell.kind != "internal"]
        if machine.steps > self.step + 1:
            # Of a call into bundled code, only what lasts is of interest.
            cells = [
                one.cell
                for one in machine.registers()
                if one.cell and self.registers[one.cell] not in (one.value.number, self.address)
            ]
        values = ((describe_cell(cell, program), machine.read(cell)) for cell in cells)
        return " ".join(f"{name}={value.text}" for name, value in values if value)


def trace_rows(session: "Session", count: int) -> list[TraceRow]:
    """The rows to show: the recent steps, or a derivation up to the term that they have led to."""
    program, timeline = session.program, session.timeline
    machine = timeline.machine
    if not supports(machine, DERIVATION):
        return recent_steps(session, count)
    position = machine.position()
    rows = [_row_at(program, machine, position)] if position and position.in_source else []
    # One line more than is wanted, since the first may have begun earlier.
    for _ in range(_MOST_LOOKS_BACK):
        if (missing := count + 1 - len(_without_repeats(rows))) <= 0:
            break
        wanted = max(missing, count // 2)
        with timeline.excursion(to=rows[0].step if rows else timeline.step):
            earlier = recent_steps(session, wanted)
        rows[:0] = earlier
        if len(earlier) < wanted:
            break
    return _without_repeats(rows)[-count:]


def _without_repeats(rows: list[TraceRow]) -> list[TraceRow]:
    """A step that only moves a term onto the stack leaves the derivation as it reads. Each line
    goes to the last step at which it holds."""
    lines: list[TraceRow] = []
    for row in rows:
        above = lines[-1].derivation if lines else None
        if above is not None and row.derivation == f"=={above[2:]}":
            lines[-1] = row._replace(derivation=above)
        else:
            lines.append(row)
    return lines


def recent_steps(session: "Session", count: int) -> list[TraceRow]:
    """Up to `count` rows, oldest first."""
    program, timeline = session.program, session.timeline
    rows: list[TraceRow] = []
    now = end = timeline.step
    width = count
    with timeline.excursion():
        while end > 0 and len(rows) < count and now - end < _FURTHEST_BACK:
            start = max(end - width, 0)
            rows[:0] = _rows_between(program, timeline, start, end, rows[0].step if rows else now)
            # Aim at the rows still missing, at the density met so far.
            missing = count - len(rows)
            width = min(8 * width, (now - start) * (missing + 1) // (len(rows) or 1) + 1)
            end = start
    return rows[-count:]


def _rows_between(
    program: Program, timeline: Timeline, start: int, end: int, next_row: int
) -> list[TraceRow]:
    """The rows that begin from `start` up to `end`; the last of them lasts until `next_row`."""
    machine = timeline.machine
    rows: list[TraceRow] = []
    finish(timeline.seek(start))
    writes = None
    while True:
        position = machine.position()
        over = timeline.step >= (next_row if rows else end)
        if over or (position and position.in_source):
            if rows and rows[-1].derivation is None:
                thread = rows[-1].thread
                left = writes.text(program, machine) if writes else stack_line(machine, thread)
                rows[-1] = rows[-1]._replace(outcome=left)
            if over or not position:
                return rows
            rows.append(_row_at(program, machine, position))
            writes = _Writes.of(machine) if rows[-1].derivation is None else None
        timeline.advance(next_row if rows else end, SOURCE_STEPS)


def _row_at(program: Program, machine: Machine, position: Position) -> TraceRow:
    """The row that begins now, as yet without an outcome."""
    span = machine.thread(position.thread).span
    source = span and program.source(span.file)
    token = source.excerpt(span) if span and source else ""
    if supports(machine, REGISTERS):
        token = " ".join(token.split())
        if (effect := machine.effect()) and effect.interrupts:
            span, token = None, effect.cause
    derivation = machine.derivation()
    if derivation is not None:
        begins_line = span and source and not source.lines[span.line - 1][: span.column - 1].strip()
        starts = begins_line and position.depth == 0
        derivation = f"{'  ' if starts else '=='} {derivation}".rstrip()
    return TraceRow(machine.steps, position.thread, position.depth, span, token, "", derivation)


def last_token(session: "Session") -> Span | None:
    """The user's token that ran last."""
    with session.timeline.excursion():
        finish(session.navigator.backward((), Goal(ANY_DEPTH)))
        position = session.machine.position()
        return position and session.machine.thread(position.thread).span
