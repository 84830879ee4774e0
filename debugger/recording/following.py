"""Takes a session where a recording says, and notices when the program will not go there."""

from bisect import bisect_right
from collections.abc import Generator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ...languages import LoadError, Status
from ...languages.contract.limits import MAX_KEPT_OUTPUT_BYTES
from ..engine.journal import Edit, Event, Input, NewStack, Schedule, Typed, Undo
from ..engine.timeline import Timeline, Unrepeatable
from ..replies import Work
from ..typed_code import loaded
from .entries import Happened, Played, Run, Setting

if TYPE_CHECKING:
    from ..session import Session

_MOST_OUTPUT = 4 * MAX_KEPT_OUTPUT_BYTES


class Strayed(Exception):
    """The run is not the recorded one."""

    def __init__(self, step: int, what: str) -> None:
        super().__init__(f"at step {step:,}, {what}")
        self.step = step
        self.what = what


def new_session(session_class: "type[Session]", setting: Setting, run: Run) -> "Session":
    language, bundled, input, piped = setting
    with _loading():
        return session_class(language, *run, input=input, bundled=bundled, piped=piped)


def begin(session: "Session", run: Run) -> None:
    with _loading():
        session.begin(*run)


def reach(timeline: Timeline, step: int) -> Work[None]:
    try:
        for _ in timeline.seek(step):
            if timeline.machine.host.output_length > _MOST_OUTPUT:
                what = f"the output passes the {_MOST_OUTPUT >> 20} MiB that a replay can keep"
                raise Strayed(timeline.step, what)
            yield
    except Unrepeatable:
        how = "ends" if timeline.ended else "waits for input"
        what = f"the program {how}, but the recording goes on to step {step:,}"
        raise Strayed(timeline.step, what) from None
    timeline.advance(step)


def record_events(session: "Session", events: Sequence[Happened]) -> Work[None]:
    """Goes to each one's step, and records it there. Typing is taken in a stretch at a time."""
    timeline, typed = session.timeline, list[tuple[int, Input]]()
    for step, event in events:
        is_ahead = step >= typed[-1][0] if typed else step > timeline.furthest
        if isinstance(event, Input) and not event.last and is_ahead:
            typed.append((step, event))
            continue
        yield from _reach_through(timeline, typed)
        yield from reach(timeline, step)
        record_event(session, event)
        yield
    yield from _reach_through(timeline, typed)


def _reach_through(timeline: Timeline, typed: list[tuple[int, Input]]) -> Work[None]:
    if typed:
        with timeline.expecting(typed):
            yield from reach(timeline, typed[-1][0])
        typed.clear()
        yield


def record_event(session: "Session", event: Event | Undo) -> None:
    timeline = session.timeline
    try:
        if _has_target(session, event):
            if isinstance(event, Undo):
                timeline.take_back(
                    bisect_right(timeline.journal.steps, timeline.step) - event.events
                )
            elif isinstance(event, Typed):
                timeline.record(loaded(event, session.language, session.program, timeline))
            else:
                timeline.record(event)
            return
        cause = "what it changes does not exist"
    except Exception as error:  # Adapters are not written for cells that no command can name.
        cause = str(error)
    what = f"the recorded {type(event).__name__.lower()} is refused: {cause}"
    raise Strayed(session.timeline.step, what)


def settle(timeline: Timeline, played: Played) -> Work[None]:
    """Makes the timeline as long as it was after a command, and stands where that ended."""
    if (timeline.furthest, timeline.ending) != (played.furthest, played.ending):
        yield from reach(timeline, played.furthest)
        timeline.forget_future()
        if played.ending is Status.FAULT:
            timeline.advance(played.furthest + 1)  # A fault shows only when its step is tried.
        if played.ending and (timeline.step, timeline.ending) != (played.furthest, played.ending):
            what = f"the recorded {played.ending.name.lower()} does not happen"
            raise Strayed(played.furthest, what)
    yield from reach(timeline, played.step)


def _has_target(session: "Session", event: Event | Undo) -> bool:
    machine = session.machine
    if isinstance(event, Undo):
        return 0 < event.events <= len(session.timeline.journal.at(machine.steps))
    if isinstance(event, Schedule | NewStack | Typed):
        return event.thread < machine.thread_count()
    if not isinstance(event, Edit):
        return True
    kind, key, thread = event.cell
    if thread >= machine.thread_count():
        return False
    if kind == "stack":
        return int(key) < machine.stack_depth(thread)
    return kind != "memory" or session.program.has_memory(int(key))


@contextmanager
def _loading() -> Generator[None]:
    try:
        yield
    except LoadError as error:
        first = next(one for one in error.diagnostics if one.severity == "error")
        place = f"{first.span}: " if first.span else ""
        raise Strayed(0, f"the recorded sources do not load: {place}{first.message}") from None
    except Exception as error:  # Adapters are not written for arbitrary options or bundled code.
        raise Strayed(0, f"the recorded options or bundled code are unusable: {error}") from None
