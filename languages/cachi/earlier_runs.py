"""The outputs that `@last` reads, which one run hands to the next in an option.

The option holds the latest run first, each as its numbers with commas between and a semicolon
after: `3,1;;2;`. Recordings store it, so a new form needs a new name.
"""

from array import array
from collections.abc import Iterable
from itertools import accumulate

from ..contract.diagnostics import Diagnostic, LoadError, quoted
from ..contract.language import Options

_OPTION = "earlier-runs"
_MOST_RUNS = 10
_MOST_DIGITS = 18


class EarlierRuns:
    """The outputs of run `n` are `numbers[starts[n] : starts[n + 1]]`."""

    def __init__(self, options: Options) -> None:
        *self._runs, rest = str(options.get(_OPTION, "")).split(";")
        if rest:
            raise _damaged(f"{quoted(rest)} has no semicolon after it")
        if len(self._runs) > _MOST_RUNS:
            raise _damaged(f"it holds more than {_MOST_RUNS} runs")
        runs = [run.split(",") if run else [] for run in self._runs]
        self.numbers = array("q", (_number(text) for run in runs for text in run))
        self.starts = array("q", accumulate(map(len, runs), initial=0))

    def followed_by(self, outputs: Iterable[int]) -> Options:
        runs = [",".join(map(str, outputs)), *self._runs[: _MOST_RUNS - 1]]
        return {_OPTION: ";".join(runs) + ";"}


def _number(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) <= _MOST_DIGITS):
        raise _damaged(f"{quoted(text)} is not a number that a run can output")
    return int(text)


def _damaged(cause: str) -> LoadError:
    return LoadError([Diagnostic(f"the option `{_OPTION}` is damaged: {cause}", None)])
