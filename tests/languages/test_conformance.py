import json
import os
import shlex
import subprocess
import sysconfig
from importlib.machinery import ExtensionFileLoader
from pathlib import Path

import pytest

from stackdbg.languages.hot_loops import are_compiled
from stackdbg.languages.registry import installed
from support.cli import saved, stackdbg
from support.sessions import hot_loops

SUITES = sorted((Path(__file__).parents[1] / "conformance").glob("*.json"))


def engines(language):
    """The arguments that choose each of a language's engines, all of which must pass."""
    choices = [one.choices for one in installed()[language].options if one.name == "engine"]
    return [["--engine", name] for name in choices[0]] if choices else [[]]


CASES = [
    pytest.param(case, engine, id="-".join([suite.stem, *engine[1:], case["name"]]))
    for suite in SUITES
    for engine in engines(suite.stem)
    for case in json.loads(suite.read_text(encoding="utf-8"))
]


@pytest.mark.parametrize(("case", "engine"), CASES)
def test_case(case, engine, tmp_path):
    path = saved(tmp_path, case["source"], f"case{case['ext']}")
    outcome = stackdbg("run", path, *engine, *case.get("args", []), stdin=case.get("stdin", ""))
    assert outcome.code == case["exit"], outcome.stderr
    if "stdout" in case:
        assert outcome.stdout == case["stdout"]
    if "error_line" in case:
        first_error = next(line for line in outcome.stderr.splitlines() if ": error: " in line)
        assert first_error.startswith(f"{path}:{case['error_line']}:")


def test_every_built_in_language_has_cases():
    built_in = {name for name, one in installed().items() if one.__module__.startswith("stackdbg.")}
    assert {suite.stem for suite in SUITES} == built_in


def can_compile(folder):
    compiler = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc")
    checker = saved(folder, "#include <Python.h>\n", "probe.c")
    command = [*compiler, "-I", sysconfig.get_path("include"), "-c", checker]
    try:
        return subprocess.run(command, cwd=folder, capture_output=True).returncode == 0
    except OSError:
        return False


@pytest.mark.skipif(os.name == "nt", reason="the probe drives a Unix compiler")
def test_this_pass_runs_in_the_mode_it_claims(tmp_path):
    # Without a compiler, either mode is right: it depends on whether Zig could be had.
    compiled = not os.environ.get("STACKDBG_INTERPRETED") and (
        can_compile(tmp_path) or are_compiled()
    )
    assert hot_loops()
    for module in hot_loops():
        assert isinstance(module.__spec__.loader, ExtensionFileLoader) == compiled, module
    assert ("(compiled)" if compiled else "(interpreted)") in stackdbg("--version").stdout
