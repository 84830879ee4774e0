"""Names the token that set a watch off."""

from typing import TYPE_CHECKING, NamedTuple

from ...languages import Cell, Machine, Program, Span
from ...languages.contract.ability_checks import THREADS, supports
from ...languages.phrases import cut
from ...languages.reporting.frames import own_span

if TYPE_CHECKING:
    from ..session import Session

_LONGEST_TOKEN = 60
_INPUT = "input"


class WatchCause(NamedTuple):
    """For a step of bundled code, `span` is the user's call of it. `words` are such as
    ``written by `dup` on line 3``."""

    span: Span
    words: str


class Writer(NamedTuple):
    """What a step is blamed on: the user's token at `span`, unless there is another `cause`."""

    thread: int
    span: Span
    cause: str = ""


def writer_at(program: Program, machine: Machine, cell: Cell | None) -> Writer | None:
    """Of the next step, which changes the cell."""
    position = machine.position()
    span, effect = position and own_span(program, machine, position.thread), machine.effect()
    if not (position and span):
        return None
    if effect and effect.interrupts:
        return Writer(position.thread, span, effect.cause)
    targets = (flow.target for flow in effect.flows) if effect else ()
    is_input = cell and machine.shows_input(cell) and cell not in targets
    return Writer(position.thread, span, _INPUT if is_input else "")


def token_of(program: Program, span: Span | None) -> str:
    source = span and program.source(span.file)
    return cut(" ".join(source.excerpt(span).split()), _LONGEST_TOKEN) if span and source else ""


def watch_cause(session: "Session") -> WatchCause | None:
    """None unless the program has stopped for a watch."""
    program, timeline, stop = session.program, session.timeline, session.stop
    if stop.access is None or stop.access > timeline.furthest:
        return None
    machine = timeline.machine
    watch = next((one for one in session.breakpoints if one.number in stop.breakpoints[:1]), None)
    with timeline.excursion(to=stop.access):
        writer = writer_at(
            program, machine, watch.cell if watch and watch.kind == "watch" else None
        )
    if not writer:
        return None
    thread, span, cause = writer
    words = "read" if watch and watch.kind == "rwatch" else "written"
    if stop.access == timeline.step:
        words = f"about to be {words}"
    if cause == _INPUT:
        return WatchCause(span, f"changed by input that arrives at line {span.line}")
    if cause:
        return WatchCause(span, f"{words} by the {cause}, before line {span.line}")
    words += f" by `{token_of(program, span)}` on line {span.line}"
    words += f" of {span.file}" * (span.file != program.sources[0].name)
    if supports(machine, THREADS):
        words += f", in {machine.thread(thread).name}"
    return WatchCause(span, words)
