import pytest

from support.checks import analysis_of, signatures_of
from support.programs.lc3 import assembly

CALL = "JSR F | HALT | "
STACK = "LD R6, TOP | JSR F | HALT | TOP .FILL xF000 | "


def push(register):
    return f"ADD R6, R6, #-1 | STR {register}, R6, #0"


def pop(register):
    return f"LDR {register}, R6, #0 | ADD R6, R6, #1"


# The line that is warned of ends in `;!`.
WARNINGS = [
    (CALL + "F JSR G | RET ;! | G RET", "F cannot return: the JSR on line 4 overwrites R7"),
    (CALL + "F GETC | BRz D | JSR G | D RET ;! | G RET", "the JSR on line 6 overwrites R7"),
    (CALL + "F LEA R1, G | JSRR R1 | RET ;! | G RET", "the JSRR on line 5"),
    (CALL + "F JSR G | ST R7, S | LD R7, S | RET ;! | G RET | S .BLKW 1", "overwrites R7"),
    (CALL + "F ST R7, S | GETC | BRz D | JSR F | D LD R7, S | RET ;! | S .BLKW 1", "overwrites R7"),
    (
        CALL + "F ST R7, S | JSR G | LD R7, S | RET ;! | G ST R7, S | LD R7, S | RET | S .BLKW 1",
        "S is overwritten too",
    ),
    ("HALT | F JSR G | RET ;! | G RET", "F cannot return"),
    (
        'LEA R0, S | PUTS ;! | S .STRINGZ "a"',
        "after this PUTS, the program runs into the data at S",
    ),
    ("GETC | L ADD R0, R0, #-1 | BRp L ;! | N .FILL 1", "runs into the data at N"),
    ("GETC ;!", "runs off the end of its code"),
    ("N .FILL 1 ;! | HALT", "starts here, and runs this data"),
    ("JSR P ;! | HALT | P .FILL F | F RET", "use JSRR"),
    ("L LD R0, N | BRn L ;! | N .FILL 1", "runs into the data at N"),
    ("GETC | BRz D | RET ;! | D HALT", "the main program reaches this RET"),
    ("; R1 is the input | ADD R0, R1, R2 ;! | HALT", "R2 is used here"),
    ("GETC | RET ;!", "the main program reaches this RET"),
    ("JSR F | GETC | F RET ;!", "it runs on into F; put a HALT after the GETC on line 3"),
    (
        CALL + "F ST R1, A | ST R2, A | LD R1, A ;! | LD R2, A | RET | A .BLKW 1",
        "R1 is restored from where R2 was saved",
    ),
    (
        STACK + f"F {push('R7')} | {push('R1')} | JSR G | LDR R7, R6, #0 ;! | RET | G RET",
        "R7 is restored from where R1 was saved",
    ),
    (
        STACK + f"F {push('R7')} | ADD R6, R6, #1 | LDR R7, R6, #0 ;! | RET",
        "where it was not saved",
    ),
    (CALL + "F LD R1, SAVE_R1 ;! | RET | SAVE_R1 .BLKW 1", "F has not saved it there"),
    (
        CALL + "F ST R1, S | LD R1, N | BRz E | LD R1, S | RET | E RET ;! | S .BLKW 1 | N .FILL 1",
        "R1 is restored before the RET on line 8, but not before this one",
    ),
    (
        STACK + f"F {push('R1')} | GETC | BRz D | {pop('R1')} | D RET ;!",
        "the paths through F leave R6 at different heights, 1 word apart",
    ),
    ("GETC | ADD R0, R0, R2 ;! | ADD R0, R2, R2 | HALT", "R2 is used here, but nothing has set it"),
    ("L ADD R1, R1, #1 ;! | GETC | BRp L | HALT", "R1 is used here"),
    ("ADD R0, R3, #0 | OUT ;! | HALT", "R3 is used here"),
    (f"JSR F ;! | HALT | F {push('R7')} | {pop('R7')} | RET", "F uses R6, but nothing has set it"),
    ('LD R0, S ;! | PUTS | HALT | S .STRINGZ "a"', "write `LEA R0, S`"),
    ("LD R1, A ;! | L LDR R0, R1, #0 | BRp L | HALT | A .FILL 3 | .FILL 0", "LDR on line 3 needs"),
    ("LD R1, B ;! | JSR F | HALT | F STR R1, R1, #0 | RET | B .BLKW 9", "write `LEA R1, B`"),
    ("GETC | AND R1, R1, #0 | BRp D ;! | D HALT", "the AND on line 3, which is zero"),
    ("GETC | AND R0, R0, #1 | BRn D ;! | D HALT", "which is never negative"),
    ("GETC | ADD R0, R0, #0 | BRnz D | BRz D ;! | D HALT", "this BRz can never be taken"),
]

