"""What a failure says, and the step at which its recording opens."""

import shutil
from pathlib import Path

import pytest

from stackdbg.debugger import Session
from support.cli import stackdbg
from support.programs.lc3 import assembly
from support.sessions import BUILT_IN, LANGUAGES, example
from support.suites import FIXTURE, result_of, results

STORES = assembly("AND R0, R0, #0 | ADD R0, R0, #-2 | ST R0, SUM | HALT | SUM .FILL 0 | .FILL 7")
PRINTS = "72 .c\n105 .c\n10 .c\n"
GCD = (FIXTURE / "gcd.asm").read_text()
GCD_RUN = 'run = "call GCD(15, 6)"\n'


@pytest.mark.parametrize(
    ("name", "program", "keys", "words", "line"),
    [
        ("p.asm", STORES, 'expect = ["mem[SUM] == 15"]', "but mem[SUM] is xFFFE (-2)", 4),
        ("p.asm", STORES, 'expect = ["R1 == 0 and R0 > 0 + 70000"]', "but R0 is xFFFE", 3),
        ("p.asm", STORES, 'expect = ["R0 < R1"]', "may mean signed(R0) < signed(R1)", 3),
        ("p.asm", STORES, 'expect = ["signed(R0) > 0 + 1"]', "but signed(R0) is -2", 3),
        ("p.asm", STORES, 'expect = ["SUM == 15"]', "the value there is mem[SUM]", 5),
        ("p.asm", STORES, 'expect = ["mem[SUM:SUM+2] == [2, 7]"]', "index 0: xFFFE (-2), not", 4),
        ("p.ivth", PRINTS, 'output = "Ho\\n"', 'has "Hi\\n", but should have "Ho\\n"', 2),
        ("p.ivth", PRINTS, 'output = "H"', 'has "Hi\\n", but should have "H"', 2),
        ("p.ivth", PRINTS, 'output = "Hx"\nmatch = "contains"', 'does not contain "Hx"', 2),
        ("p.ivth", PRINTS, 'output = " Hi there"\nmatch = "words"', 'should have "there"', 3),
        ("p.ivth", "1\n2\n3", 'expect = ["$stack == [1, 5, 3]"]', "index 1: 2", 2),
        ("p.ivth", "1\n+", "", "stack underflow", 2),
        ("p.back", "m [\n3 exit ]", "", "expected the exit code 0, but it is 3", 2),
        ("p.asm", assembly("ADD R0, R0, #0 | L BR L"), "max-steps = 500", "circling line 3", 3),
        ("p.asm", assembly("ADD R0, R1, #1 | HALT"), 'warnings = "fail"', "never set", 2),
        ("p.back", "m [ 1 .\n5 read\n. ]", 'warnings = "fail"', "`read` fails", 2),
        ("p.asm", assembly("GETC | GETC"), 'input = "a"\nmax-steps = 500', "for more input", 3),
        ("p.asm", assembly("F JSR F"), "max-steps = 500", "was 500 calls deep", 2),
        ("p.asm", STORES, 'expect = ["result == 1"]', "did you mean `$result`?", None),
        ("p.asm", STORES, 'vary = { s = ["hi"] }\nsetup = ["set SUM = {s}"]', '"{name}"', None),
        ("p.asm", assembly("HALT") + "RET", "exit = 1", "p.asm:4:1: warning", None),
        ("p.asm", assembly("F HALT"), 'run = "call F"', "and did not return", None),
        ("p.asm", GCD, GCD_RUN + 'calls = ["GCD(3, 6)"]', "GCD(15, 6), GCD(6, 3)", None),
        ("p.asm", GCD, GCD_RUN + 'calls = ["GCD(3, 0)", "GCD(6, 3)"]', "after GCD(3, 0)", None),
        ("p.asm", assembly("F RET"), 'run = "call F(1)"', "R6", 2),
    ],
    ids=lambda part: str(part)[:24],
)
def test_a_failure_says_why_and_opens_at_the_line_that_did_it(name, program, keys, words, line):
    result = result_of(name, program, keys, "--recordings", "kept")
    assert words in result["message"]
    assert stackdbg("replay", "--verify", result["recording"]).code == 0
    if line:
        assert f"{name}:{line}: " in result["message"]
        assert Session.open(result["recording"]).state().line == line


@pytest.mark.parametrize(
    "keys",
    [
        'expect = ["mem[SUMM] == 1"]',
        'setup = ["set SUMM = 1"]',
        'setup = ["until SUMM"]',
        'run = "call SUMM"',
        'calls = ["SUMM"]',
    ],
)
def test_a_label_that_the_program_lacks_is_named(keys):
    message = result_of("p.asm", STORES, keys)["message"]
    assert message.startswith(
        "the program has no `SUMM`, which this test needs; did you mean `SUM`?"
    )


def test_endless_output_is_cut_off():
    program = assembly(f'L LEA R0, S | PUTS | BR L | S .STRINGZ "{"x" * 200}"')
    message = result_of("p.asm", program, "max-steps = 1_000_000_000")["message"]
    assert message.startswith("the output did not end: it went past 1 MiB")
    assert len(message) < 1000


@pytest.mark.parametrize(("fill", "passes"), [("zero", True), ("random", False)])
def test_a_program_that_leans_on_zeroed_registers_fails_under_random_fill(fill, passes):
    keys = f'fill = "{fill}"\nexpect = ["R1 == 5"]'
    result = result_of("p.asm", assembly("ADD R1, R1, #5 | HALT"), keys)
    assert result["passed"] == passes
    assert passes or "R1 is used here, but its value was never set" in result["message"]


MENDS = {
    "back": [("@i square", "@i 1 + square")],
    "cachi": [("#p1", "#p1 1 +")],
    "caique": [("[[B] A] call", "[A [B]] call")],
    "ivth": [("0br -9", "0br -10")],
    "lc3": [
        ("R2, R3, #0", "R4, R3, #0"),
        ("R2, R2, #-1\n        BRp  MORE", "R4, R4, #-1\nBRp MORE"),
    ],
    "tachyon": [("'n swap #\n  'n $ 'n $ *\n  'n over #", "dup *")],
}


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_suite_of_a_buggy_example_fails_until_it_is_mended(language):
    program = Path(shutil.copy(example(f"buggy{BUILT_IN[language].endings[0]}"), "."))
    suite = shutil.copy(Path(example(program.name)).with_name("buggy.test.toml"), ".")
    failed = [one for one in results(suite, "--recordings", "kept") if not one["passed"]]
    assert failed
    assert all(stackdbg("replay", "--verify", one["recording"]).code == 0 for one in failed)
    text = program.read_text()
    for old, new in MENDS[language]:
        assert old in text
        text = text.replace(old, new)
    program.write_text(text)
    assert [one["message"] for one in results(suite) if not one["passed"]] == []
