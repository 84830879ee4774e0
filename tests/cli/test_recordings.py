"""`--record`, `replay` and what the other subcommands make of a recording."""

import json
import os
import signal
import sys
from unittest.mock import patch

import pytest

from stackdbg.languages.contract import source as source_files
from stackdbg.languages.registry import installed
from support.cli import saved, spawn, stackdbg
from support.sessions import BUILT_IN

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and devices")

ECHO = ".ORIG x3000\nAGAIN GETC\nOUT\nADD R0, R0, #-10\nBRnp AGAIN\nHALT\n.END"
# Prints a dot for each round of its loop, so that a key one step late would show.
INTERRUPTED_BY_KEYS = """.ORIG x3000
      LD R0, ON
      STI R0, KBSR
WAIT  ADD R1, R1, #1
      BRnzp WAIT
KEY   LDI R0, KBDR
      ADD R0, R0, R1
      OUT
      RTI
ON    .FILL x4000
KBSR  .FILL xFE00
KBDR  .FILL xFE02
.END
.ORIG x0180
.FILL x3004
.END"""
ENDLESS = "65 .c 1 drop 0 0br -5"


def recorded(folder, program, *options, command="run", stdin=b""):
    path = folder / "out.sdbg"
    return path, stackdbg(command, program, "--record", path, *options, stdin=stdin)


def verified(path):
    outcome = stackdbg("replay", "--verify", path)
    assert outcome.code == 0, outcome.stderr
    return outcome.data


def examples():
    for language in BUILT_IN.values():
        for example in language.examples()[0], language.examples()[-1]:
            yield pytest.param(example.path, id=os.path.basename(example.path))


@pytest.mark.parametrize("example", list(examples()))
def test_a_run_and_a_session_verify_when_moved_without_their_sources(tmp_path, example):
    with open(example, "rb") as file:
        program = saved(tmp_path, file.read(), os.path.basename(example))
    plain = stackdbg("run", program, "--max-steps", 50_000, stdin="3\n")
    path, outcome = recorded(tmp_path, program, "--max-steps", 50_000, stdin="3\n")
    assert outcome == plain
    of_run = path.rename(tmp_path / "run.SDBG")
    commands = "input 3\nstep 40\nmark here\nstep 2\n"
    path, session = recorded(tmp_path, program, "--json", command="repl", stdin=commands)
    program.unlink()

    assert verified(of_run) == plain.data
    assert verified(path).decode() == session.objects[-1]["output"]
    for one in (of_run, path):
        assert tmp_path.name not in one.read_text(encoding="utf-8")
    before = path.read_bytes()
    (state,) = stackdbg("repl", "--json", path, stdin="print 1").objects
    for field in ("step", "stack", "registers", "output"):
        assert state[field] == session.objects[-1][field]
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    ("name", "text", "options", "stdin", "code"),
    [
        ("echo.asm", ECHO, [], "hello\n", 0),
        ("echo.asm", ECHO, [], "cut short", 70),
        ("keys.asm", INTERRUPTED_BY_KEYS, ["--max-steps", 500], "abc", 124),
        ("keys.asm", INTERRUPTED_BY_KEYS, ["--max-steps", 2], "abc", 124),
        ("fault.ivth", "7 .n +", [], "", 70),
        ("endless.ivth", ENDLESS, ["--max-steps", 5000], "", 124),
        pytest.param("long.cachi", "1 " * 10_001, [], "", 0, id="own step limit"),
        ("empty.ivth", "", [], "", 0),
        ("rules.caique", "[A] [B] dip", ["--engine", "rewrite"], "", 0),
    ],
)
def test_a_run_verifies_however_it_ends(tmp_path, name, text, options, stdin, code):
    path, outcome = recorded(tmp_path, saved(tmp_path, text, name), *options, stdin=stdin)
    assert outcome.code == code
    assert verified(path) == outcome.data


def test_every_one_of_several_runs_is_recorded(tmp_path):
    program = next(e.path for e in installed()["cachi"].examples() if "memory" in e.path)
    path, outcome = recorded(tmp_path, program, "--runs", 3, "--seed", 5)
    assert len(set(outcome.stdout.splitlines())) == 3
    assert verified(path) == outcome.data


def test_the_clock_is_replayed(tmp_path):
    program = saved(tmp_path, "@time out", "clock.cachi")
    with patch("stackdbg.cli.subcommands.run.time", return_value=1234):
        path, outcome = recorded(tmp_path, program)
    with patch("stackdbg.cli.subcommands.run.time", return_value=1237):
        assert outcome.data != stackdbg("run", program).data
    assert verified(path) == outcome.data


@pytest.mark.parametrize(
    ("name", "text", "bundled", "old", "new"),
    [
        ("a.ivth", "1 2 3 rot .s", "prelude.ivth", "3 alt", "2 alt"),
        ("a.asm", ".ORIG x3000\nIN\nHALT\n.END", "os3.asm", "character", "key"),
        ("a.caique", "[A] [B] k", "prelude.caique", "\nk ", "\nkay "),
        ("a.caique", "[A] [B] alt", "runtime.asm", "x5B", "x3C"),
    ],
)
def test_a_recording_keeps_the_bundled_code_of_its_day(tmp_path, name, text, bundled, old, new):
    def of_another_release(path, read=source_files.read_source):
        source = read(path)
        return source.with_text(source.text.replace(old, new)) if path.endswith(bundled) else source

    program = saved(tmp_path, text, name)
    with patch.object(source_files, "read_source", of_another_release):
        path, outcome = recorded(tmp_path, program, stdin="x")
    assert outcome.data != stackdbg("run", program, stdin="x").data
    assert verified(path) == outcome.data


