"""Runs one case, and lists what is wrong with it."""

from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache, partial

from ...languages import Diagnostic, Value
from ..expressions.evaluation import Expression
from ..expressions.syntax import Function, Node, walk
from ..replies import CommandError, Work
from ..session import Session
from .case import Case
from .failures.calls import missing_call
from .failures.comparing import Comparer, wrong_output
from .failures.detaching import detached
from .failures.failure import Failure, help_line
from .failures.moments import Moment, first_warning
from .failures.texts import Difference
from .performing import Performer, Stopped, refusal
from .suite.model import Test


def check(session: Session, case: Case, helpers: int) -> Work[list[Failure]]:
    """The session stands at step 0, and is left at the run's end. Its last `helpers` sources are
    the suite's own. Raises `TooSlow`."""
    test, performer = case.test, Performer(session, case.test)
    try:
        yield from performer.set_up()
        with _foreseeing(session, (*test.expect, *test.same)):
            yield from performer.run(case.switches)
    except Stopped as stopped:
        return [stopped.failure]
    failures = performer.broken_conventions(test.run)
    failures += [*_ending(session, test), *_values(session, case)]
    if test.calls:
        try:
            failures += filter(None, [(yield from missing_call(session, test.calls))])
        except CommandError as error:
            failures.append(refusal(", ".join(test.calls), error))
    if test.warnings == "fail":
        failures += _warned(session, helpers)
    return failures


def agreed_values(session: Session, test: Test) -> list[Value]:
    """Of the reference, at its end. Raises `CommandError`."""
    evaluator = session.evaluator()
    return [detached(evaluator.value(Expression.parse(text).tree), evaluator) for text in test.same]


@contextmanager
def _foreseeing(session: Session, texts: Sequence[str]) -> Generator[None]:
    """Notes each `old(…)` on the way. To go back for it would take as long as a short run."""
    navigator, usual = session.navigator, session.navigator.on_departure
    if nodes := [node for text in texts if "old" in text for node in _asked_of_old(text)]:
        navigator.on_departure = lambda: session.old_values.foresee(session.evaluator(), nodes)
    try:
        yield
    finally:
        navigator.on_departure = usual


@lru_cache(maxsize=64)
def _asked_of_old(text: str) -> Sequence[Node]:
    try:
        parts = walk(Expression.parse(text).tree)
    except CommandError:
        return ()
    return [part.argument for part in parts if isinstance(part, Function) and part.name == "old"]


def _ending(session: Session, test: Test) -> Iterator[Failure]:
    if test.output is not None:
        output = session.machine.host.output().decode(errors="replace")
        if difference := Difference.of(output, test.output, test.match):
            yield wrong_output(difference)
    if session.stop.reason == "exit" and (code := session.machine.exit_code()) != test.exit:
        yield Failure(f"expected the exit code {test.exit}, but it is {code}")


def _values(session: Session, case: Case) -> Iterator[Failure]:
    test, evaluator = case.test, session.evaluator()
    wanted = [*((text, None) for text in test.expect), *zip(test.same, case.agreed, strict=False)]
    for text, agreed in wanted:
        try:
            expression = Expression.parse(text)
            if agreed:
                yield from filter(
                    None, [Comparer(session).disagreement(expression, agreed, test.match)]
                )
            elif not evaluator.number(expression.tree):
                yield Comparer(session).false_expectation(expression)
        except CommandError as error:
            yield _without_value(session, text, error)


def _without_value(session: Session, text: str, error: CommandError) -> Failure:
    try:
        session.evaluator().checked(text)
    except CommandError as cause:
        return refusal(text, cause)
    return Failure(f"expected {text}, but {error}")


def _warned(session: Session, helpers: int) -> Iterator[Failure]:
    own = {source.name for source in session.sources[: len(session.sources) - helpers]}
    on_loading = [one for one in session.program.warnings if one.span and one.span.file in own]
    for warning in (*session.run_warnings, *on_loading):
        if warning.severity == "warning":
            find = partial(_at_the_start, warning) if warning in on_loading else first_warning
            details = help_line(warning.suggestion)
            yield Failure(f"this test allows no warning: {warning.message}", details, find)
            return


def _at_the_start(warning: Diagnostic, _: Session) -> Work[Moment]:
    yield
    return Moment(0, "this is warned of", warning.span)
