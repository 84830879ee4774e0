"""Runs a test's case in a session that someone will look at, or that is kept as a recording."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from ...languages import LoadError, Source
from ..breakpoints.breakpoint import Breakpoints
from ..engine.journal import Schedule
from ..expressions.evaluation import Expression
from ..recording.entries import Run
from ..replies import CommandError, Reply, Work
from ..session import Session
from .case import Case
from .checking import check
from .failures.failure import Failure
from .failures.message import explain
from .performing import TooSlow
from .suite.model import Suite


class OpenedTest(NamedTuple):
    """The present run is that of this test. The `remark` says what goes wrong at the `step`."""

    name: str
    step: int
    remark: str


def open_case(session: Session, suite: Suite, case: Case, seed: int) -> Work[str]:
    """Begins a new run, and stands where it fails, or if it passes just after its setup.
    Returns the failure's message."""
    if session.whole_input is not None:
        raise CommandError("a test has input of its own; open the program without --input")
    sources = (*suite.without_helpers(session.own_sources), *suite.helpers_for(case.test))
    try:
        session.restart_with(Run(sources, suite.options_for(case.test, seed)), presets=False)
    except LoadError as error:
        raise CommandError(f"the program does not load for this test:\n{error}") from None
    points, session.breakpoints = session.breakpoints, Breakpoints()
    try:
        return (yield from _go_through(session, suite, case))[0]
    finally:
        session.breakpoints = points
        session.navigator.names_loops = True


def record_case(
    path: str, suite: Suite, sources: Sequence[Source], case: Case, seed: int
) -> Work[None]:
    """`sources` are the program's own. Raises `CommandError`."""
    sources = (*sources, *suite.helpers_for(case.test))
    session = Session(suite.language, sources, suite.options_for(case.test, seed))
    message, failures = yield from _go_through(session, suite, case)
    for text in failures[0].displays if failures else ():
        with suppress(CommandError):
            session.evaluate(text)  # One that has no value yet, or a register, is only in the way.
            if not session.machine.cell_named(text, 0) or not session.machine.registers():
                session.displays.append(Expression.parse(text))
    session.log.note_command(f"test {case.test.name}", Reply(message))
    session.record(path)


def _go_through(session: Session, suite: Suite, case: Case) -> Work[tuple[str, list[Failure]]]:
    try:
        failures = yield from check(session, case, len(suite.helpers_for(case.test)))
    except TooSlow as slow:
        raise CommandError(str(slow)) from None
    message, remark = "", ""
    if failures:
        message, (_, remark, _) = yield from explain(session, case, failures)
    else:
        session.stop = yield from session.navigator.jump(_last_change(session))
    session.opened_test = OpenedTest(case.test.name, session.step, remark)
    return message, failures


def _last_change(session: Session) -> int:
    """The step at which the test last set a value or began a call."""
    journal = session.timeline.journal
    pairs = zip(journal.steps, journal.events, strict=True)
    return max(step for step, event in pairs if not isinstance(event, Schedule))
