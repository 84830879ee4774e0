import os

import pytest

from stackdbg.debugger.analysis.explore.search import Search
from support.cli import saved, spawn, stackdbg

RACE = "a [ 1 . ] b [ 2 . ]"


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("text", "options", "code", "complete", "outcomes"),
    [
        ("", [], 0, True, [("", 0, "exit")]),
        ("a [ 1 5 send ] b [ recv . ]", [], 0, True, [("5", 0, "exit")]),
        (RACE, [], 1, True, [("12", 0, "exit"), ("21", 0, "exit")]),
        (RACE, ["--max-schedules", 1], 0, False, [("12", 0, "exit")]),
        ("a [ 3 exit ]", [], 1, True, [("", 3, "exit")]),
        ("a [ recv ]", [], 1, True, [("", 70, "deadlock")]),
        ("a [ drop ] b [ 2 . ]", [], 1, True, [("", 70, "fault"), ("2", 70, "fault")]),
        ("a [ 1 . 999 0 do loop ]", ["--max-steps", 50], 1, False, [("1", 124, "limit")]),
        ("a [ 300 0 do 7 . loop ]", [], 0, True, [("7" * 300, 0, "exit")]),
    ],
)
def test_json_and_exit_code(text, options, code, complete, outcomes, tmp_path):
    run = stackdbg("explore", saved(tmp_path, text, "p.back"), "--json", *options)
    paths = (os.path.join("p-outcomes", f"outcome-{number}.sdbg") for number in (1, 2))
    expected = [
        {"output": output, "exit": exit, "reason": reason, "recording": next(paths)}
        for output, exit, reason in outcomes
    ]
    assert (run.code, run.objects) == (code, [{"complete": complete, "outcomes": expected}])


def test_nothing_is_overwritten(tmp_path):
    path = saved(tmp_path, RACE, "p.back")
    (tmp_path / "p-outcomes").mkdir()
    notes = saved(tmp_path / "p-outcomes", "notes", "outcome-1.sdbg")
    assert "p-outcomes-2" in stackdbg("explore", path).stdout
    assert "outcome-3.sdbg" in stackdbg("explore", path, "--out", "p-outcomes").stdout
    assert notes.read_text() == "notes"


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("p.ivth", [], "Ivth programs have only one schedule"),
        ("p.back", ["--max-schedules", "0"], "must be 1 or more"),
        ("p.back", ["--out", "p.back"], "must name a folder"),
    ],
)
def test_wrong_usage(name, options, message, tmp_path):
    run = stackdbg("explore", saved(tmp_path, "", name), *options)
    assert (run.code, run.stdout) == (2, "")
    assert message in run.stderr


def test_ctrl_c_reports_what_was_found(tmp_path, monkeypatch):
    run = Search.run

    def interrupted(search):
        for _ in run(search):
            if search.outcomes:
                raise KeyboardInterrupt
            yield

    monkeypatch.setattr(Search, "run", interrupted)
    outcome = stackdbg("explore", saved(tmp_path, RACE, "p.back"))
    assert outcome.code == 130
    assert 'output: "12"' in outcome.stdout
    assert "incomplete: it was interrupted" in outcome.stdout


def test_an_open_stdin_is_read_only_as_far_as_needed(tmp_path):
    with spawn("explore", saved(tmp_path, "a [ , . ] b [ ]", "p.back")) as child:
        child.stdin.write(b"42\n")
        child.stdin.flush()
        assert child.wait(60) == 0
        assert b'output: "42"' in child.stdout.read()
