"""Reading a suite: what is accepted, and how a mistake is refused."""

import os

import pytest

from support.cli import saved, stackdbg
from support.programs.lc3 import assembly
from support.suites import FIXTURE, results, write_suite

HALTS = assembly("HALT")


def test_a_suite_of_version_1_runs_with_all_its_keys():
    tests = results(FIXTURE / "gcd.test.toml")
    assert [(one["score"], one["cases"], one["exhaustive"]) for one in tests] == [
        (1, 1, True),
        (2, 1, True),
        (0.5, 1, True),
        (1, 18, True),
        (1, 20, False),
        (1, 7, True),
    ]


@pytest.mark.parametrize(
    ("keys", "line", "words"),
    [
        ('expects = ["R0 == 1"]', 3, "did you mean `expect`?"),
        ("max_steps = 5", 3, "did you mean `max-steps`?"),
        ('expect = [\n  "R0 == 1",\n  "R0 = 1",\n]', 5, "compare with =="),
        ('expect = ["R0 == (1"]', 3, "needs `)`"),
        ('setup = ["record out.sdbg"]', 3, "a suite writes no file"),
        ('setup = ["new-test mine"]', 3, "a test cannot use the command `new-test`"),
        ('setup = ["reload"]', 3, "a test cannot use the command `reload`"),
        ('run = "record out.sdbg"', 3, "a suite writes no file"),
        ('vary = { c = ["step", "record out.sdbg"] }\nsetup = ["{c}"]', 4, "cannot vary"),
        ('setup = ["R0 = 1"]', 3, "write `set R0 = 1`"),
        ('run = "contniue"', 3, "did you mean `continue`?"),
        ("run = continue", 3, "text goes in quotes"),
        ('points = "2"', 3, "without quotes"),
        ("points =\N{NO-BREAK SPACE}2", 3, "only looks like a space"),
        ("hidden = true", 3, 'write `visibility = "hidden"`'),
        ("vary = { n = { from = x3000, to = 0x3005 } }", 3, "is written 0x3000"),
        ("points = -1", 3, "0 or more"),
        ('fill = "randm"', 3, "did you mean `random`?"),
        ('match = "words"', 3, "`match` needs an `output`"),
        ('same = ["R0"]', 3, "`same` needs a `reference`"),
        ('reference = ["q.asm"]', 3, "there is no file q.asm"),
        ('program = ["p.asm"]', 3, "move it to the top"),
        ('vary = { size = [1] }\nrun = "call F({sise})"', 4, "did you mean `size`?"),
        ("vary = { n = { from = 3, to = 1 } }", 3, "swap them"),
        ("vary = { n = { from = 3 } }", 3, "needs `to`"),
        ('options = { lc3-editon = "2" }', 3, "did you mean `lc3-edition`?"),
        ('[[test]]\nname = "t"', 4, "two tests are named `t`"),
        ("[[test]]\npoints = 1", 3, "has no name"),
    ],
)
def test_a_mistake_is_refused_with_its_line_and_a_suggestion(keys, line, words):
    outcome = stackdbg("test", write_suite("p.asm", HALTS, keys))
    assert (outcome.code, outcome.stdout) == (65, "")
    assert outcome.stderr.startswith(f"p.test.toml:{line}:")
    assert words in outcome.stderr
    assert sorted(os.listdir()) == ["p.asm", "p.test.toml"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("version = 2", "install a newer stackdbg"),
        ("", "this suite has no tests"),
        ('[test]\nname = "t"\n[test]\nname = "u"', "[[test]], in double brackets"),
        ('expect = ["1"]', "put it under [[test]]"),
        ("[[test]]\nname = “t”", "p.test.toml:2:"),
    ],
)
def test_a_mistake_in_the_whole_file(text, words, tmp_path):
    saved(tmp_path, HALTS, "p.asm")
    outcome = stackdbg("test", saved(tmp_path, text, "p.test.toml").name)
    assert (outcome.code, words in outcome.stderr) == (65, True), outcome.stderr


def test_a_name_may_be_any_one_line():
    name = "5\xa0µs, 👩\u200d🎨"
    assert results(write_suite("p.asm", HALTS, f'[[test]]\nname = "{name}"'))[1]["name"] == name


def test_all_mistakes_are_told_at_once():
    outcome = stackdbg("test", write_suite("p.asm", HALTS, 'pionts = 1\nexit = "0"'))
    assert outcome.stderr.count(": error: ") == 2


def test_a_reference_that_does_not_load_is_not_quoted(tmp_path):
    saved(tmp_path, assembly("SECRET R9"), "model.asm")
    outcome = stackdbg("test", write_suite("p.asm", HALTS, 'reference = ["model.asm"]'))
    assert outcome.code == 65
    assert "the reference has an error at model.asm:2" in outcome.stderr
    assert "SECRET" not in outcome.stderr


@pytest.mark.parametrize("command", ["run", "check"])
def test_a_suite_is_not_taken_for_a_program(command):
    outcome = stackdbg(command, write_suite("p.asm", HALTS, ""))
    assert (outcome.code, "`stackdbg test SUITE` runs it" in outcome.stderr) == (2, True)
