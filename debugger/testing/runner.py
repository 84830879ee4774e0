"""Runs a test on a program: all its cases, until one fails."""

from collections.abc import Callable, Iterable, Sequence
from time import perf_counter
from typing import NamedTuple

from ...languages import Diagnostic, LoadError, Options, Source
from ...languages.contract.ability_checks import EXPLORING, supports
from ...languages.phrases import counted
from ..replies import CommandError, Work
from ..session import Session
from .case import Case
from .checking import agreed_values, check
from .coverage import Coverage
from .failures.failure import Failure
from .failures.message import explain, headline
from .performing import TooSlow, refusal
from .results import Result, load_failure
from .schedules import schedules_of, search_after_setup
from .sessions import Sessions
from .suite.model import Suite, SuiteError, Test
from .varying.cases import Cases
from .varying.shrinking import shrunk
from .varying.variable import Draw, values_of

# Shrinking stops after as many steps as this many cases may take.
_SHRINKING_BUDGET = 40


class Passed(NamedTuple):
    """Some cases, none of which failed. `first` is the first that was not skipped. They have
    `compared` something if the reference ever gave more than an empty output."""

    cases: int = 0
    skipped: int = 0
    thorough: bool = True
    first: Draw = ()
    compared: bool = False

    def plus(self, more: "Passed") -> "Passed":
        return Passed(
            self.cases + more.cases,
            self.skipped + more.skipped,
            self.thorough and more.thorough,
            self.first if self.cases else more.first,
            self.compared or more.compared,
        )


Help = Callable[[int, int], Passed | None]
"""It is asked before batch N of so many is tried, and answers if that has passed elsewhere."""


class _Trial(NamedTuple):
    """`skipped` is true if the `failures` are the reference's. It is not `thorough` if some
    schedules were left untried."""

    case: Case
    failures: Sequence[Failure] = ()
    skipped: bool = False
    thorough: bool = True

    @property
    def fails(self) -> bool:
        return bool(self.failures) and not self.skipped


