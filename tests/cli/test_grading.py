"""The reports of `stackdbg test`, and `stackdbg grade` on a class."""

import csv
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from support.cli import saved, stackdbg
from support.programs.lc3 import assembly
from support.suites import ASSIGNMENT, results, write_suite
from support.walkthroughs import DOCS

SUITE = "times.test.toml"
SECRETS = ("large numbers", "R1=180", "SAVE_R1")
HOSTILE = '<b>&"]]>\\x1b[2J\\x01'


@pytest.fixture(autouse=True)
def _assignment(tmp_path, monkeypatch):
    shutil.copytree(ASSIGNMENT, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


def report(kind, *words):
    return stackdbg("test", *words, "--format", kind).stdout


@pytest.mark.parametrize("name", [SUITE, "run_autograder"])
def test_the_page_shows_the_files_that_are_in_the_folder(name):
    assert Path(name).read_text() in (DOCS / "teachers.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("words", "code"),
    [
        ([SUITE, "class/s01/times.asm"], 0),
        ([SUITE, "class/s02"], 1),
        ([SUITE, "class/s02", "-k", "SEVEN"], 0),
        ([SUITE, "class/s04"], 1),
        ([SUITE], 1),
        ([SUITE, "class/s01", "-k", "eight"], 2),
        ([SUITE, "class/s01", "-o", "model/times.asm"], 2),
        (["none.test.toml"], 66),
    ],
)
def test_the_exit_code(words, code):
    assert stackdbg("test", *words).code == code


def test_gradescope_gets_every_test_with_its_visibility():
    whole = json.loads(report("gradescope", SUITE, "class/s02"))
    assert (whole["score"], whole["output_format"]) == (3, "text")
    fields = ("score", "max_score", "status", "visibility", "output_format")
    assert [tuple(test[name] for name in fields) for test in whole["tests"][2:]] == [
        (0, 2, "failed", "visible", "text"),
        (1, 1, "passed", "hidden", "text"),
    ]


def test_prairielearn_gets_a_share_or_the_reason_why_there_is_none():
    graded = json.loads(report("prairielearn", SUITE, "class/s02"))
    assert (graded["score"], [test["points"] for test in graded["tests"]]) == (0.6, [1, 1, 0, 1])
    refused = json.loads(report("prairielearn", SUITE, "class/s04"))
    assert refused["gradable"] is False
    assert "`MUL` is not an instruction" in refused["format_errors"][0]


def test_junit_holds_a_students_text_as_text_and_attaches_the_recording():
    codes = [*map(ord, HOSTILE.encode().decode("unicode_escape")), 0]
    program = assembly("LEA R0, S | PUTS | HALT | S " + " | ".join(f".FILL {n}" for n in codes))
    suite = write_suite("p.asm", program, 'output = "x"')
    root = ElementTree.fromstring(report("junit", suite, "--recordings", "kept"))
    assert (root[0].get("tests"), root[0].get("failures")) == ("1", "1")
    assert '<b>&\\"]]>' in root.find("testsuite/testcase/failure").text
    attached = re.fullmatch(r"\[\[ATTACHMENT\|(.*)]]", root.find(".//system-out").text)
    assert os.path.exists(attached[1])


def all_that_is_in(folder):
    return "".join(f"{path}{path.read_text()}" for path in Path(folder).rglob("*.*"))


@pytest.mark.parametrize("kind", ["text", "junit", "prairielearn"])
def test_nothing_hidden_reaches_a_student(kind):
    words = SUITE, "class/s03", "--recordings", "kept"
    revealed = report(kind, *words, "--show-hidden") + all_that_is_in("kept")
    assert [secret for secret in SECRETS if secret not in revealed] == ["SAVE_R1"]
    given = report(kind, *words) + all_that_is_in("kept")
    assert "hidden test 1" in given
    assert [secret for secret in SECRETS if secret in given] == []


@pytest.mark.skipif(sys.platform == "win32", reason="making a link needs a privilege")
def test_a_link_cannot_hand_in_the_reference():
    os.mkdir("sly")
    os.symlink("../model/times.asm", "sly/times.asm")
    assert "is a link to a file outside" in results(SUITE, "sly")[0]["message"]


def test_each_kind_of_bad_submission_costs_its_own_row_a_clear_message():
    good = Path("class/s01/times.asm").read_text()
    rows = {
        "nested/work/TIMES.ASM": (good, "5", ""),
        "renamed/hw3.asm": (good, "5", ""),
        "=SUM(A1)/times.asm": (good, "5", ""),
        "label/times.asm": (good.replace("TIMES", "TIME"), "0", "has no `TIMES`"),
        "endless/times.asm": (assembly("TIMES BR TIMES"), "0", "did not end within 10,000 steps"),
        "noisy/times.asm": (assembly("TIMES OUT | BR TIMES"), "0", "kept printing"),
        "empty/times.asm": ("", "0", "is empty"),
        "junk/times.asm": (b"PK\3\4\0\0\xff\xfe" * 99, "0", "times.asm"),
        "essay/notes.txt": ("Sorry", "0", "has no times.asm; it holds notes.txt"),
        "two/a/times.asm": (good, "0", "not clear which file"),
    }
    for path, (text, _, _) in [*rows.items(), ("two/b/times.asm", (good, "", ""))]:
        Path(path).parent.mkdir(parents=True)
        saved(Path(), text, path)
    Path(SUITE).write_text(Path(SUITE).read_text().replace("to = 30", "to = 1"))
    folders = [path.partition("/")[0] for path in rows]
    outcome = stackdbg("grade", SUITE, *folders, "--notes", "--feedback", "back")
    table = [*csv.DictReader(outcome.stdout.splitlines())]
    assert (outcome.code, table[2]["submission"]) == (0, "'=SUM(A1)")
    for row, (_, score, note) in zip(table, rows.values(), strict=True):
        assert (row["score"], row["max_score"]) == (score, "5")
        assert note in row["notes"]
        assert note in outcome.stderr
    assert "renamed: note: there is no times.asm, so hw3.asm was tested" in outcome.stderr
    assert "the run did not end" in Path("back/endless/report.txt").read_text()
    assert not any(secret in all_that_is_in("back") for secret in ("large numbers", "SAVE_R1"))


def test_a_suite_that_names_no_program_finds_its_namesake_in_a_folder():
    Path(SUITE).write_text(Path(SUITE).read_text().replace('program = ["times.asm"]', ""))
    assert stackdbg("test", SUITE, "class/s01", "-k", "seven").code == 0


def test_a_whole_class_given_as_one_submission_gets_a_hint():
    assert f"give {os.path.join('class', '*')}" in stackdbg("grade", SUITE, "class").stderr


def test_each_test_may_load_data_of_its_own_and_a_hidden_ones_stays_hidden():
    saved(Path(), ".ORIG x4000\nOPEN .FILL 1\n.END", "one.asm")
    saved(Path(), ".ORIG x4000\nSECRET .FILL 2\n.END", "two.asm")
    keys = 'with = ["one.asm"]\nexpect = ["R0 == 2"]\n[[test]]\nname = "u"\nvisibility = "hidden"\n'
    keys += 'with = ["two.asm"]\nexpect = ["R0 == 2"]'
    suite = write_suite("p.asm", assembly("LDI R0, P | HALT | P .FILL x4000"), keys)
    first, second = results(suite, "--recordings", "kept")
    assert (first["passed"], second["passed"]) == (False, True)
    assert [name in all_that_is_in("kept") for name in ("OPEN", "SECRET")] == [True, False]
    assert stackdbg("replay", "--verify", first["recording"]).code == 0
    opened = stackdbg("repl", suite, stdin="test 1\nprint mem[x4000]\ntest 2\nprint mem[x4000]\n")
    assert re.search(r"(?s)x0001.*passes.*x0002", opened.stdout)


def test_a_test_that_takes_too_long_fails_alone():
    keys = 'max-steps = 1_000_000_000_000\n[[test]]\nname = "u"\nrun = "step"'
    suite = write_suite("p.asm", assembly("L BR L"), keys)
    outcome = stackdbg("grade", suite, "p.asm", "--timeout", "1")
    assert outcome.stdout == "submission,score,max_score,t,u\np.asm,1,2,0,1\n"
    assert "still running after 1 second" in outcome.stderr


@pytest.mark.skipif(not shutil.which("bash"), reason="Gradescope's scripts need bash")
@pytest.mark.parametrize(("student", "score"), [("s02", 3), ("s04", 0)])
def test_run_autograder_in_the_folders_of_gradescope(student, score, tmp_path):
    """.ci/check-install runs setup.sh too, which takes a download."""
    root = tmp_path / "autograder"
    shutil.copytree(ASSIGNMENT, root / "source")
    shutil.copytree(f"class/{student}", root / "submission")
    (root / "results").mkdir()
    (root / "venv").symlink_to(sys.prefix)
    environment = {**os.environ, "AUTOGRADER": str(root)}
    subprocess.run([root / "source" / "run_autograder"], env=environment, check=True)
    assert json.loads((root / "results" / "results.json").read_text())["score"] == score
