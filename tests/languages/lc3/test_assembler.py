import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stackdbg.languages import LoadError, Source
from stackdbg.languages.lc3 import Lc3
from stackdbg.languages.lc3.assembler import assemble
from stackdbg.languages.lc3.disassembler import disassemble


def image_of(body):
    return assemble(Source("a.asm", f".ORIG x3000\n{body}\n.END\n"))


def errors_of(text):
    with pytest.raises(LoadError) as caught:
        assemble(Source("a.asm", text))
    return [one for one in caught.value.diagnostics if one.severity == "error"]


def hexed(image):
    return " ".join(f"{word:04X}" for segment in image.segments for word in segment.words)


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("ADD R1, R2, R3\nadd r1 r2 #-16\nAND,R7,,R0,15,\nNOT R1, R2", "1283 12B0 5E2F 92BF"),
        ("A LD R1, A\nLDI R1, A\nLEA R1, A\nST R1, A\nSTI R1, a", "23FF A3FE E3FD 33FC B3FB"),
        ("LDR R1, R2, #-32\nSTR R1, R2, #31", "62A0 729F"),
        ("JMP R2\nJSRR R2\nRET\nRTI\nNOP\nTRAP 255", "C080 4080 C1C0 8000 0000 F0FF"),
        ("GETC\nOUT\nPUTC\nPUTS\nIN\nPUTSP\nHALT", "F020 F021 F021 F022 F023 F024 F025"),
        ("BR 1\nBRnzp 1\nbrN 1\nBRz 1\nBRp 1", "0E01 0E01 0801 0401 0201"),
        ("BRnz 1\nBRnp 1\nBRzp -256\nJSR #-1024\nJSR x3FF", "0C01 0A01 0700 4C00 4BFF"),
        ("_a-1:\nb_: HALT;x\nc :BR _A-1\nd:BR B_", "F025 0FFE 0FFD"),
        ('MSG.STRINGZ"a;, b"\nN.fill#1', "0061 003B 002C 0020 0062 0000 0001"),
        ("ADD\u00a0R1,\u00a0R1,\u00a0#1 ; \0\u201c\x0c", "1261"),
        (".FILL #10\n.FILL 010\n.FILL 0X1f\n.FILL b101\n.FILL 0b101", "000A 000A 001F 0005 0005"),
        (".FILL +1\n.FILL x-1\n.FILL -x1\n.FILL -#1\n.FILL 0b-1", "0001 FFFF FFFF FFFF FFFF"),
        (".FILL 'a'\n.FILL '\\n'\n.FILL ';'\n.FILL ' '\n.FILL '\"'", "0061 000A 003B 0020 0022"),
        (".FILL ','\n.FILL '\\''\n.FILL -32768\n.FILL 65535", "002C 0027 8000 FFFF"),
        ("ADD R0, R0, xFFFE\nLDR R0, R0, b1111111111111111\nBR xFF00", "103E 603F 0F00"),
        (".BLKW 0\nA .BLKW 2\n.BLKW 2 A\n.BLKW 1, -1", "0000 0000 3000 3000 FFFF"),
        (r'.STRINGZ "\n\t\r\e\a\b"', "000A 0009 000D 001B 0007 0008 0000"),
        (r'.STRINGZ "\f\v\0\\\"\'é"', "000C 000B 0000 005C 0022 0027 00C3 00A9 0000"),
        (".FILL B\n.ORIG x4000\nB .FILL C\nC\n.END\n; fine\n.orig xFDFF\nRET", "4000 4001 C1C0"),
        ("xA ADD R0, R0, xA\nSUB RET\nR8 JSR SUB", "102A C1C0 4FFE"),
        ("BR HLT\nHLT\nDONE", "0E00"),
    ],
)
def test_assembles_without_warning(body, words):
    image = image_of(body)
    assert (hexed(image), list(image.warnings)) == (words, [])


@pytest.mark.parametrize(
    ("body", "words", "warning"),
    [
        ("HLT\nRET", "C1C0", "`HALT`"),
        ("OUT .FILL 1\nLD R0, OUT\nOUT", "0001 21FE F021", "is a mnemonic"),
        ("halt: HALT", "F025", "is a mnemonic"),
        ("LD R0, xA\nxA RET", "2000 C1C0", "not as a number"),
        ("b1 .FILL B1", "3000", "not as a number"),
        ("ADD R0, R0, x1F", "103F", "is -1"),
        ("AND R0, R0, #16", "5030", "is -16"),
        ("LDR R0, R0, b100000", "6020", "is -32"),
        ("BR x1FF", "0FFF", "is -1"),
        (r'.STRINGZ "\q"', "005C 0071 0000", "backslash is kept"),
        ('RET\n.END\nuse .ORIG to "start\nHALT\n.ORIG x4000\nRTI', "C1C0 8000", "ignored"),
    ],
)
def test_assembles_with_a_warning(body, words, warning):
    image = image_of(body)
    (only,) = image.warnings
    assert hexed(image) == words
    assert warning in only.message + only.suggestion


