"""A long run says once why it is slow, where the loops are not compiled."""

import pytest

from support.cli import saved, stackdbg
from support.programs.lc3 import assembly
from support.sessions import do, session_on

ENDLESS = assembly("L BR L")
SLOWER = "times slower"


@pytest.fixture
def compiled(monkeypatch):
    for module in ("cli.subcommands.run", "debugger.session"):
        monkeypatch.setattr(f"stackdbg.{module}.LONG_RUN_STEPS", 50_000)
    monkeypatch.setattr("stackdbg.cli.grading.options._LONG_SECONDS", 0)
    return lambda so: monkeypatch.setattr("stackdbg.languages.hot_loops.are_compiled", lambda: so)


@pytest.mark.parametrize(
    ("is_compiled", "words", "count"),
    [
        (False, ["--max-steps", 200_000], 1),
        (False, ["--max-steps", 40_000], 0),
        (False, ["--max-steps", 200_000, "--quiet"], 0),
        (True, ["--max-steps", 200_000], 0),
    ],
)
def test_run(is_compiled, words, count, compiled, tmp_path):
    compiled(is_compiled)
    outcome = stackdbg("run", saved(tmp_path, ENDLESS, "a.asm"), *words)
    assert (outcome.stdout, outcome.stderr.count(SLOWER)) == ("", count)


def test_a_session_says_it_only_for_its_first_long_run(compiled):
    compiled(False)
    session = session_on(ENDLESS, "a.asm", {"max-steps": 5_000_000})
    replies = [do(session, line) for line in ("goto 200000", "restart", "goto 200000")]
    assert [str(reply.messages).count(SLOWER) for reply in replies] == [1, 0, 0]


@pytest.mark.parametrize("command", ["test", "grade"])
def test_a_suite(command, compiled, tmp_path):
    compiled(False)
    program = saved(tmp_path, assembly("HALT"), "a.asm")
    suite = saved(tmp_path, '[[test]]\nname = "t"', "a.test.toml")
    assert stackdbg(command, suite, program).stderr.count(SLOWER) == 1
