"""Finds the step that shows a failure best. Each search sets out from the end of the run."""

from typing import NamedTuple

from ....languages import Cell, Span
from ....languages.contract.typed_code import is_typed
from ....languages.reporting.circling import circling
from ...analysis.origin.search import Finder
from ...analysis.origin.tree import Origins
from ...analysis.printed import printing_of
from ...replies import Work, finish
from ...session import Session

# Typed code ends with a step or two of its own.
_MOST_TYPED_STEPS = 8


class Moment(NamedTuple):
    """`remark` says what happens there. `span` is its place, if that is not the next token."""

    step: int
    remark: str
    span: Span | None = None


def here(remark: str, session: Session) -> Work[Moment]:
    yield
    return Moment(session.step, remark, session.fault and session.fault.span)


def last_own_step(session: Session, remark: str = "the run ended here") -> Work[Moment]:
    timeline, step = session.timeline, session.step
    for _ in range(_MOST_TYPED_STEPS):
        if (earlier := (yield from Finder(timeline).last_source_step(step))) is None:
            break
        yield from timeline.seek(step := earlier)
        if (span := session.span) and not is_typed(span.file):
            return Moment(step, remark)
    return Moment(timeline.furthest, "")


def in_the_loop(session: Session) -> Work[Moment]:
    lines = circling(session.program, session.machine)
    return (yield from last_own_step(session, f"the run was {lines or 'here'}"))


def last_write(cell: Cell, name: str, session: Session) -> Work[Moment]:
    origins = Origins(session.program, session.timeline)
    node = origins.node(cell)
    yield from origins.grow(node, 1)
    if node.kind not in ("initial", "edit") and node.span and not is_typed(node.span.file):
        return Moment(node.step, f"{name} was last set here", node.span)
    return (yield from last_own_step(session, f"the run ended here, and had not set {name}"))


def printing(byte: int, remark: str, session: Session) -> Work[Moment]:
    if byte >= session.machine.host.output_length:
        return (yield from last_own_step(session, "the run ended here, with no more output"))
    return Moment((yield from printing_of(session.program, session.timeline, byte)).step, remark)


def first_warning(session: Session) -> Work[Moment]:
    """A warning is given once and has no step, so the run is halved, and listened to afresh."""
    timeline, host = session.timeline, session.machine.host
    before, after = 0, session.step
    while after - before > 1:
        middle = (before + after) // 2
        with timeline.excursion(to=before), host.rehearsal():
            finish(timeline.replay(middle))
            is_warned = any(one.severity == "warning" for one in host.warnings)
        before, after = (before, middle) if is_warned else (middle, after)
        yield
    return Moment(before, "this step is warned of")