def test_a_recording_keeps_the_defaults_of_its_day(tmp_path):
    back = installed()["back"]
    program = next(example.path for example in back.examples() if "race" in example.path)
    with patch.object(type(back), "settled", lambda _, options: {"quantum": 1, **options}):
        path, outcome = recorded(tmp_path, program)
    assert outcome.data != stackdbg("run", program).data
    assert verified(path) == outcome.data


@pytest.mark.parametrize(("old", "new"), [("#-10", "#-11"), ("hello", "jello")])
def test_a_changed_source_or_event_is_noticed(tmp_path, old, new):
    path, _ = recorded(tmp_path, saved(tmp_path, ECHO, "echo.asm"), stdin="hello\n")
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")
    outcome = stackdbg("replay", "--verify", path)
    assert outcome.code == 65
    assert "out.sdbg" in outcome.stderr


@pytest.mark.parametrize("command", ["run", "repl"])
@pytest.mark.parametrize("target", ["missing/out.sdbg", "notes.sdbg", "program.ivth", "."])
def test_a_recording_that_cannot_be_made_is_reported_and_harms_nothing(tmp_path, command, target):
    program, notes = saved(tmp_path, "7 .n"), saved(tmp_path, "my notes", "notes.sdbg")
    outcome = stackdbg(command, program, "--record", tmp_path / target, stdin="continue")
    assert (outcome.code, "7" in outcome.stdout) == (0, True)
    assert "record" in outcome.stderr
    assert (program.read_text(), notes.read_text()) == ("7 .n", "my notes")


@posix_only
def test_a_disk_that_fills_up_is_reported_once_and_the_run_goes_on(tmp_path):
    import resource

    path = tmp_path / "out.sdbg"
    text = "a" * 200_000 + "\n"
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    program = saved(tmp_path, ECHO, "echo.asm")
    resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, limits[1]))
    try:
        child = spawn("run", program, "--record", path, python_options=["-B"])
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    output, errors = child.communicate(text.encode())
    assert (child.returncode, output.startswith(text.encode())) == (0, True)
    assert errors.count(b"out.sdbg") == 1
    assert output.startswith(verified(path))


@pytest.mark.parametrize("words", [["replay", "--verify"], ["replay"], ["repl"], []])
@pytest.mark.parametrize(("data", "code"), [(None, 66), (b"", 65), (b"\xff\0", 65), (b"{}\n", 65)])
def test_what_is_not_a_recording_is_refused(tmp_path, words, data, code):
    path = tmp_path / "x.SDBG" if data is None else saved(tmp_path, data, "x.SDBG")
    outcome = stackdbg(*words, path)
    assert (outcome.code, outcome.stdout) == (code, "")
    assert "x.SDBG" in outcome.stderr


@pytest.mark.parametrize("command", ["run", "check", "build"])
def test_other_subcommands_say_how_to_open_a_recording(tmp_path, command):
    outcome = stackdbg(command, tmp_path / "x.sdbg")
    assert outcome.code == 2
    assert "stackdbg replay" in outcome.stderr


@pytest.mark.parametrize("words", [["--seed", 1], ["--input", "keys"], ["other.ivth"]])
def test_a_recording_takes_no_program_options(tmp_path, words):
    path, _ = recorded(tmp_path, saved(tmp_path, "1"))
    assert stackdbg("repl", path, *words).code == 2


@pytest.mark.parametrize("words", [["replay"], []])
def test_a_recording_opens_in_the_player(tmp_path, words):
    path, _ = recorded(tmp_path, saved(tmp_path, "1"))
    assert "--verify" in stackdbg(*words, path).stderr
    with patch("stackdbg.tui.launch.run_player", return_value=0) as player:
        assert stackdbg(*words, path, "--theme", "nord", terminal=True).code == 0
    assert player.call_args.kwargs == {"theme": "nord"}


@posix_only
def test_killing_the_console_loses_no_answered_command(tmp_path):
    path = tmp_path / "out.sdbg"
    with spawn("repl", "--json", saved(tmp_path, ENDLESS), "--record", path) as child:
        for command in (b"step 20\n", b"set top 9\n", b"step\n"):
            child.stdin.write(command)
            child.stdin.flush()
            answer = json.loads(child.stdout.readline())
        child.kill()
    assert verified(path) == b"A"
    (state,) = stackdbg("repl", "--json", path, stdin="print 1").objects
    assert (state["step"], state["stack"]) == (answer["step"], answer["stack"])


@posix_only
@pytest.mark.parametrize("interpreted", ["0", "1"])
def test_a_run_stopped_by_ctrl_c_verifies(tmp_path, monkeypatch, interpreted):
    path = tmp_path / "out.sdbg"
    monkeypatch.setenv("STACKDBG_INTERPRETED", interpreted)
    with spawn("run", saved(tmp_path, ENDLESS), "--record", path) as child:
        assert child.stdout.read(1) == b"A"
        child.send_signal(signal.SIGINT)
        child.communicate()
    assert child.returncode == 130
    assert verified(path) == b"A"


def test_a_compiled_run_verifies_interpreted(tmp_path, monkeypatch):
    program = saved(tmp_path, INTERRUPTED_BY_KEYS, "keys.asm")
    path, outcome = recorded(tmp_path, program, "--max-steps", 5000, stdin="abc")
    monkeypatch.setenv("STACKDBG_INTERPRETED", "1")
    child = spawn("replay", "--verify", path)
    assert (child.communicate()[0], child.returncode) == (outcome.data, 0)
