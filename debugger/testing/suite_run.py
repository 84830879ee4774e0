"""A whole suite on the program that is being debugged, with its results as they come."""

from collections.abc import Sequence

from ...languages import Source, Span
from ...languages.contract.source import SourceError
from ..replies import Work
from .coverage import Coverage
from .results import Result
from .runner import Runner
from .submissions import other_language
from .suite.model import SuiteError
from .suite.reading import read_suite


class SuiteRun:
    """Making one reads the suite, and raises `SuiteError`. `unreached` is known once it is done."""

    def __init__(self, path: str, sources: Sequence[Source], seed: int) -> None:
        try:
            self.suite = read_suite(path, [source.name for source in sources])
        except SourceError as error:
            raise SuiteError(str(error)) from None
        if mismatch := other_language(self.suite, [sources[0].name]):
            raise SuiteError(f"{path}: error: {mismatch}")
        self.sources, self.seed = self.suite.without_helpers(sources), seed
        self.results: list[Result] = []
        self.unreached: Sequence[Span] = ()
        self._coverage = Coverage()
        self._runner = Runner(self.suite, self.sources, seed, coverage=self._coverage)

    @property
    def is_done(self) -> bool:
        return len(self.results) == len(self.suite.tests)

    @property
    def cases_run(self) -> int:
        """Of the test that is running."""
        return self._runner.cases_run

    def run(self) -> Work[None]:
        """Raises `SuiteError`."""
        for test in self.suite.tests:
            self.results.append((yield from self._runner.run(test)))
        self._runner.close()
        own = {source.name for source in self.sources}
        self.unreached = [span for span in self._coverage.unreached if span.file in own]

    def result(self, index: int) -> Work[Result]:
        """Also of a test whose turn has not come. Raises `SuiteError`."""
        if index < len(self.results):
            return self.results[index]
        return (yield from Runner(self.suite, self.sources, self.seed).run(self.suite.tests[index]))

    def is_like(self, other: "SuiteRun") -> bool:
        """Whether they have the same files, and so come to the same results."""
        return self._texts() == other._texts() and self.seed == other.seed

    def _texts(self) -> list[object]:
        return [(one.name, one.text, one.data) for one in (*self.sources, *self.suite.files)]
