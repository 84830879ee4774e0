"""However a file of numbers was saved, a program that reads numbers finds the same ones."""

import codecs

import pytest
from hypothesis import given
from hypothesis import strategies as st

from stackdbg.debugger import Session
from stackdbg.languages.text_input import as_utf8
from support.cli import saved, spawn, stackdbg
from support.editor import Editor

SUM = "main [ , , + . ]"
FORMS = {
    "utf-8": lambda text: text.encode(),
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16-le": lambda text: codecs.BOM_UTF16_LE + text.encode("utf-16-le"),
    "utf-16-be": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16-le without a mark": lambda text: text.encode("utf-16-le"),
    "utf-16-be without a mark": lambda text: text.encode("utf-16-be"),
}


@pytest.fixture
def program(tmp_path):
    return saved(tmp_path, SUM, "sum.back")


@pytest.fixture(params=list(FORMS)[1:])
def numbers(request, tmp_path):
    return saved(tmp_path, FORMS[request.param]("40\r\n2\r\n"), "numbers.txt")


def test_run_from_a_file_or_a_pipe(program, numbers):
    assert stackdbg("run", program, "--input", numbers) == (0, b"42", "")
    assert stackdbg("run", program, stdin=numbers.read_bytes()) == (0, b"42", "")


def test_the_console_and_its_recording(program, numbers, tmp_path):
    path = tmp_path / "a.sdbg"
    outcome = stackdbg("repl", program, "--input", numbers, "--json", "--record", path, stdin="c")
    assert outcome.objects[-1]["output"] == "42"
    assert stackdbg("replay", "--verify", path)[:2] == (0, b"42")


def test_the_python_api(program, numbers):
    session = Session.open(program, input=numbers.read_bytes())
    session.execute("continue")
    assert session.state().output == "42"


def test_explore(program, numbers, tmp_path):
    outcome = stackdbg("explore", program, "--input", numbers, "--json", "--out", tmp_path / "out")
    assert [one["output"] for one in outcome.objects[0]["outcomes"]] == ["42"]


def test_an_editor(program, numbers, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    editor = Editor()
    try:
        editor.start(program, inputFile=str(numbers))
        editor.move("continue")
        assert editor.printed() == "42"
    finally:
        editor.close()


def test_a_program_that_reads_keys_gets_every_byte(tmp_path):
    echo = saved(tmp_path, ".ORIG x3000\nGETC\nOUT\nGETC\nOUT\nHALT\n.END", "echo.asm")
    keys = saved(tmp_path, codecs.BOM_UTF16_LE, "keys")
    assert stackdbg("run", echo, "--input", keys).data == codecs.BOM_UTF16_LE


def test_a_pipe_is_answered_before_it_is_closed(tmp_path):
    with spawn("run", saved(tmp_path, "main [ , . , . ]", "a.back")) as child:
        child.stdin.write(b"7\n")
        child.stdin.flush()
        assert child.stdout.read(1) == b"7"
        assert child.communicate(b"8\n")[0] == b"8"


@given(st.sampled_from(list(FORMS)[:4]), st.text("09 -\né€😀"), st.integers(1, 5))
def test_it_does_not_matter_where_a_pipe_cuts_the_bytes(form, text, size):
    data = FORMS[form](text)
    chunks = list(as_utf8(data[at : at + size] for at in range(0, len(data), size)))
    assert all(chunks)
    assert b"".join(chunks) == text.encode()
