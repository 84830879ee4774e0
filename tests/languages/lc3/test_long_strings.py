"""Strings that span lines."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from stackdbg.debugger import Session
from stackdbg.languages import LoadError, Source
from stackdbg.languages.lc3 import Lc3
from stackdbg.languages.lc3.assembler import assemble
from support.cli import saved, stackdbg
from support.sessions import do

MENU = """.ORIG x3000
BR GO
MENU .STRINGZ "Pick; one

  add two numbers
  not \\"this\\"
  Log out" ; a comment
GO LEA R0, MENU
PUTS
HALT
.END
"""
PRINTED = 'Pick; one\n\n  add two numbers\n  not "this"\n  Log out'


def diagnostics(body):
    try:
        found = assemble(Source("a.asm", f".ORIG x3000\n{body}\n.END\n")).warnings
    except LoadError as error:
        found = error.diagnostics
    return [(one.severity, *one.span[1:], one.message) for one in found]


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_each_line_end_is_x0a_and_prose_gets_no_warning(line_end, tmp_path):
    path = saved(tmp_path, MENU.replace("\n", line_end), "a.asm")
    assert stackdbg("run", path) == (0, PRINTED.encode(), "")


def test_the_lines_below_keep_their_numbers(tmp_path):
    session = Session.open(saved(tmp_path, MENU, "a.asm"))
    do(session, "break 9", "continue")
    assert session.program.sources[0].excerpt(session.span) == "PUTS"
    assert session.machine.memory(session.evaluate("MENU") + 12, 1)[0].span[1:] == (3, 6, 19)


@pytest.mark.parametrize("format", ["classic", "lc3tools"])
def test_it_is_built_and_listed(format, tmp_path):
    assert stackdbg("build", saved(tmp_path, MENU, "a.asm"), "--format", format).code == 0
    if format == "lc3tools":
        (tmp_path / "a.sym").unlink()
    session = Session.open(tmp_path / "a.obj")
    assert {one.name for one in session.program.definitions()} == {"MENU", "GO"}
    listing = saved(tmp_path, session.program.sources[0].text, "listing.asm")
    assert stackdbg("run", listing) == (0, PRINTED.encode(), "")


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ('A .STRINGZ "hi\nLEA R0, A', ("error", 2, 12, 3, "not closed")),
        ('A .STRINGZ "hi\nB .STRINGZ "there"\nLEA R0, B', ("error", 2, 12, 3, "not closed")),
        ('A .STRINGZ "hi\nB .STRINGZ " x"\nLEA R0, B', ("error", 2, 12, 3, "not closed")),
        ('A .STRINGZ "hi\n; prints "hi"', ("error", 2, 12, 3, "not closed")),
        ('A .STRINGZ "hi\n\nB ADD R0, R0, #1 ; 5"', ("warning", 2, 12, 3, "line 4, which looks")),
        ('.STRINGZ "a\nb" more', ("error", 3, 4, 4, "one too many")),
        ('.STRINGZ "a\nb"\nBR X', ("error", 4, 4, 1, "not defined")),
        ('.STRINGZ "a\n b\\q"', ("warning", 3, 3, 2, "`\\q` is not an escape")),
        ('.STRINGZ "\n /\\\n"', ("warning", 3, 3, 1, "at a line's end")),
        ('.END\n.STRINGZ "a\n.ORIG x4000\nRET ; "', ("warning", 3, 1, 11, "is ignored")),
    ],
)
def test_one_mistake_is_reported_once_at_its_place(body, expected):
    ((*place, message),) = diagnostics(body)
    assert tuple(place) == expected[:-1]
    assert expected[-1] in message


def test_colours():
    tokens = [tuple(one) for one in Lc3().highlight(MENU) if 3 <= one.line <= 8]
    assert tokens[2:8] == [
        (3, 15, 10, "string"),
        (5, 1, 17, "string"),
        (6, 1, 14, "string"),
        (7, 1, 10, "string"),
        (7, 12, 11, "comment"),
        (8, 1, 2, "definition"),
    ]


@given(st.lists(st.sampled_from([".STRINGZ ", '"', "\n", "\n", "\\", ";", " ", "RET", ".END"])))
def test_colours_and_diagnostics_stay_within_their_lines(pieces):
    body = '.STRINGZ "' + "".join(pieces)
    lines = f".ORIG x3000\n{body}\n.END\n".split("\n")
    places = [one[:3] for one in Lc3().highlight("\n".join(lines))]
    assert places == sorted(places)
    for line, column, length in places + [one[1:4] for one in diagnostics(body)]:
        assert 1 <= column < column + length <= len(lines[line - 1]) + 1
