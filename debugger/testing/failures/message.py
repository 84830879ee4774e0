"""Puts a case's failures into words, and takes its run to the most telling step."""

from collections.abc import Iterator, Sequence

from ....languages.contract.diagnostics import quoted
from ....languages.phrases import counted, cut
from ....languages.reporting.frames import own_span
from ....languages.reporting.report import underlined
from ....languages.visible import visible
from ...expressions.escapes import escaped
from ...replies import Work
from ...session import Session
from ..case import Case
from ..suite.templates import spelled
from .failure import Failure, help_line
from .moments import Moment

_MOST_FAILURES, _MOST_WARNINGS, _MOST_COMMANDS = 5, 3, 8
_LONGEST_LINE, _LONGEST_VALUES = 400, 120


def headline(case: Case, failure: Failure) -> str:
    values = ", ".join(f"{name} = {spelled(value)}" for name, value in case.values.items())
    settings = [f"with {cut(values, _LONGEST_VALUES)}"] * bool(values)
    settings += ["under another schedule"] * bool(case.switches)
    line = ": ".join(filter(None, [", ".join(settings), failure.summary]))
    return visible(cut(line, _LONGEST_LINE))


def explain(session: Session, case: Case, failures: Sequence[Failure]) -> Work[tuple[str, Moment]]:
    """The run has just ended, and is left at that moment. The message begins with a `headline`."""
    first, *others = failures
    warnings = [*_warnings(session, failures)]
    stop = session.stop
    moment = yield from first.find(session)
    if moment.step != session.furthest:
        session.came_from = session.furthest
    stop_there = yield from session.navigator.jump(moment.step)
    session.stop = stop if moment.step == session.furthest else stop_there
    lines = [headline(case, first), *(f"  {line}" for line in first.details)]
    if any(type(one) is str and quoted(one) in first.summary for one in case.values.values()):
        lines.append('  help: a choice is filled in as it stands; for a text, write "{name}"')
    span = moment.span or own_span(session.program, session.machine, session.thread)
    if span and moment.remark:
        lines.append(f"{span.file}:{span.line}: {moment.remark}, at step {moment.step:,}")
        lines += underlined(span, session.program.sources)
    for failure in others[:_MOST_FAILURES]:
        lines += [f"also: {failure.summary}", *(f"  {line}" for line in failure.details)]
    if more := len(others[_MOST_FAILURES:]):
        lines.append(f"and {counted(more, 'more failure')}")
    lines += [*warnings, *_what_was_run(session, case)]
    return visible("\n".join(cut(line, _LONGEST_LINE) for line in lines)), moment


def _warnings(session: Session, failures: Sequence[Failure]) -> Iterator[str]:
    """Those that are not among the failures."""
    said = "\n".join(failure.summary for failure in failures)
    new = [
        one for one in (*session.program.warnings, *session.run_warnings) if one.message not in said
    ]
    for warning in [one for one in new if one.severity == "warning"][:_MOST_WARNINGS]:
        yield str(warning)
        yield from (f"  {line}" for line in help_line(warning.suggestion))


def _what_was_run(session: Session, case: Case) -> Iterator[str]:
    test, machine = case.test, session.machine
    if test.input:
        yield f'input: "{escaped(test.input)}"'
    if test.setup or test.run != "continue":
        lines = [
            *test.setup[:_MOST_COMMANDS],
            *["…"] * (len(test.setup) > _MOST_COMMANDS),
            test.run,
        ]
        for index, line in enumerate(lines):
            yield f"{'' if index else 'ran:':4} {' '.join(line.splitlines())}"
    if switches := [f"{machine.thread(one).name} at step {at:,}" for at, one in case.switches]:
        yield f"turns were given to: {', '.join(switches)}"
    if session.options.get("fill") == "random":
        yield f"fill: random, with seed {session.options['seed']}"
