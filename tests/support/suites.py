"""Runs suites through `stackdbg test`, in the working folder."""

import json
from pathlib import Path

from support.cli import saved, stackdbg

FIXTURE = Path(__file__).parents[1] / "fixtures" / "suites" / "version-1"
ASSIGNMENT = Path(__file__).parents[2] / "languages" / "lc3" / "examples" / "assignment"


def write_suite(name, program, keys):
    """The program, and beside it a suite whose first test, `t`, has these lines."""
    saved(Path(), program, name)
    return saved(Path(), f'[[test]]\nname = "t"\n{keys}\n', "p.test.toml")


def results(*words):
    outcome = stackdbg("test", *words, "--format", "json")
    assert outcome.code in (0, 1), outcome.stderr
    tests = json.loads(outcome.stdout)["tests"]
    assert outcome.code == any(not test["passed"] for test in tests)
    return tests


def result_of(name, program, keys, *flags):
    return results(write_suite(name, program, keys), *flags)[0]