class Runner:
    """Unless it `explains`, a failure is not shrunk, and its message is one line."""

    def __init__(
        self,
        suite: Suite,
        sources: Sequence[Source],
        seed: int,
        *,
        explains: bool = True,
        coverage: Coverage | None = None,
    ) -> None:
        self.suite, self.seed, self._explains = suite, seed, explains
        self.sources = tuple(sources)
        self.cases_run = 0
        """Of the present test."""
        self._coverage = coverage
        self._helpers: tuple[Source, ...] = suite.helpers
        self._own = Sessions(suite.language, (*sources, *suite.helpers), coverage)
        self._references: dict[Sequence[Source], Sessions] = {}
        self._options: dict[int, Options] = {}
        self._steps = 0

    def afresh(self) -> "Runner":
        """One with nothing loaded, which can be sent to another process."""
        return Runner(self.suite, self.sources, self.seed)

    def close(self) -> None:
        """Completes the coverage."""
        self._own.close()

    def run(self, test: Test, helped: Help | None = None) -> Work[Result]:
        """Raises `SuiteError`."""
        began, self.cases_run = perf_counter(), 0
        try:
            result = yield from self._run(test, helped)
        except LoadError as error:
            sources = (*self.sources, *self._helpers)
            result = Result(test, load_failure(error.diagnostics, sources), loads=False)
        except TooSlow as slow:
            result = Result(test, str(slow), cases=self.cases_run + 1, is_unusual=True)
        return result._replace(seconds=perf_counter() - began)

    def cases(self, test: Test) -> Cases:
        return Cases(test.vary, test.cases, f"{self.seed} {test.name}")

    def passes(self, test: Test, draws: Iterable[Draw]) -> Work[Passed | None]:
        """None if a case fails. Raises `LoadError` or `TooSlow`."""
        passed, failing = yield from self._until_failure(test, draws)
        return None if failing else passed

    def _run(self, test: Test, helped: Help | None) -> Work[Result]:
        cases, total = self.cases(test), Passed()
        for number in cases.batches:
            failing = None
            if not (passed := helped and helped(number, len(cases.batches))):
                passed, failing = yield from self._until_failure(test, cases.batch(number))
            total = total.plus(passed)
            self.cases_run = total.cases
            if failing:
                is_exhaustive = cases.is_exhaustive and total.thorough
                message, (case, failures, *_) = yield from self._account_of(test, *failing)
                result = Result(test, message, total.cases + 1, total.skipped, is_exhaustive, case)
                return result._replace(is_unusual=failures[0].is_unusual)
        if not total.cases:
            trial = yield from self._try(test, next(cases.batch(0)))
            raise self._no_case_left(test, trial, total.skipped)
        values = values_of(test.vary, total.first)
        is_exhaustive = cases.is_exhaustive and total.thorough
        result = Result(test, "", *total[:2], is_exhaustive, Case(test.filled(values), values))
        checks_more = test.expect or test.calls or test.output is not None or total.compared
        return result._replace(is_vacuous=bool(test.reference) and not checks_more)

    def _until_failure(
        self, test: Test, draws: Iterable[Draw]
    ) -> Work[tuple[Passed, tuple[Draw, _Trial] | None]]:
        self._load_beside(self.suite.helpers_for(test))
        passed = Passed()
        for draw in draws:
            trial = yield from self._try(test, draw)
            if trial.fails:
                return passed, (draw, trial)
            compared = any(value.text != '""' for value in trial.case.agreed)
            passed = passed.plus(
                Passed(not trial.skipped, trial.skipped, trial.thorough, draw, compared)
            )
            self.cases_run += not trial.skipped
            yield
        return passed, None

    def _load_beside(self, helpers: tuple[Source, ...]) -> None:
        if helpers != self._helpers:
            self._own.close()
            self._references.clear()
            self._helpers = helpers
            self._own = Sessions(self.suite.language, (*self.sources, *helpers), self._coverage)

    def _try(self, test: Test, draw: Draw) -> Work[_Trial]:
        values = values_of(test.vary, draw)
        case = Case(test.filled(values), values)
        if test.reference:
            trial = yield from self._ask_reference(case)
            if trial.skipped:
                return trial
            case = trial.case
        failures = yield from self._check(self._start(test), case)
        if failures or test.schedules != "all" or not supports(self.suite.language, EXPLORING):
            return _Trial(case, failures)
        return (yield from self._try_schedules(case))

    def _start(self, test: Test, sessions: Sessions | None = None) -> Session:
        if test.number not in self._options:
            self._options[test.number] = self.suite.options_for(test, self.seed)
        return (sessions or self._own).at_start(self._options[test.number])

    def _check(self, session: Session, case: Case) -> Work[list[Failure]]:
        failures = yield from check(session, case, len(self._helpers))
        self._steps += session.step
        return failures

    def _ask_reference(self, case: Case) -> Work[_Trial]:
        test, suite = case.test, self.suite
        if test.reference not in self._references:
            sources = (*test.reference, *self._helpers)
            self._references[test.reference] = Sessions(suite.language, sources)
        try:
            session = self._start(test, self._references[test.reference])
            if not (failures := (yield from self._check(session, case))):
                return _Trial(case._replace(agreed=agreed_values(session, test)))
        except CommandError as error:
            failures = [refusal(", ".join(test.same), error)]
        except LoadError:
            failures = [Failure("it does not load with this test's options")]
        except TooSlow as slow:
            failures = [Failure(str(slow))]
        return _Trial(case, failures, skipped=True)

    def _try_schedules(self, case: Case) -> Work[_Trial]:
        """One for each way that the run can end. The usual schedule has passed."""
        search = yield from search_after_setup(self._start(case.test), case.test)
        for switches in schedules_of(search):
            if switches:
                steered = case._replace(switches=switches)
                if failures := (yield from self._check(self._start(case.test), steered)):
                    return _Trial(steered, failures)
            yield
        return _Trial(case, thorough=search.complete)

    def _account_of(self, test: Test, draw: Draw, trial: _Trial) -> Work[tuple[str, _Trial]]:
        """The message, and the failing trial that it is about."""
        if not self._explains:
            return headline(trial.case, trial.failures[0]), trial
        budget = self._steps + _SHRINKING_BUDGET * test.max_steps

        def fails(candidate: Draw) -> Work[bool]:
            nonlocal trial
            if self._steps > budget:
                return False
            yield
            if (simpler := (yield from self._try(test, candidate))).fails:
                trial = simpler
            return simpler.fails

        if test.vary:
            yield from shrunk(test.vary, draw, fails)
        session = self._start(test)
        failures = yield from self._check(session, trial.case)
        return (yield from explain(session, trial.case, failures))[0], trial

    def _no_case_left(self, test: Test, first: _Trial, count: int) -> SuiteError:
        which = f"all {counted(count, 'case')} of this test" if count > 1 else "this test"
        notes = (headline(first.case, first.failures[0]),)
        advice = "mend the test or the reference, so that there is something to compare"
        mistake = Diagnostic(
            f"the reference itself fails {which}", test.span, "error", advice, notes
        )
        return SuiteError.of([mistake], self.suite.source)
