"""What a student is told of each common mistake, and where."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stackdbg.languages import Host, Source, Status
from stackdbg.languages.lc3 import Lc3
from support.cli import saved, stackdbg
from support.programs.lc3 import assembly

MSG = 'MSG .STRINGZ "ok"'


def told(text, edition=None):
    """The warnings and then the fault, each as its line and all its words."""
    program = Lc3().load([Source("t.asm", text)], {"lc3-edition": edition} if edition else {})
    host = Host()
    host.give(b"a")
    host.input_closed = True
    machine = program.start(host)
    status = Status.READY
    while status is Status.READY and machine.steps < 2000:
        status = machine.run(2000)
    found = [*program.warnings, *host.warnings]
    if status is Status.FAULT:
        found.append(machine.fault())
    assert all(one.span.file == "t.asm" for one in found)
    return [(one.span.line, " ".join([one.message, one.suggestion, *one.notes])) for one in found]


@pytest.mark.parametrize("edition", [None, 2, 3])
@pytest.mark.parametrize(
    ("lines", "line", "words"),
    [
        (f"LD R0, MSG | PUTS | HALT | {MSG}", 3, "write `LEA R0, MSG`"),
        ("LD R0, P | PUTSP | HALT | P .FILL x6B6F | .FILL 0", 3, "`LEA R0, P`"),
        (f"LEA R1, MSG | PUTS | HALT | {MSG}", 3, "not R1: write `LEA R0, MSG`"),
        (f"LD R2, MSG | PUTS | HALT | {MSG}", 3, "not R2: write `LEA R0, MSG`"),
        (f"AND R0, R0, #0 | LEA R1, MSG | PUTS | HALT | {MSG}", 4, "`LEA R0, MSG`"),
        (f"GETC | LEA R1, MSG | PUTS | HALT | {MSG}", 4, "`LEA R0, MSG`"),
        (f'LEA R0, A | PUTS | LEA R1, MSG | PUTS | HALT | {MSG} | A .STRINGZ "a"', 5, "again"),
        ("LD R0, BUF | PUTS | HALT | BUF .BLKW 9", 3, "`LEA R0, BUF`"),
        ("GETC | PUTS | HALT", 3, "OUT prints the one character"),
        ("PUTS | HALT", 2, "with `LEA R0`"),
        ("LD R0, P | PUTS | HALT | P .FILL x4000", 3, "load the file that holds it"),
        (f"LEA R0, MSG | OUT | HALT | {MSG}", 3, "PUTS prints the string"),
        ("LD R1, C | OUT | HALT | C .FILL 65", 3, "OUT prints the character in R0"),
        ("JMP R2", 2, "put an address in it"),
        ("RET", 2, "ends with HALT"),
        ("JSR F | NOP | F NOP | RET", 5, "end the main program with HALT"),
        (f"LEA R0, MSG | PUTS | {MSG}", 4, "HALT"),
        (f"JSR F | {MSG} | F RET", 3, "is a HALT, RET or branch missing"),
        ("AND R0, R0, #0 | OUT", 3, "is a HALT missing?"),
        ("BR ON | F RET | ON JSR F", 4, "is a HALT missing?"),
        (f"{MSG} | HALT", 2, "put the data after the HALT"),
        (MSG, 2, "holds only data"),
        ("LD R1, F | JSRR R1 | HALT | F RET", 3, "write `LEA R1, F`"),
        ("LEA R1, P | JSRR R1 | HALT | P .FILL x3200", 5, "write `LD R1, P`"),
        ("TRAP #25", 2, "`TRAP x25`"),
    ],
)
def test_the_first_thing_said_names_the_mistake(lines, line, words, edition):
    found = told(assembly(lines), edition)
    assert found[0][0] == line
    assert words in found[0][1]
    assert not any("x04" in text or "OS_" in text for _, text in found)


@pytest.mark.parametrize("edition", [None, 3])
@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ("LD R1, A | LDR R0, R1, #0 | HALT | A .FILL 5", "write `LEA R1, A`"),
        ("LD R1, A | STR R1, R1, #0 | HALT | A .FILL 3100", "as in `x3100`"),
        ("NOP | LDI R0, A | HALT | A .FILL 5", "LD uses A itself"),
        ("NOP | LDI R0, A | HALT | A .FILL xFE04", "--lc3-edition"),
    ],
)
def test_an_address_outside_user_space_is_explained(lines, words, edition):
    line, text = told(assembly(lines), edition)[0]
    assert (line, words in text) == (3, True)


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (".ORIG x0000\nAND R0, R0, #0\nHALT\n.END", 1, "begin a program with `.ORIG x3000`"),
        ("\n.ORIG x0100\nHALT\n.END", 2, "x0100 is in the vector tables"),
        (".ORIG x3000\n.END", 1, "write its instructions"),
        (".ORIG x0400\nHALT\n.END", 1, "overwrites the built-in traps"),
        (assembly("LD R1, A | JMP R1 | A .FILL x0404"), 3, "access to"),
    ],
)
def test_a_program_in_the_wrong_place_is_told_so(text, line, words):
    assert (told(text)[0][0], words in told(text)[0][1]) == (line, True)


def test_data_that_is_run_is_warned_of_once():
    assert len(told(assembly("NOP | .FILL x1261 | .FILL x6080 | HALT"))) == 1


TYPED = "GETC | STR R0, R1, #0 | LDR R2, R1, #1 | ADD R2, R2, #0 | BRp #0 | HALT"


@pytest.mark.parametrize(
    "lines",
    [
        f"LEA R0, MSG | LEA R1, MSG | PUTS | PUTS | HALT | {MSG}",
        f"LEA R0, MSG | PUTS | LEA R1, BUF | PUTS | HALT | {MSG} | BUF .BLKW 3",
        f"LD R0, P | PUTS | LD R0, MSG | OUT | HALT | P .FILL MSG | {MSG}",
        "GETC | STI R0, P | LD R0, P | PUTS | HALT | P .FILL x4000",
        "LD R0, P | OUT | HALT | P .FILL x6B6F",
        f"LEA R1, BUF | {TYPED} | BUF .BLKW 3",
        f"LD R1, P | {TYPED} | P .FILL x4000",
    ],
)
def test_what_works_gets_no_warning(lines):
    assert told(assembly(lines)) == []


@settings(max_examples=60)
@given(
    words=st.lists(st.integers(0, 0xFFFF) | st.integers(0xF020, 0xF025), max_size=6),
    target=st.integers(0x400, 0x460),
    edition=st.sampled_from([None, 2, 3]),
)
def test_nothing_is_placed_in_the_operating_system(words, target, edition):
    data = "".join(f".FILL {word} | " for word in words)
    assert told(assembly(f"{data}LD R1, A | JMP R1 | A .FILL {target}"), edition) is not None


def test_run_warns_on_stderr_unless_quiet(tmp_path):
    path = saved(tmp_path, assembly("JSR A | HALT | A JSR B | RET | B RET"), "t.asm")
    loud, quiet = (stackdbg("run", path, "--max-steps", 50, *flag) for flag in ([], ["--quiet"]))
    assert loud.stderr.startswith(f"{path}:5:1: warning: RET goes back to just after the JSR")
    assert quiet.stderr.startswith(f"{path}:5:1: note: stopped by --max-steps")
    assert loud[:2] == quiet[:2] == (124, b"")


def test_quiet_leaves_out_the_warnings_of_loading_too(tmp_path):
    path = saved(tmp_path, ".ORIG x3000\nLDI R0, A\nHALT\nA .FILL xFE04", "t.asm")
    assert stackdbg("run", path).stderr.count("warning:") == 2
    assert stackdbg("run", path, "--quiet") == (0, b"", "")
