from pathlib import Path

import pytest

from support.cli import stackdbg


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_an_example_comes_with_its_tests_and_never_replaces_a_file():
    assert "buggy.asm " in stackdbg("example").stdout
    assert "its tests in buggy.test.toml" in stackdbg("example", "buggy.asm").stdout
    assert stackdbg("test", "buggy.asm").code == 1
    Path("buggy.asm").write_text("mine")
    again = stackdbg("example", "buggy.asm")
    assert (again.code, Path("buggy.asm").read_text()) == (2, "mine")
    assert "here already" in again.stderr


def test_a_suite_is_not_taken_for_that_of_a_namesake_in_another_language():
    stackdbg("example", "buggy.asm")
    assert "buggy.test.toml here already" in stackdbg("example", "buggy.ivth").stderr
    Path("buggy.ivth").write_text("1")
    assert "the tests are for LC-3" in str(stackdbg("repl", "buggy.ivth", stdin="tests\n"))


def test_a_slip_gets_a_suggestion():
    assert "did you mean `buggy.asm`?" in stackdbg("example", "bugy.asm").stderr


def test_the_teachers_assignment_is_ready_to_grade():
    assert "next, run: cd assignment" in stackdbg("example", "assignment").stdout
    assert stackdbg("test", "assignment/times.test.toml", "assignment/class/s01").code == 0