SOUND = [
    CALL + "F GETC | RET",
    CALL + "F ADD R5, R7, #0 | JSR G | JMP R5 | G RET",
    CALL + "F ADD R5, R7, #0 | JSR G | ADD R7, R5, #0 | RET | G RET",
    CALL + "F GETC | BRz D | JSR STOP | D RET | STOP HALT",
    STACK + f"F {push('R7')} | GETC | BRz D | JSR F | D {pop('R7')} | RET",
    # The loop is left at its top only before the first call.
    "GETC | JSR F | HALT | F ST R7, S | L ADD R0, R0, #0 | BRz D | JSR G | ADD R0, R0, #-1 | BRp L"
    " | LD R7, S | D RET | G RET | S .BLKW 1",
    "GETC | ADD R0, R0, #0 | BRn A | BRzp A | N .FILL 1 | A HALT",
    "BR L | D HALT | L GETC | ADD R0, R0, #-10 | BRz D | ADD R0, R0, #10 | BRp L | N .FILL 1",
    "L GETC | ADD R0, R0, #0 | BRp L | BRz L | N .FILL 1",
    "AND R0, R0, #0 | BRz A | N .FILL 1 | A HALT",
    "JSR F | .FILL 7 | HALT | F LDR R0, R7, #0 | ADD R7, R7, #1 | RET",
    "JSR STOP | N .FILL 1 | STOP HALT",
    "TRAP x30 | N .FILL 1",
    "AND R0, R0, #0 | STI R0, MCR | MCR .FILL xFFFE",
    "LD R0, I | ST R0, S | S .BLKW 1 | HALT | I .FILL x1021",
    CALL + "F .FILL x5020 | .FILL xC1C0",
    "GETC | .FILL xF025",
    "SQUARE ADD R0, R1, R1 | RET",
    "ST R1, S | ADD R1, R0, R0 | ADD R0, R1, R1 | LD R1, S | RET | S .BLKW 1",
    "LEA R7, D | RET | D HALT",
    CALL + "F ST R1, S | GETC | BRz E | LD R1, S | RET | E AND R1, R1, #0 | RET | S .BLKW 1",
    "HALT | SWAP ST R1, A | ST R2, B | LD R1, B | LD R2, A | RET | A .BLKW 1 | B .BLKW 1",
    CALL + "F LD R0, TOTAL | RET | TOTAL .FILL 0",
    STACK + f"F GETC | BRz FULL | {push('R0')} | FULL RET",
    STACK + f"F GETC | BRz A | {push('R1')} | A ADD R0, R0, #0 | BRz B | {pop('R1')} | B RET",
    "GETC | BRz D | AND R1, R1, #0 | D ADD R1, R1, #1 | HALT",
    CALL + "F ST R1, S | AND R1, R1, #0 | LD R1, S | RET | S .BLKW 1",
    "JSR F | ADD R1, R1, #1 | HALT | F AND R1, R1, #0 | RET",
    "LD R0, P | JSRR R0 | ADD R1, R1, #1 | HALT | P .FILL x5000",
    'LD R0, S | OUT | HALT | S .STRINGZ "a"',
    'LD R0, P | PUTS | HALT | P .FILL S | S .STRINGZ "a"',
    "LD R1, P | LDR R0, R1, #0 | HALT | P .FILL 0",
    "LD R1, P | STR R1, R1, #0 | HALT | P .FILL x0026 | Q .FILL 1",
    "AND R1, R1, #0 | ADD R1, R1, #5 | BRz D | D HALT",
    "AND R1, R1, #0 | L BRp D | ADD R1, R1, #1 | BR L | D HALT",
    "; R1 is the input. | ; Assumes that R2 is zero. | ADD R2, R2, R1 | HALT",
    "L GETC | LD R1, ONE | BRp L | ONE .FILL 1",
    # A subroutine that comes first, and halts on an error.
    "F ST R2, S | ADD R2, R1, R1 | BRn BAD | LD R2, S | RET | BAD HALT | S .BLKW 1",
    # R0 is a result on one path.
    CALL + "F ST R0, S | GETC | ADD R1, R0, #-10 | BRz E | RET | E LD R0, S | RET | S .BLKW 1",
    "HALT | LARGER ST R0, A | ST R1, B | NOT R0, R0 | ADD R0, R0, R1 | BRn E | LD R0, B | RET"
    " | E LD R0, A | RET | A .BLKW 1 | B .BLKW 1",
    # G gives up, and returns for F.
    CALL + "F ST R7, A | JSR G | LD R7, A | RET | G ST R7, B | GETC | BRz E | LD R7, B | RET"
    " | E LD R7, A | RET | A .BLKW 1 | B .BLKW 1",
    # The stack holds the caller's data.
    f"HALT | F ADD R1, R1, #0 | BRz E | {push('R0')} | RET | E {pop('R0')} | RET",
    f"HALT | POP {push('R1')} | ADD R1, R6, R5 | BRz E | {pop('R1')} | {pop('R0')} | RET"
    f" | E {pop('R1')} | RET",
]

