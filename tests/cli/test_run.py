import os
import re
import signal

import pytest

from support.cli import saved, spawn, stackdbg

unix_only = pytest.mark.skipif(os.name == "nt", reason="needs Unix signals and pipes")


def test_a_fault_is_reported_after_the_output(tmp_path):
    path = saved(tmp_path, ": f 1 + ;\n65 .c f")
    outcome = stackdbg("run", path)
    assert (outcome.code, outcome.stdout) == (70, "A")
    assert outcome.stderr.startswith(f"{path}:1:7: error: stack underflow")
    assert "  stack: 1\n  calls: f at" in outcome.stderr


def test_on_a_terminal_a_report_has_a_fresh_line_and_colour_unless_refused(tmp_path, monkeypatch):
    path = saved(tmp_path, "65 .c +")
    coloured = stackdbg("run", path, terminal=True).stderr
    monkeypatch.setenv("NO_COLOR", "1")
    plain = stackdbg("run", path, terminal=True).stderr
    assert plain.startswith(f"\n{path}:1:7: error:")
    assert coloured != plain
    assert re.sub("\x1b.*?m", "", coloured) == plain


def test_source_text_is_never_a_terminal_code_in_any_locale(tmp_path):
    outcome = stackdbg("run", saved(tmp_path, "\x1b[2Jé"), encoding="ascii")
    assert outcome.code == 70
    assert "␛[2Jé" in outcome.stderr


@pytest.mark.parametrize(("limit", "code", "output"), [(0, 124, ""), (3, 124, "1"), (4, 0, "12")])
def test_max_steps_is_exact(tmp_path, limit, code, output):
    outcome = stackdbg("run", saved(tmp_path, "1 .n 2 .n"), "--max-steps", limit, "--stats")
    assert (outcome.code, outcome.stdout) == (code, output)
    assert outcome.stderr.splitlines()[-1].startswith(f"{limit} steps in ")


ECHO = ".ORIG x3000\nLOOP GETC\nADD R0, R0, #0\nBRz DONE\nOUT\nBR LOOP\nDONE HALT\n.END"


def test_input_and_output_are_bytes(tmp_path):
    path, data = saved(tmp_path, ECHO, "echo.asm"), bytes(range(1, 256)) * 3
    assert stackdbg("run", path, stdin=data + b"\0") == (0, data, "")
    given = saved(tmp_path, "file\0", "input.txt")
    assert stackdbg("run", path, "--input", given, stdin="pipe\0").stdout == "file"


@unix_only
def test_output_streams_with_stdin_open_and_ctrl_c_stops_the_run(tmp_path):
    with spawn("run", saved(tmp_path, "65 .c\n0 0br -3")) as child:
        assert child.stdout.read(1) == b"A"
        child.send_signal(signal.SIGINT)
        assert child.wait() == 130
        assert re.search(rb":2:\d: note: interrupted after", child.stderr.read())
