"""Has other cores try the cases of a long test.

They set out from its last case, and only report what passes. So nothing ever waits for them, and
the result is the same with any number of them.
"""

import os
import signal
import sys
from contextlib import suppress
from time import perf_counter
from typing import TYPE_CHECKING, Any

from ...debugger.replies import finish
from ...debugger.testing.runner import Passed, Runner
from ...debugger.testing.suite.model import Test

if TYPE_CHECKING:
    from multiprocessing.connection import Connection
    from multiprocessing.process import BaseProcess

# A process takes about half of this to start.
_SECONDS_WORTH_HELP = 1
# Each takes some 40 MiB, and a grading service may show more cores than it has memory for.
_MOST_HELPERS = 5


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


class SpareCores:
    """For one test. Give `passed` to the runner, and `close` it afterwards."""

    def __init__(self, runner: Runner, test: Test) -> None:
        self._runner, self._test = runner, test
        self._began = perf_counter()
        self._helpers: dict[Any, BaseProcess] | None = None
        self._passed: dict[int, Passed] = {}

    def passed(self, batch: int, batches: int) -> Passed | None:
        if batch == 1:  # The first one had to load the programs.
            self._began = perf_counter()
        elif batch and self._helpers is None:
            seconds_left = (perf_counter() - self._began) / (batch - 1) * (batches - batch)
            if seconds_left > _SECONDS_WORTH_HELP:
                self._start(range(batches - 1, batch, -1))
        for pipe in self._helpers or ():
            with suppress(EOFError, OSError):
                while pipe.poll():
                    self._passed.update([pipe.recv()])
        return self._passed.pop(batch, None)

    def close(self) -> None:
        for pipe, process in (self._helpers or {}).items():
            process.kill()
            process.join()
            pipe.close()

    def _start(self, batches: range) -> None:
        from multiprocessing import get_context

        runner, context = self._runner, get_context("spawn")
        count, self._helpers = min(usable_cores() - 1, _MOST_HELPERS), {}
        with suppress(OSError):
            for share in (batches[first::count] for first in range(count)):
                ours, theirs = context.Pipe(duplex=False)
                job = theirs, runner.afresh(), self._test, share
                process = context.Process(target=_help, args=job, daemon=True)
                process.start()
                theirs.close()
                self._helpers[ours] = process


def _help(pipe: "Connection", runner: Runner, test: Test, batches: range) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent ends it.
    cases = runner.cases(test)
    with suppress(Exception):  # The parent will meet the same trouble, and report it.
        for batch in batches:
            if passed := finish(runner.passes(test, cases.batch(batch))):
                pipe.send((batch, passed))
