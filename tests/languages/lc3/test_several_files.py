"""A program with its data in other files: where it starts, whose words win, and how it is built."""

import pytest

from stackdbg.debugger import Session
from support.cli import saved, stackdbg

FILES = {
    "print.asm": ".ORIG x3000\nLDI R0, AT\nOUT\nHALT\nAT .FILL x4000\n.END",
    "default.asm": ".ORIG x3000\nLD R0, C\nOUT\nHALT\nC .FILL 'd'\n.END",
    "data.asm": ".ORIG x4000\nLETTER .FILL 'x'\n.BLKW 2\n.END",
    "data.hex": "4000\n0078\n4005\nFFFF",
    "data.obj": b"\x40\x00\x00x",
    "print.obj": bytes.fromhex("3000 a002 f021 f025 4000"),
    "test.asm": ".ORIG x3003\n.FILL 't'\n.END",
    "longer.asm": '.ORIG x3003\n.STRINGZ "long"\n.END',
    "low.asm": ".ORIG x3000\n.FILL 1\n.END",
    "high.asm": ".ORIG x5000\nHALT\n.END",
    "high.hex": "5000\nF025",
    "loop.hex": "5000\n1021\n0FFE",
    "unhalted.hex": "5000\n1021",
    "vector.asm": ".ORIG x0180\n.FILL x1000\n.END",
    "handler.asm": ".ORIG x1000\nRTI\n.END",
    "both.asm": ".ORIG x3000\nLDI R0, AT\nOUT\nHALT\nAT .FILL C\n.ORIG x4000\nC .FILL 'b'\n.END",
    "a.caique": "[A] dup",
    "a.back": "main [ ]",
}
MAGIC = bytes.fromhex("1c3015c0010101")


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, content in FILES.items():
        saved(tmp_path, content, name)


@pytest.mark.parametrize(
    ("names", "start"),
    [
        ("data.asm print.asm", 0x3000),
        ("data.hex print.asm", 0x3000),
        ("data.obj print.obj", 0x3000),
        ("low.asm high.asm", 0x5000),
        ("low.asm vector.asm high.asm", 0x5000),
        ("vector.asm low.asm high.asm", 0x5000),
        ("vector.asm handler.asm print.asm", 0x3000),
        ("high.asm print.asm", 0x5000),
        ("high.hex print.asm", 0x5000),
        ("loop.hex print.asm", 0x5000),
        ("data.asm unhalted.hex", 0x5000),
        ("data.asm low.asm", 0x4000),
    ],
)
def test_data_is_passed_over_in_choosing_the_start(names, start):
    assert Session.open(*names.split()).evaluate("PC") == start
    assert stackdbg("build", *names.split(), "-o", "out.obj").code == 0
    assert Session.open("out.obj").evaluate("PC") == start


@pytest.mark.parametrize(
    ("names", "printed", "warning"),
    [
        ("default.asm test.asm", "t", "test.asm:1:1: warning: this segment replaces 1 word of def"),
        ("default.asm longer.asm", "l", "replaces 1 word of default.asm, at x3003"),
        (
            "test.asm default.asm",
            "d",
            "default.asm:1:1: warning: this segment replaces 1 word of t",
        ),
        ("print.asm data.asm data.hex", "x", "3 words of data.asm, from x4000 to x4002"),
    ],
)
def test_the_later_file_wins_with_a_warning(names, printed, warning):
    outcome = stackdbg("run", *names.split())
    assert (outcome.code, outcome.stdout) == (0, printed)
    assert warning in outcome.stderr
    assert warning in stackdbg("build", *names.split(), "-o", "out.obj").stderr
    assert stackdbg("run", "out.obj") == (0, printed.encode(), "")


@pytest.mark.parametrize(("name", "printed"), [("default.asm", b"d"), ("a.caique", b"[A] [A]\n")])
@pytest.mark.parametrize(("format", "head"), [("classic", b"\x30\x00"), ("lc3tools", MAGIC)])
def test_the_format_can_be_chosen(name, printed, format, head, tmp_path):
    assert stackdbg("build", name, "--format", format, "-o", "out.obj") == (0, b"", "")
    assert (tmp_path / "out.obj").read_bytes().startswith(head)
    assert stackdbg("run", "out.obj")[:2] == (0, printed)


def test_several_segments_as_classic_give_a_file_each(tmp_path):
    outcome = stackdbg("build", "both.asm", "--format", "classic")
    assert "both.obj both_x4000.obj" in outcome.stderr
    assert (tmp_path / "both.obj").read_bytes() == FILES["print.obj"]
    assert (tmp_path / "both_x4000.obj").read_bytes() == b"\x40\x00\x00b"
    assert Session.open("both_x4000.obj").evaluate("C") == 0x4000
    assert stackdbg("run", "both_x4000.obj", "both.obj") == (0, b"b", "")


@pytest.mark.parametrize(
    ("words", "code", "said"),
    [
        ("default.asm --format new", 2, "--format must be classic or lc3tools"),
        ("default.asm --format classic -o out.hex", 65, "is a kind of `.obj`"),
        ("a.back --format classic", 2, "leave out --format"),
    ],
)
def test_a_format_that_does_not_apply_writes_nothing(words, code, said, tmp_path):
    outcome = stackdbg("build", *words.split())
    assert (outcome.code, len(list(tmp_path.iterdir()))) == (code, len(FILES))
    assert said in outcome.stderr
