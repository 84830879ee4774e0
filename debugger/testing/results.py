"""How a test went."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from ...languages import Diagnostic, Source
from ...languages.phrases import counted, cut
from ...languages.reporting.report import report
from ...languages.visible import visible
from .case import Case
from .suite.model import Test

_MOST_ERRORS = 3
_LONGEST_LINE = 300


class Result(NamedTuple):
    """`message` says why it failed, and its first line says so in brief. `cases` were run, and
    others `skipped`. `case` is the one that failed, or else the first; it is None if there is no
    run to open. `loads` is false if the program could not even be started, `is_unusual` is as for
    a `Failure`. It `is_vacuous` if all that it compared was one empty output with another."""

    test: Test
    message: str
    cases: int = 0
    skipped: int = 0
    exhaustive: bool = False
    case: Case | None = None
    loads: bool = True
    is_unusual: bool = False
    is_vacuous: bool = False
    seconds: float = 0
    recording: str | None = None

    @property
    def passed(self) -> bool:
        return not self.message

    @property
    def score(self) -> float:
        return self.test.points if self.passed else 0

    @property
    def headline(self) -> str:
        return self.message.partition("\n")[0]

    @property
    def extent(self) -> str:
        """How much was tried, if that is more than one run."""
        parts: list[str] = []
        if self.test.vary and self.passed:
            is_all = self.exhaustive and not self.skipped and self.cases > 1
            parts.append("all " * is_all + counted(self.cases, "case"))
        if self.skipped:
            parts.append(f"{self.skipped:,} skipped, which the reference fails")
        if self.passed and self.test.schedules == "all" and not (self.exhaustive or self.test.vary):
            parts.append("too many schedules to try them all")
        if self.is_vacuous:
            parts.append("compares nothing: the reference prints nothing, and `same` is not given")
        return "; ".join(parts)


def points_of(results: Sequence[Result]) -> tuple[float, float]:
    """Those that were earned, and all that could be."""
    return _total(one.score for one in results), _total(one.test.points for one in results)


def _total(points: Iterable[float]) -> float:
    """Without the noise of adding tenths."""
    whole = round(sum(points), 6)
    return int(whole) if whole == int(whole) else whole


def verdict(results: Sequence[Result]) -> str:
    passed = sum(result.passed for result in results)
    score, most = points_of(results)
    tests = f"{passed} of {counted(len(results), 'test')} passed"
    return f"{tests}: {score:,} of {most:,} point{'s' * (most != 1)}"


def as_data(results: Sequence[Result]) -> dict[str, Any]:
    """What `--format json` prints."""
    tests = [
        {
            "name": one.test.name,
            "passed": one.passed,
            "score": one.score,
            "max_score": one.test.points,
            "message": one.message,
            "cases": one.cases,
            "skipped": one.skipped,
            "exhaustive": one.exhaustive,
            "values": None if one.passed or not one.case else dict(one.case.values) or None,
            "recording": one.recording,
            "visibility": one.test.visibility,
        }
        for one in results
    ]
    score, most = points_of(results)
    return {"score": score, "max_score": most, "tests": tests}


def load_failure(diagnostics: Sequence[Diagnostic], sources: Sequence[Source]) -> str:
    errors = [one for one in diagnostics if one.severity == "error"]
    first = f"{errors[0].span or sources[0].name}: {errors[0].message}"
    lines = [f"the program does not load: {first}", *report(errors[0], sources).split("\n")[1:]]
    lines += (line for one in errors[1:_MOST_ERRORS] for line in report(one, sources).split("\n"))
    if more := len(errors[_MOST_ERRORS:]):
        lines.append(f"and {counted(more, 'more error')}")
    return visible("\n".join(cut(line, _LONGEST_LINE) for line in lines))
