import sys
from types import SimpleNamespace

import pytest

from stackdbg.languages import Option
from stackdbg.languages.ivth import Ivth
from stackdbg.languages.registry import installed
from support.cli import saved, stackdbg


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    saved(tmp_path, "7 .n", "a.ivth")
    saved(tmp_path, "7 .n", "a.txt")
    saved(tmp_path, "7 .n", "-a.ivth")
    saved(tmp_path, "1\n: f", "bad.ivth")
    saved(tmp_path, bytes(range(8)) * 50 + bytes(99), "binary.ivth")
    (tmp_path / "folder.ivth").mkdir()


@pytest.mark.parametrize(
    ("line", "code", "message"),
    [
        ("run", 2, "FILE"),
        ("run a.ivth --stat", 2, "did you mean `--stats`?"),
        ("run a.ivth --max-steps many", 2, "--max-steps must be a whole number, not `many`"),
        ("run a.ivth --max-steps -1", 2, "0 or more"),
        (f"run a.ivth --seed {2**70}", 2, "or less"),
        ("run a.ivth --lang ivht", 2, "did you mean `ivth`?"),
        ("run a.txt", 2, "use --lang"),
        ("run a.ivth a.ivth", 2, "one file"),
        ("runn a.ivth", 2, "did you mean `run`?"),
        ("a.ivth", 2, "`stackdbg run FILE` or `stackdbg repl FILE`"),
        ("", 2, "needs a terminal"),
        ("run bad.ivth", 65, "bad.ivth:2:1: error:"),
        ("repl --json bad.ivth", 65, "bad.ivth:2:1: error:"),
        ("missing.ivth", 66, "missing.ivth: error: cannot read it"),
        ("run folder.ivth", 66, "folder.ivth: error: cannot read it"),
        ("run binary.ivth", 66, "binary data"),
        ("run a.ivth --input missing", 66, "missing: error: cannot read the input"),
        ("repl a.ivth --input missing", 66, "missing: error: cannot read the input"),
        ("check a.ivth bad.ivth a.ivth", 65, "bad.ivth:2:1: error:"),
        ("check missing.ivth bad.ivth", 66, "bad.ivth:2:1: error:"),
    ],
)
def test_refusals(line, code, message):
    outcome = stackdbg(*line.split())
    assert (outcome.code, outcome.stdout) == (code, "")
    assert message in outcome.stderr


@pytest.mark.parametrize(
    "line",
    [
        "run --lang ivth a.txt",
        "run a.txt --lang=ivth --max-steps 1,000",
        "--lang ivth run a.txt",
        "run -- -a.ivth",
    ],
)
def test_options_stand_anywhere(line):
    assert stackdbg(*line.split()) == (0, b"7", "")


def test_check_runs_nothing():
    assert stackdbg("check", "a.ivth", "a.ivth") == (0, b"", "")


def test_help_names_subcommands_and_languages():
    outcome = stackdbg("--help")
    assert outcome.code == 0
    assert all(word in outcome.stdout for word in ("stackdbg repl", ".ivth", "--max-steps"))
    assert "--json" in stackdbg("repl", "--help").stdout


def test_a_languages_options_reach_it_and_no_other(monkeypatch):
    seen = []

    class Other(Ivth):
        name, title, endings = "other", "Other", (".txt",)
        options = (Option("size", "100%", minimum=1), Option("gear", "", ("low", "high")))

        def load(self, sources, options):
            seen.append(options)
            return super().load(sources, options)

    monkeypatch.setitem(installed(), "other", Other())
    assert stackdbg("run", "a.txt", "--size", 3, "--gear", "low").code == 0
    assert seen == [{"size": 3, "gear": "low"}]
    assert "1 or more" in stackdbg("run", "a.txt", "--size", 0).stderr
    assert "low or high" in stackdbg("run", "a.txt", "--gear", "top").stderr
    assert stackdbg("run", "a.ivth", "--size", 3) == (
        2,
        b"",
        "stackdbg: error: --size is for Other programs, not Ivth\n",
    )
    assert "Other: 100%" in stackdbg("run", "--help").stdout


def test_an_internal_error_is_short_unless_asked_for(monkeypatch):
    monkeypatch.setattr(Ivth, "load", lambda *_: 1 / 0)
    outcome = stackdbg("run", "a.ivth", traceback=False)
    assert outcome.code == 70
    assert "internal error (ZeroDivisionError" in outcome.stderr
    assert "Traceback" not in outcome.stderr
    with pytest.raises(ZeroDivisionError):
        stackdbg("run", "a.ivth")


@pytest.fixture
def launches(monkeypatch):
    calls = []

    def run_ide(language, sources, options, *, input, theme, record, presets, suite):
        calls.append((sources[0], options, input, theme, record))
        return 0

    def run_picker(languages, *, theme):
        calls.append([language.name for language in languages])
        return 0

    launch = SimpleNamespace(
        run_ide=run_ide, run_picker=run_picker, theme_names=lambda: ["night", "day"]
    )
    monkeypatch.setitem(sys.modules, "stackdbg.tui.launch", launch)
    return calls


def test_the_ide_gets_the_program_and_options(launches):
    words = ["a.ivth", "--seed", 4, "--input", "a.txt", "--record", "a.sdbg", "--theme"]
    assert "did you mean `night`?" in stackdbg(*words, "nigt", terminal=True).stderr
    assert stackdbg(*words, "night", terminal=True).code == 0
    [(source, *rest)] = launches
    assert (source.name, *rest) == ("a.ivth", {"seed": 4}, b"7 .n", "night", "a.sdbg")


def test_alone_it_opens_the_picker_and_lang_narrows_that(launches):
    assert stackdbg(terminal=True).code == stackdbg("--lang", "lc3", terminal=True).code == 0
    assert {"ivth", "lc3"} <= set(launches[0])
    assert launches[1] == ["lc3"]


@pytest.mark.parametrize("option", ["--seed", "--input", "--record"])
def test_the_picker_refuses_what_only_a_program_could_use(launches, option):
    outcome = stackdbg(option, "4", terminal=True)
    assert f"{option} is for a program; name its file" in outcome.stderr
    assert (outcome.code, launches) == (2, [])
