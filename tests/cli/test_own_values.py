"""A program from stdin or `-e`, and `--set` and `--print`."""

import pytest

from stackdbg.cli.own_values import presets_for
from support.cli import saved, stackdbg
from support.programs.lc3 import assembly
from support.sessions import do, session_on

DOUBLE = assembly("LD R1, N | ADD R1, R1, R1 | ST R1, N | HALT | N .FILL 1 | .BLKW 4")


@pytest.fixture
def double(tmp_path):
    return saved(tmp_path, DOUBLE, "double.asm")


def test_a_program_from_stdin_or_the_arguments():
    assert stackdbg("run", "--lang", "ivth", "-", stdin="\ufeff2 3 + .n\r\n").stdout == "5"
    assert stackdbg("run", "--lang", "ivth", "-e", "2 3", "-e", "-1 + .n").stdout == "2"
    assert stackdbg("run", "--lang", "back", "-e", "m [ , . ]", stdin="7\n").stdout == "7"
    assert stackdbg("run", "--lang", "lc3", "-", stdin=DOUBLE).code == 0
    fault = stackdbg("run", "--lang", "ivth", "-e", "1", "-e", "+")
    assert (fault.code, fault.stderr[:10]) == (70, "<code>:2:1")


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ([], "name a FILE"),
        (["-"], "add --lang"),
        (["-e", "1"], "add --lang"),
        (["-e", "1", "FILE"], "one way only"),
        (["-", "FILE"], "one way only"),
        (["FILE", "--set", "N"], "CELL=EXPR"),
        (["FILE", "--set", "M=1"], "--set `M=1`: `M` is not"),
        (["FILE", "--set", "R0=70000"], "16 bits"),
        (["FILE", "--print", "1 +"], "--print `1 +`: the expression ends"),
        (["FILE", "--print", "mem[M]"], "`M` is not"),
    ],
)
def test_wrong_usage_runs_nothing(double, words, complaint):
    outcome = stackdbg("run", *(double if word == "FILE" else word for word in words))
    assert (outcome.code, outcome.stdout) == (2, "")
    assert complaint in outcome.stderr


def test_set_and_print_in_a_run_that_verifies(double, tmp_path):
    options = ["--set", "N=[20, 7]", "--set", "N=mem[N]+1", "--record", tmp_path / "a.sdbg"]
    outcome = stackdbg("run", double, *options, "--print", "mem[N:N+2]", "--print", "old(mem[N])+0")
    assert outcome.stdout.splitlines()[-2:] == ["mem[N:N+2] = [x002A, x0007]", "old(mem[N])+0 = 21"]
    assert stackdbg("replay", "--verify", tmp_path / "a.sdbg").code == 0
    reply = stackdbg("repl", "--json", tmp_path / "a.sdbg", stdin="print mem[N]").objects[0]
    assert reply["result"] == 42
    assert stackdbg("repl", tmp_path / "a.sdbg", "--set", "N=1").code == 2


def test_print_starts_a_line_and_fails_without_a_value():
    run = ["run", "--lang", "ivth", "-e", "+ .n", "--set", "$stack=[2,3]"]
    outcome = stackdbg(*run, "--print", "$output", "--print", "top", "--print", "old($stack)")
    assert outcome.stdout == '5\n$output = "5"\nold($stack) = [2, 3]\n'
    assert (outcome.code, outcome.stderr) == (
        2,
        "stackdbg: error: --print `top`: the stack is empty\n",
    )


def test_each_of_several_runs_has_the_edits(tmp_path):
    run = ["run", "--lang", "cachi", "-e", "out", "--runs", 2, "--record", tmp_path / "a.sdbg"]
    assert stackdbg(*run, "--set", "$stack=[9]").stdout.split().count("9") == 2
    assert stackdbg("replay", "--verify", tmp_path / "a.sdbg").code == 0


def test_the_console_keeps_them_through_restart_and_reload(double, tmp_path):
    moves = ("continue", "restart", "continue", "reload")
    lines = "".join(f"{move}\nprint mem[N]\n" for move in moves)
    options = ["--set", "N=4", "--record", tmp_path / "a.sdbg"]
    replies = stackdbg("repl", "--json", double, *options, stdin=lines).objects
    assert [one["result"] for one in replies[1::2]] == [8, 4, 8, 4]
    assert stackdbg("replay", "--verify", tmp_path / "a.sdbg").code == 0
    assert stackdbg("repl", double, "--set", "M=4").code == 2


def with_presets(session, *texts):
    session.preset(presets_for(texts, session.language, session.sources, session.options))
    return session


def test_one_whose_label_has_gone_is_only_a_warning():
    session = with_presets(session_on(DOUBLE, "a.asm"), "N=4", "R2=5")
    session.reload([session.sources[0].with_text(assembly("HALT"))])
    assert "--set N is not in use" in session.take_messages()[0].text
    assert session.evaluate("R2") == 5


def test_explore_starts_from_them():
    session = with_presets(session_on("a [ . ] b [ 1 . ]", "a.back"), "$stack=[7]")
    outputs = [one["output"] for one in do(session, "explore").result["outcomes"]]
    assert sorted(outputs) == ["17", "71"]
    assert do(session, "outcome 2") and session.state().output == outputs[1]
