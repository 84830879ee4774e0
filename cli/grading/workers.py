"""Grades submissions in processes of their own, so that none can stall or spoil another."""

import signal
import sys
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from multiprocessing import get_context
from multiprocessing.connection import Connection, wait
from time import monotonic
from typing import Any

from ...debugger.replies import finish
from ...debugger.testing.results import Result
from ...debugger.testing.suite.model import Suite, SuiteError
from ...languages.phrases import counted
from .submission import Submission

_SECONDS_BETWEEN_LOOKS = 0.1
# Before Python 3.13, `wait` takes no more than 63 pipes on Windows.
_MOST_ON_WINDOWS = 60


@dataclass
class Job:
    """`results` are those of its first tests. Its `feedback` folder gets the recordings."""

    path: str
    feedback: str | None
    results: list[Result] = field(default_factory=list[Result])


def _serve(pipe: Connection, suite: Suite, seed: int) -> None:
    """Sends None when it is ready for a job, and then each result without its test and case."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent ends it.
    with suppress(EOFError, OSError):
        try:
            while True:
                pipe.send(None)
                path, folder, first = pipe.recv()
                work = Submission(suite, [path], seed, explains=bool(folder), recordings=folder)
                for test in suite.tests[first:]:
                    pipe.send(finish(work.run(test))._replace(case=None)[1:])
        except SuiteError as error:
            pipe.send(error)


class _Worker:
    def __init__(self, suite: Suite, seed: int) -> None:
        context = get_context("spawn")  # The same on every system, and safe beside threads.
        self.pipe, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(theirs, suite, seed), daemon=True)
        self._process.start()
        theirs.close()
        self.job: Job | None = None
        self.heard_at = monotonic()

    def end(self) -> None:
        self._process.kill()
        self._process.join()
        self.pipe.close()


class Pool:
    """A test that takes more than `timeout` seconds, or ends its process, fails alone."""

    def __init__(self, suite: Suite, jobs: Sequence[Job], seed: int, timeout: int) -> None:
        self._tests, self._timeout, self._waiting = suite.tests, timeout, deque(jobs)
        self._new_worker = partial(_Worker, suite, seed)
        self._workers: list[_Worker] = []
        self.done = 0

    def run(self, size: int, on_progress: Callable[[], None]) -> None:
        """Raises `SuiteError`."""
        size = min(size, _MOST_ON_WINDOWS) if sys.platform == "win32" else size
        try:
            self._workers += (self._new_worker() for _ in range(min(size, len(self._waiting))))
            while self._waiting or any(worker.job for worker in self._workers):
                ready = wait([worker.pipe for worker in self._workers], _SECONDS_BETWEEN_LOOKS)
                for worker in [*self._workers]:
                    if worker.pipe in ready:
                        self._hear(worker)
                    elif worker.job and monotonic() - worker.heard_at > self._timeout:
                        late = counted(self._timeout, "second")
                        self._replace(worker, f"the test was still running after {late}")
                on_progress()
        finally:
            for worker in self._workers:
                worker.end()

    def _hear(self, worker: _Worker) -> None:
        try:
            news: tuple[Any, ...] | SuiteError | None = worker.pipe.recv()
        except (EOFError, OSError):
            self._replace(worker, "the run was ended from outside; it may have used up the memory")
            return
        worker.heard_at = monotonic()
        if isinstance(news, SuiteError):
            raise news
        if news and worker.job:
            if self._add(worker.job, Result(self._tests[len(worker.job.results)], *news)):
                worker.job = None
        elif self._waiting:
            job = worker.job = self._waiting.popleft()
            with suppress(OSError):  # That it has gone is heard next.
                worker.pipe.send((job.path, job.feedback, len(job.results)))

    def _add(self, job: Job, result: Result) -> bool:
        """Returns whether that completes it."""
        job.results.append(result)
        self.done += (is_complete := len(job.results) == len(self._tests))
        return is_complete

    def _replace(self, worker: _Worker, why: str) -> None:
        worker.end()
        self._workers.remove(worker)
        if not (job := worker.job):
            raise OSError(0, "a process that was to grade has ended before it began")
        if not self._add(job, Result(self._tests[len(job.results)], why, is_unusual=True)):
            self._waiting.append(job)
        self._workers.append(self._new_worker())
