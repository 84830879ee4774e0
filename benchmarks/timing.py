"""CPU time, and the yardstick that it is stated in."""

import os
import resource
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from multiprocessing import get_context
from pathlib import Path
from time import process_time
from typing import TypeVar

from stackdbg.debugger import Session
from stackdbg.languages import Source
from stackdbg.languages.registry import language_of

HERE = Path(__file__).parent
WORKLOADS = HERE / "workloads"
SIEVE_SORT = WORKLOADS / "sieve_sort.asm"
SIEVE_SORT_OUTPUT = "89DE\n"

_BUILD = HERE.parent / "build" / "benchmarks"
_BASELINE_RUNS = 10
_Result = TypeVar("_Result")


class WrongResult(Exception):
    """What was timed did not do its work."""


def expect(what: str, found: object, wanted: object) -> None:
    if found != wanted:
        raise WrongResult(f"{what} is {found!r}, not {wanted!r}")


def cpu_seconds(work: Callable[[], object]) -> float:
    began = process_time()
    work()
    return process_time() - began


def in_fresh_process(work: Callable[..., _Result], *arguments: object) -> _Result:
    # A child of the fork server starts its peak memory afresh, where a spawned one inherits ours.
    with ProcessPoolExecutor(1, get_context("forkserver")) as pool:
        return pool.submit(work, *arguments).result()


def session_on(name: str, text: str) -> Session:
    # Cachi-Forth would otherwise end its run after 10,000 steps.
    return Session(language_of(name), [Source(name, text)], {"max-steps": 10**12})


def timed(session: Session, command: str, step: int | None = None) -> float:
    """The CPU seconds of a command, which must be accepted and end at `step` if that is given."""
    began = process_time()
    reply = session.execute(command)
    seconds = process_time() - began
    if not reply.ok:
        raise WrongResult(f"`{command}` was refused: {reply.error}")
    if step is not None:
        expect(f"the step after `{command}`", session.timeline.step, step)
    return seconds


def expect_finished(session: Session, output: str) -> None:
    expect("the reason for the stop", session.stop.reason, "exit")
    expect("the output", session.machine.host.output().decode(), output)


def yardstick() -> float:
    """The CPU seconds of one go of the baseline."""
    command = _baseline_command()
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = subprocess.check_output(command, text=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    expect("the baseline's output", output, SIEVE_SORT_OUTPUT * _BASELINE_RUNS)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


@cache
def _baseline_command() -> list[str | Path]:
    _BUILD.mkdir(parents=True, exist_ok=True)
    baseline, image = _BUILD / "baseline", _BUILD / "sieve_sort.obj"
    compiler = os.environ.get("CC", "cc")
    subprocess.run([compiler, "-O2", HERE / "baseline.c", "-o", baseline], check=True)
    stackdbg = Path(sys.executable).with_name("stackdbg")
    subprocess.check_output([stackdbg, "build", SIEVE_SORT, "-o", image])
    return [baseline, image, str(_BASELINE_RUNS)]
