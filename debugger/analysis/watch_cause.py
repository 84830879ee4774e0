"""Names the token that set a watch off."""

from typing import TYPE_CHECKING, NamedTuple

from ...languages import Span
from ...languages.contract.ability_checks import THREADS, supports
from ...languages.phrases import cut
from ...languages.reporting.frames import own_span

if TYPE_CHECKING:
    from ..session import Session

_LONGEST_TOKEN = 60


class WatchCause(NamedTuple):
    """For a step of bundled code, `span` is the user's call of it. `words` are such as
    ``written by `dup` on line 3``."""

    span: Span
    words: str


def watch_cause(session: "Session") -> WatchCause | None:
    """None unless the program has stopped for a watch."""
    program, timeline, stop = session.program, session.timeline, session.stop
    if stop.access is None or stop.access > timeline.furthest:
        return None
    machine = timeline.machine
    with timeline.excursion(to=stop.access):
        position = machine.position()
        span, effect = position and own_span(program, machine, position.thread), machine.effect()
    if not (position and span and (source := program.source(span.file))):
        return None
    watch = next((one for one in session.breakpoints if one.number in stop.breakpoints[:1]), None)
    words = "read" if watch and watch.kind == "rwatch" else "written"
    if stop.access == timeline.step:
        words = f"about to be {words}"
    if effect and effect.interrupts:
        return WatchCause(span, f"{words} by the {effect.cause}, before line {span.line}")
    cell = watch.cell if watch and watch.kind == "watch" else None
    targets = (flow.target for flow in effect.flows) if effect else ()
    if cell and machine.shows_input(cell) and cell not in targets:
        return WatchCause(span, f"changed by input that arrives at line {span.line}")
    words += f" by `{cut(' '.join(source.excerpt(span).split()), _LONGEST_TOKEN)}`"
    words += f" on line {span.line}" + f" of {span.file}" * (source is not program.sources[0])
    if supports(machine, THREADS):
        words += f", in {machine.thread(position.thread).name}"
    return WatchCause(span, words)
