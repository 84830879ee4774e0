"""`tests`, `test` and `new-test` in a session."""

import shutil
from pathlib import Path

import pytest

from stackdbg.debugger import Session
from support.cli import saved, stackdbg
from support.programs.lc3 import assembly
from support.sessions import BUILT_IN, LANGUAGES, do, example
from support.suites import FIXTURE, results, write_suite

GROWS = ": grow 3 + ;\n21 grow .n\n"


def test_a_test_opens_at_its_failure_and_restart_gives_the_plain_run_back():
    write_suite("p.asm", assembly("ADD R1, R1, #1 | HALT"), 'fill = "random"\nexpect = ["R1 == 1"]')
    session = Session.open("p.asm")
    do(session, "break 3")
    assert do(session, "tests").result["score"] == 0
    assert do(session, "test 1").text.startswith("expected R1 == 1, but R1 is")
    assert (session.state().line, session.evaluate("R1") != 0) == (2, True)
    do(session, "continue")
    assert session.stop.reason == "breakpoint"
    do(session, "restart")
    assert session.evaluate("R1") == 0


def test_a_suite_can_be_named_in_place_of_its_program():
    typed = "print mem[TABLE]\ntest recurses\n"
    first, second = stackdbg("repl", "--json", FIXTURE / "gcd.test.toml", stdin=typed).objects
    assert (first["result"], second["result"]["passed"]) == (20, True)


@pytest.mark.parametrize(
    ("line", "words"),
    [("test 2", "there is no test `2`"), ("new-test t", "there is a test named `t` already")],
)
def test_a_refusal(line, words):
    write_suite("p.ivth", "1", "")
    assert words in Session.open("p.ivth").execute(line).error


@pytest.mark.parametrize(
    ("name", "program", "keys", "lines"),
    [
        ("p.ivth", ": f\n1 ;\n: g 2 ;\nf\n", "", [3]),
        ("p.asm", assembly("ADD R0, R0, #0 | BRz E | NOT R0, R0 | E HALT | .FILL 1"), "", [4]),
        ("p.back", ": f 1 ;\n: g 2 ;\n: h 3 ;\nm [ ]", 'run = "call g"', [1, 3]),
    ],
)
def test_the_lines_that_no_test_reached(name, program, keys, lines):
    write_suite(name, program, keys)
    do(session := Session.open(name), "tests")
    assert [span.line for span in session.suite_run.unreached] == lines


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_new_test_of_a_whole_run_expects_its_output(language):
    path = shutil.copy(BUILT_IN[language].examples()[0].path, ".")
    session = Session.open(path)
    do(session, "input 12\\n", "eof", "continue", "new-test as it is")
    (result,) = results(path)
    assert (result["name"], result["message"]) == ("as it is", "")
    assert "output = " in Path(path).with_suffix(".test.toml").read_text()


@pytest.mark.parametrize(
    ("name", "program", "lines", "written", "change"),
    [
        ("p.ivth", GROWS, ["continue", "call grow(5)"], "$result == 8", ("3 +", "2 +")),
        (
            "p.asm",
            assembly("LEA R0, S | PUTS | GETC | ST R0, S | HALT | S .BLKW 4"),
            ['set S = "hi"', "input x", "display mem[S]", "continue"],
            'set mem[S] = "hi"',
            ("ST R0", "ST R1"),
        ),
        ("p.back", "a [ 1 . ]\nb [ 2 . ]", ["schedule 1", "continue"], '"21"', ("2", "3")),
    ],
    ids=["call", "set", "schedule"],
)
def test_a_new_test_repeats_the_run_and_notices_a_change(name, program, lines, written, change):
    do(Session.open(saved(Path(), program, name)), *lines, "new-test mine")
    assert written in Path("p.test.toml").read_text()
    assert results(name)[0]["passed"]
    saved(Path(), program.replace(*change), name)
    assert not results(name)[0]["passed"]


def test_a_new_test_of_a_faulting_run_fails_and_the_suite_keeps_what_it_had():
    path = shutil.copy(example("buggy.ivth"), ".")
    suite = saved(Path(), '# Mine.\n[[test]]\nname = "t"\nrun = "step"\n', "buggy.test.toml")
    before = suite.read_text()
    assert "It fails: the run stopped" in do(Session.open(path), "continue", "new-test u").text
    assert suite.read_text().startswith(before)
    assert [one["passed"] for one in results(suite)] == [True, False]
