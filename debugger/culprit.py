"""Names the token that set a watch off."""

from typing import TYPE_CHECKING, NamedTuple

from ..languages import Span
from ..languages.frames import own_span
from ..languages.phrases import cut
from .replies import finish

if TYPE_CHECKING:
    from .session import Session

_LONGEST_TOKEN = 60


class Culprit(NamedTuple):
    """For a step of bundled code, `span` is the user's call of it. `words` are such as
    ``written by `dup` on line 3``."""

    span: Span
    words: str


def culprit(session: "Session") -> Culprit | None:
    """None unless the program has stopped for a watch."""
    program, timeline, stop = session.program, session.timeline, session.stop
    if stop.access is None or stop.access > timeline.furthest:
        return None
    machine = timeline.machine
    with timeline.excursion():
        finish(timeline.seek(stop.access))
        position = machine.position()
        span = position and own_span(program, machine, position.thread)
    if not (position and span and (source := program.source(span.file))):
        return None
    kinds = (one.kind for one in session.breakpoints if one.number == stop.breakpoints[0])
    words = "read" if "rwatch" in kinds else "written"
    if stop.access == timeline.step:
        words = f"about to be {words}"
    words += f" by `{cut(' '.join(source.excerpt(span).split()), _LONGEST_TOKEN)}`"
    words += f" on line {span.line}" + f" of {span.file}" * (source is not program.sources[0])
    if machine.thread_count() > 1:
        words += f", in {machine.thread(position.thread).name}"
    return Culprit(span, words)