SOUND_ELSEWHERE = [
    ("x0000", "LD R1, P | LDR R0, R1, #0 | HALT | P .FILL 4 | .FILL 9"),
    ("x0800", f"{push('R0')} | HALT"),
    ("x4000", "ADD R0, R1, R2 | BRn BAD | RET | BAD HALT"),
]


@pytest.mark.parametrize(("lines", "words"), WARNINGS)
def test_warnings(lines, words):
    text = assembly(lines)
    (warning,) = analysis_of(text, "a.asm").warnings
    assert text.split("\n")[warning.span.line - 1].endswith(";!")
    assert words in f"{warning.message} {warning.suggestion}"


@pytest.mark.parametrize("lines", SOUND)
def test_what_may_be_right_gets_no_warning(lines):
    assert analysis_of(assembly(lines), "a.asm").warnings == []


@pytest.mark.parametrize(("origin", "lines"), SOUND_ELSEWHERE)
def test_what_may_be_right_at_another_origin_gets_no_warning(origin, lines):
    assert analysis_of(assembly(lines).replace("x3000", origin), "a.asm").warnings == []


def test_a_program_that_the_system_starts_is_no_subroutine():
    text = ".ORIG x0800\nRTI\n.END\n" + assembly("F GETC | HALT")
    assert "F" not in signatures_of(text, "a.asm")


def test_a_trap_loses_r7_only_in_the_second_edition():
    text = assembly(CALL + "F GETC | RET")
    (lost,) = analysis_of(text, "a.asm", {"lc3-edition": "2"}).warnings
    assert "the GETC on line 4 overwrites R7" in lost.message
    assert not analysis_of(text, "a.asm", {"lc3-edition": "3"}).warnings


@pytest.mark.parametrize(
    ("lines", "unreachable"),
    [
        ("BR D | GETC | UNUSED OUT | D HALT", [3, 4]),
        ("JSR F | GETC | F HALT", [3]),
        ("HALT | FOR_TESTS GETC | RET", []),
        ("HALT | F ST R1, S | BR E | G ST R1, S | NOT R1, R1 | E LD R1, S | RET | S .BLKW 1", []),
        ("HALT | S .BLKW 1 | ST R1, S | NOT R1, R1 | LD R1, S | RET", []),
        (CALL + "F BR E | UNUSED GETC | E RET", [5]),
        ("HALT | .FILL ON_KEY | ON_KEY HALT", []),
        ("GETC | LEA R1, T | ADD R1, R1, R0 | JMP R1 | T HALT | HALT", []),
    ],
)
def test_unreachable_code_is_no_warning(lines, unreachable):
    analysis = analysis_of(assembly(lines), "a.asm")
    assert ([span.line for span in analysis.unreachable], analysis.warnings) == (unreachable, [])


@pytest.mark.parametrize(
    ("lines", "signature"),
    [
        (CALL + "F ADD R0, R1, R2 | RET", "reads R1 R2; changes R0"),
        (CALL + "F ST R1, S | AND R1, R1, #0 | LD R1, S | RET | S .BLKW 1", "changes no register"),
        (CALL + "F ST R1, OUTPUT | RET | OUTPUT .BLKW 1", "reads R1; changes no register"),
        (
            CALL + "F ADD R4, R7, #0 | JSR G | JMP R4 | G NOT R2, R3 | RET",
            "reads R3; changes R2 R4",
        ),
        (STACK + f"F {push('R0')} | RET", "reads R0 R6; changes R6"),
        (CALL + "F OUT | HALT", "reads R0; never returns"),
        ("HALT | F GETC | RET", "changes R0; not called"),
        (CALL + "F JSRR R1 | HALT", None),
    ],
)
def test_signatures(lines, signature):
    assert signatures_of(assembly(lines), "a.asm").get("F") == signature
