"""Tests one submission, so that whatever it holds, each test has a result."""

import os
import re
from collections.abc import Iterable, Sequence
from contextlib import closing, suppress

from ...debugger.recording.entries import RecordingError
from ...debugger.recording.reading import read_recording
from ...debugger.replies import CommandError, Work, internal_error
from ...debugger.testing.opening import record_case
from ...debugger.testing.results import Result
from ...debugger.testing.runner import Runner
from ...debugger.testing.submissions import BadSubmission, read_submission
from ...debugger.testing.suite.model import Suite, SuiteError, Test
from .spare_cores import SpareCores

_LONGEST_FILE_NAME = 60


def remove_recordings(paths: Iterable[str]) -> None:
    """Those that an earlier run made. That failure may be mended, or its test hidden, by now."""
    for path in filter(os.path.isfile, paths):
        with suppress(RecordingError, OSError):
            if read_recording(path).failure:
                os.remove(path)


class Submission:
    """`paths` are its files, or its folder. Failures are recorded in the folder `recordings`; those
    of hidden tests only if they are `revealed`."""

    def __init__(
        self,
        suite: Suite,
        paths: Sequence[str],
        seed: int,
        *,
        explains: bool = True,
        recordings: str | None = None,
        revealed: bool = False,
    ) -> None:
        self._suite, self._recordings, self._revealed = suite, recordings, revealed
        self._runner: Runner | None = None
        self._refusal = ""
        self.problems: list[str] = []
        """Recordings that could not be written."""
        try:
            self._runner = Runner(suite, read_submission(suite, paths), seed, explains=explains)
        except BadSubmission as bad:
            self._refusal = str(bad)

    @property
    def cases_run(self) -> int:
        return self._runner.cases_run if self._runner else 0

    def run(self, test: Test, *, on_all_cores: bool = False) -> Work[Result]:
        """Raises `SuiteError`."""
        if not self._runner:
            return Result(test, self._refusal, loads=False)
        try:
            with closing(SpareCores(self._runner, test)) as cores:
                result = yield from self._runner.run(test, cores.passed if on_all_cores else None)
            if not result.loads and not any(
                one.options or one.helpers for one in self._suite.tests
            ):
                self._runner, self._refusal = None, result.message  # It may be slow to find out.
                return result
            return (yield from self._recorded(self._runner, result))
        except SuiteError:
            raise
        except Exception as error:
            if os.environ.get("STACKDBG_TRACEBACK") == "1":
                raise
            is_memory = isinstance(error, MemoryError)
            return Result(
                test, "the run used up the memory" if is_memory else internal_error(error)
            )

    def _recorded(self, runner: Runner, result: Result) -> Work[Result]:
        test, folder = result.test, self._recordings
        if not folder:
            return result
        words = re.sub(r"\W+", "-", test.name.lower()).strip("-")[:_LONGEST_FILE_NAME]
        path = os.path.join(folder, f"{test.number:02}-{words or 'test'}.sdbg")
        if not result.case or result.passed or (test.is_hidden and not self._revealed):
            remove_recordings([path])
            return result
        try:
            yield from record_case(path, runner.suite, runner.sources, result.case, runner.seed)
        except CommandError as error:
            self.problems.append(str(error))
            return result
        return result._replace(recording=path)
