"""`stackdbg test` and `stackdbg grade`: many cases against a reference, and a whole class."""

import csv
import json
import os
import subprocess
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from .figures import Figure
from .timing import SIEVE_SORT, expect, yardstick

_ROUNDS = 3
_CASES, _SUBMISSIONS, _TESTS = 5000, 300, 30
# A child's peak memory starts from its parent's, so the parent must be small.
_LAUNCHER = """\
import resource, subprocess, sys, time
began = time.perf_counter()
status = subprocess.call(sys.argv[1:])
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(time.perf_counter() - began, peak, file=sys.stderr)
sys.exit(status)
"""
# Three steps a turn of its loop, so that with 1,667 turns a case takes 5,000 steps.
_TIMES = """\
        .ORIG x3000
        HALT
TIMES   AND  R0, R0, #0
MORE    ADD  R0, R0, R2
        ADD  R1, R1, #-1
        BRp  MORE
        RET
        .END
"""
_VARYING = """\
program = ["times.asm"]
[[test]]
name = "agrees"
vary = {{ a = {{ from = 1667, to = 1670 }}, b = {{ from = -30000, to = 30000 }} }}
cases = {cases}
fill = "random"
run = "call TIMES(R1={{a}}, R2={{b}})"
expect = ["R3 == old(R3)"]
reference = ["model.asm"]
same = ["$result"]
"""
_SHORT = """\
[[test]]
name = "times {n}"
setup = ["set R3 = {n}"]
run = "call TIMES(R1={n}, R2=7)"
expect = ["$result == {n} * 7", "R3 == old(R3)"]
"""
# One submission in ten has each of these, and with it this score.
_BUGS = (("R0, R0, R2", "R0, R0, R1", 1), ("BRp ", "BR  ", 0), ("RET", "RTE R9", 0))


def measure() -> list[Figure]:
    with TemporaryDirectory() as name:
        return [*_many_cases(Path(name)), _a_class(Path(name))]


def _stackdbg(folder: Path, *words: str) -> tuple[str, float, float]:
    """Its output, its wall time in yardsticks, and its peak memory in MiB."""
    command = [sys.executable, "-c", _LAUNCHER, Path(sys.executable).with_name("stackdbg"), *words]
    # An installed copy has its bytecode.
    cached = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(folder / "bytecode")}
    done = subprocess.run(
        command, cwd=folder, env=os.environ | cached, text=True, capture_output=True, check=False
    )
    expect(f"the exit status of `stackdbg {words[0]}`", done.returncode, 0)
    seconds, kibibytes = map(float, done.stderr.split()[-2:])
    return done.stdout, seconds / yardstick(), kibibytes / 1024


def _many_cases(folder: Path) -> list[Figure]:
    for name in ("times.asm", "model.asm"):
        (folder / name).write_text(_TIMES)

    def run(cases: int) -> tuple[float, float]:
        (folder / "times.test.toml").write_text(_VARYING.format(cases=cases))
        output, time, memory = _stackdbg(folder, "test", "times.test.toml", "--format", "json")
        expect("the count of cases", json.loads(output)["tests"][0]["cases"], cases)
        return time, memory

    run(1)  # Writes the bytecode.
    times, memories = zip(*(run(_CASES) for _ in range(_ROUNDS)), strict=True)
    few, many = median(memories), run(10 * _CASES)[1]
    title, note = f"`test`: {_CASES:,} cases of 5,000 steps", f"{few:.1f} and {many:.1f} MiB"
    return [
        Figure(f"{title}, against a reference", median(times), "yardsticks", 5, "wall time"),
        Figure("`test`: peak memory for ten times the cases", many / few, "×", 1.05, note),
    ]


def _a_class(folder: Path) -> Figure:
    tests = (_SHORT.format(n=n) for n in range(1, _TESTS + 1))
    header = 'program = ["times.asm"]\n[defaults]\nfill = "random"\n'
    (folder / "class.test.toml").write_text(header + "".join(tests))
    # With a second segment, each is as long as a real piece of homework.
    padding = SIEVE_SORT.read_text().replace("x3000", "x5000")
    names, scores = [f"s{number}.asm" for number in range(_SUBMISSIONS)], list[str]()
    for number, name in enumerate(names):
        old, new, score = _BUGS[kind] if (kind := number % 10) < len(_BUGS) else ("", "", _TESTS)
        (folder / name).write_text(_TIMES.replace("MORE", "AGAIN").replace(old, new) + padding)
        scores.append(str(score))
    runs = [_stackdbg(folder, "grade", "class.test.toml", *names) for _ in range(_ROUNDS)]
    expect("the scores", [row["score"] for row in csv.DictReader(runs[0][0].splitlines())], scores)
    title = f"`grade`: {_SUBMISSIONS} submissions of {_TESTS} short tests"
    note = "wall time; a tenth each are wrong, endless and do not load"
    return Figure(title, median(time for _, time, _ in runs), "yardsticks", 30, note)
