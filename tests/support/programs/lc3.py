"""Random LC-3 programs. R5 counts loops and R6 is the stack; phrases use R0 to R4 freely."""

from hypothesis import strategies as st

from support.programs.case import Case


def assembly(lines):
    """Lines are parted by `|`. The first is line 2, at x3000."""
    return ".ORIG x3000\n" + "\n".join(line.strip() for line in lines.split("|")) + "\n.END\n"


registers = st.sampled_from(["R0", "R1", "R2", "R3", "R4"])
operands = registers | st.integers(-16, 15).map("#{}".format)
simple = st.one_of(
    st.builds("{} {}, {}, {}".format, st.sampled_from(["ADD", "AND"]), *[registers] * 2, operands),
    st.builds("NOT {}, {}".format, registers, registers),
    st.builds(
        "{} {}, {}".format,
        st.sampled_from(["LD", "ST", "LEA"]),
        registers,
        st.sampled_from(["CELL", "BUFFER"]),
    ),
    st.builds("{} {}, POINTER".format, st.sampled_from(["LDI", "STI"]), registers),
    st.builds("ADD R6, R6, #-1\nSTR {}, R6, #0\nLDR R1, R6, #0\nADD R6, R6, #1".format, registers),
    st.builds("BR{} #1\nADD R2, R2, #1".format, st.sampled_from(["n", "z", "p", "np", "nzp"])),
    st.sampled_from(["OUT", "LEA R0, TEXT\nPUTS", "LDI R1, PSR_AT", "LDI R1, KBSR", "NOP"]),
)
phrases = simple | st.sampled_from(
    [
        "JSR WORK",
        "LEA R3, WORK\nJSRR R3",
        "AND R1, R1, #0\nADD R1, R1, #3\nJSR DOWN",
        "JSR SKIPPER",
        "JSR #0",
        "TRAP x40",
        "GETC",
        "LDI R0, KBDR",
        "LD R1, ENABLE\nSTI R1, KBSR",
        "AND R1, R1, #0\nSTI R1, KBSR",
        "LD R1, PATCH\nST R1, #0\nNOP",
    ]
)
# Long or fatal, so at most one, at the end.
reckless = st.sampled_from(
    [
        *("IN", "LEA R0, TEXT\nPUTSP", "AND R7, R7, #0\nRET", "RTI", ".FILL xD000", "TRAP x7F"),
        *("JMP R6", "STR R1, R2, #0", "STI R1, PSR_AT", "BR STACK"),
    ]
)


def loop(turns, body):
    text = "\n".join(body)
    back = len(text.splitlines()) + 2
    return f"AND R5, R5, #0\nADD R5, R5, #{turns}\n{text}\nADD R5, R5, #-1\nBRp #-{back}"


loops = st.builds(loop, st.integers(1, 3), st.lists(phrases, min_size=1, max_size=2))

TEMPLATE = """\
.ORIG x3000
LD R6, STACK
{main}
HALT
WORK ST R7, LINK
{work}
LD R7, LINK
RET
DOWN ADD R6, R6, #-1
STR R7, R6, #0
ADD R1, R1, #-1
BRnz UP
JSR DOWN
UP LDR R7, R6, #0
ADD R6, R6, #1
RET
SKIPPER ADD R4, R7, #0
JSR INNER
INNER JMP R4
SERVICE ADD R0, R0, #1
{service_end}
ON_KEY ST R0, KEPT
LDI R0, KBDR
ST R0, CELL
LD R0, KEPT
RTI
ON_ERROR LDR R0, R6, #0
ADD R0, R0, #1
STR R0, R6, #0
RTI
STACK .FILL xF000
CELL .FILL #7
BUFFER .BLKW 2
LINK .BLKW 1
KEPT .BLKW 1
POINTER .FILL BUFFER
PATCH .FILL x1261
ENABLE .FILL x4000
KBSR .FILL xFE00
KBDR .FILL xFE02
PSR_AT .FILL xFFFC
TEXT .STRINGZ "hi"
.END
.ORIG x0040
.FILL SERVICE
.END
.ORIG x0100
.BLKW 3 {on_error}
.END
.ORIG x0180
.FILL ON_KEY
.END
"""


@st.composite
def programs(draw):
    edition = draw(st.sampled_from([None, None, "2", "3"]))
    main = draw(st.lists(phrases | loops, min_size=3, max_size=6))
    if draw(st.booleans()):
        main.insert(draw(st.integers(0, 2)), "LD R1, ENABLE\nSTI R1, KBSR")
    main += draw(st.lists(reckless, max_size=1))
    text = TEMPLATE.format(
        main="\n".join(main),
        work="\n".join(draw(st.lists(simple, max_size=3))),
        service_end="RET" if edition == "2" else "RTI",
        on_error=draw(st.sampled_from(["ON_ERROR", "ON_ERROR", "#0"])),
    )
    options = {"lc3-edition": edition} if edition else {}
    return Case("random.asm", text, options, draw(st.binary(max_size=6)))


TYPED = [
    *("!ADD R1, R1, #3", "!LD R2, CELL", "!STI R1, POINTER", "!LDR R0, R2, #0", "!OUT", "!GETC"),
    *("!JSR WORK", "!JSRR R3", "!TRAP x40", "!TRAP x7F", "!; nothing", "!BR UP", "!FROB"),
    *("call WORK", "call down(R1=2)", "call DOWN(4, 5, R1=1)", "call SKIPPER(1)", "call x3001"),
]