@pytest.mark.parametrize(
    ("body", "line", "said"),
    [
        ("ADD R0, R0, #16", 2, "-16 to 15"),
        ("AND R0, R0, #32", 2, "-16 to 15"),
        ("ADD R0, R0, #65535", 2, "-16 to 15"),
        ("ADD R0, R0, xFFEF", 2, "-16 to 15"),
        ("LDR R0, R0, #32", 2, "-32 to 31"),
        ("BR x3000", 2, "not an address"),
        ("TRAP x100", 2, "0 to 255"),
        (".FILL 65536", 2, "-32768 to 65535"),
        (".FILL -32769", 2, "-32768 to 65535"),
        pytest.param(".FILL " + "9" * 10_000, 2, "out of range", id="huge-number"),
        (".FILL -x-1", 2, "not a number"),
        ("A .FILL A+1", 2, "no expressions"),
        (".FILL #x10", 2, "write `x10`"),
        (".BLKW -1", 2, "0 to 65535"),
        ("A .BLKW 258\nBR A", 3, "3 words out of reach"),
        ("JSR A\n.BLKW 1024\nA RET", 2, "JSRR"),
        ("LOOP BR LOPO", 2, "did you mean `LOOP`"),
        ("A RET\na RET\nBR A", 3, "on line 2"),
        ("R1 .FILL 0", 2, "registers"),
        ("1st RET\nBR 1st", 2, "cannot be a label"),
        ("A HLT\nBR A", 2, "`HALT`"),
        ("SUB R0, R1, R2", 2, "negate and add"),
        ("A MOV R0, R1\nBR A", 2, "ADD R0, R1, #0"),
        ("MUL R0, R1, R2", 2, "loop"),
        ("A BRpn A", 2, "`BRnp`"),
        ("A RET\nBRzn A", 3, "`BRnz`"),
        ("N 5\nLD R0, N", 2, ".FILL"),
        ("N FILL 5", 2, "`.FILL`"),
        ("ADD R0, R0", 2, "takes 3 operands"),
        ("ADD R8, R0, R0", 2, "R0 to R7"),
        ("A JMP A", 2, "use BR"),
        ("PUTS R0", 2, "always uses R0"),
        ("OUT RET", 2, "write `OUT:`"),
        ("JSR R1", 2, "use JSRR"),
        ("ADD R0, R0, #\u20131", 2, "en dash"),
        ("A .STRINGZ \u201chi there\u201d\nLEA R0, A", 2, "typographic quote"),
        ('.STRINGZ "open\\"', 2, "not closed"),
        ("RET\nRET\n.ORIG x3001\nRET", 4, "overlaps the one from line 1"),
        (".ORIG xFDFF\nRET\nRET\nRET", 4, "xFE00"),
        pytest.param(".BLKW 65535\n" * 2000, 2, "xFE00", id="huge-blocks"),
        ("A RET\n.ORIG x10000\nBR A", 3, "an address"),
    ],
)
def test_one_mistake_is_one_error(body, line, said):
    (error,) = errors_of(f".ORIG x3000\n{body}\n.END")
    assert error.span.line == line
    assert said in f"{error.message} {error.suggestion}"


@pytest.mark.parametrize("text", ["", "; nothing", "A RET\nBR A\n.END", "ORIG x3000\nRET\n.END"])
def test_a_missing_origin_is_one_error(text):
    (error,) = errors_of(text)
    assert error.span.line == 1
    assert ".ORIG" in error.message + error.suggestion


def test_a_missing_end_is_a_warning():
    (warning,) = assemble(Source("a.asm", ".ORIG x3000\nRET")).warnings
    assert "`.END` is missing" in warning.message


def test_errors_of_both_passes_come_in_line_order():
    errors = errors_of(".ORIG x3000\nBR NOWHERE\n\n; gap\nFOO R1\nADD R9, R0, #99\n.END")
    assert [error.span[1:3] for error in errors] == [(2, 4), (5, 1), (6, 5), (6, 13)]


def test_junk_is_cut_short():
    assert errors_of("? ?\n" * 100_000)[-1].message == "stopped after 500 errors"


def test_words_know_their_kind_and_place():
    image = image_of("a: NOT R0, R0 ; x\n.FILL 1\n.BLKW 1\n.BLKW 1 0")
    (segment,) = image.segments
    assert segment.kinds == ["code", "data", "reserved", "data"]
    assert image.source.excerpt(segment.spans[0]) == "NOT R0, R0"
    assert image.labels["A"][:2] == ("a", 0x3000)


def test_every_word_survives_disassembly():
    for words in (range(0x8000), range(0x8000, 0x10000)):
        body = "\n".join(disassemble(word, 0x3000, {}) for word in words)
        assert image_of(body).segments[0].words == list(words)


@pytest.mark.parametrize(
    ("word", "text"),
    [
        (0x0BFF, "BRnp HERE"),
        (0x2001, "LD R0, #1"),
        (0xF025, "HALT"),
        (0xF026, "TRAP x26"),
        *((word, f".FILL x{word:04X}") for word in (0xD000, 0x9000, 0x1008, 0xF125, 0x41, 0x8001)),
    ],
)
def test_disassembly(word, text):
    assert disassemble(word, 0x3000, {0x3000: "HERE"}) == text


PIECES = [*" ,:;\n\n\"'\\ß", "ADD", "LD", "R1", "A", "#1", ".ORIG", ".END", ".BLKW", ".STRINGZ"]


@settings(max_examples=150, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from(PIECES)).map(" ".join))
def test_any_text_assembles_or_has_placed_errors(body):
    try:
        found = image_of(body).warnings
    except LoadError as error:
        found = error.diagnostics
    assert all(1 <= one.span.line <= body.count("\n") + 3 and one.suggestion for one in found)


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        ("A ADD R0, R0, #1 ; x", "definition keyword variable variable number comment"),
        ("BR A\nHALT\n.FILL ';'\nSUB R1", "keyword word builtin builtin string invalid variable"),
        ("3000\nF025 ; x", "number number comment"),
    ],
)
def test_colours(text, kinds):
    assert " ".join(token.kind for token in Lc3().highlight(text)) == kinds


def test_words_have_signatures():
    assert Lc3().words()["LDR"].signature == "DR, BaseR, offset6"
