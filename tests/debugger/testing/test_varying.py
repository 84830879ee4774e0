"""Tests that vary: which cases are tried, how one is shrunk, and that none affects the next."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stackdbg.debugger import Session
from support.cli import saved, stackdbg
from support.programs.lc3 import assembly
from support.random_sessions import MOST_STEPS, changes
from support.sessions import LANGUAGES, everything, random_programs, session_on, typed_commands
from support.suites import result_of, results, write_suite

# STATS leaves in R0 the largest of the R2 numbers at R1, in R3 how many times that is there, and
# in TOTAL their sum. It changes no other register.
STATS = """\
        .ORIG x3000
        HALT
STATS   ST   R1, SAVE_R1
        ST   R2, SAVE_R2
        ST   R4, SAVE_R4
        ST   R5, SAVE_R5
        AND  R3, R3, #0
        ST   R3, TOTAL
        LDR  R0, R1, #0
NEXT    ADD  R2, R2, #-1
        BRn  DONE
        LDR  R4, R1, #0
        ADD  R1, R1, #1
        LD   R5, TOTAL
        ADD  R5, R5, R4
        ST   R5, TOTAL
        NOT  R5, R0
        ADD  R5, R5, #1
        ADD  R5, R4, R5
        BRn  NEXT
        BRz  SAME
        ADD  R0, R4, #0
        AND  R3, R3, #0 ; anew
SAME    ADD  R3, R3, #1
        BR   NEXT
DONE    LD   R1, SAVE_R1
        LD   R2, SAVE_R2
        LD   R4, SAVE_R4
        LD   R5, SAVE_R5
        RET
SAVE_R1 .BLKW 1
SAVE_R2 .BLKW 1
SAVE_R4 .BLKW 1
SAVE_R5 .BLKW 1
TOTAL   .FILL 0
        .END
"""
STATS_KEYS = """\
vary = { xs = { from = -1000, to = 1000, length = [1, 12] }, total = [0, 9] }
cases = 400
fill = "random"
max-steps = 2000
setup = ["set mem[x4000] = {xs}", "set mem[TOTAL] = {total}"]
run = "call STATS(R1=x4000, R2={xs.length})"
expect = ["R1 == old(R1)", "R2 == old(R2)", "R4 == old(R4)", "R5 == old(R5)"]
reference = ["model.asm"]
same = ["R0", "R3", "mem[TOTAL]", "mem[x4000:x4000 + {xs.length}]"]
"""
# Each with the simplest list that shows it.
PLANTED_BUGS = {
    "takes 0 for the largest so far": ("LDR  R0, R1, #0", "AND R0, R0, #0", [-1]),
    "leaves the last out": ("BRn  DONE", "BRnz DONE", [0]),
    "leans on a zeroed R3": ("AND  R3, R3, #0\n        ST   R3", "AND R4, R4, #0\nST R4", [0]),
    "adds to the old total": ("ST   R3, TOTAL", "", [0]),
    "does not count an equal one": ("BRz  SAME", "", [0, 0]),
    "keeps the count of a smaller one": ("AND  R3, R3, #0 ; anew", "", [0, 1]),
    "negates wrongly": ("ADD  R5, R5, #1", "", [0]),
    "loses R4": ("LD   R4, SAVE_R4", "", [0]),
    "looks at eight at most": (
        "NEXT    ADD",
        "ADD R4, R2, #-8\nBRnz NEXT\nADD R2, R3, #8\nNEXT ADD",
        [0] * 9,
    ),
    "never ends after a smaller one": ("BRn  NEXT", "STUCK BRn STUCK", [0, -1]),
}


def test_the_sound_routine_passes(tmp_path):
    saved(tmp_path, STATS, "model.asm")
    result = result_of("p.asm", STATS, STATS_KEYS)
    assert (result["passed"], result["cases"], result["exhaustive"]) == (True, 400, False)


@pytest.mark.parametrize("bug", PLANTED_BUGS)
def test_each_planted_bug_is_found_shrunk_and_recorded(bug, tmp_path):
    old, new, simplest = PLANTED_BUGS[bug]
    assert STATS.count(old) == 1
    saved(tmp_path, STATS, "model.asm")
    result = result_of("p.asm", STATS.replace(old, new), STATS_KEYS, "--recordings", "kept")
    assert result["values"]["xs"] == simplest
    assert stackdbg("replay", "--verify", result["recording"]).code == 0
    session = Session.open(result["recording"])
    assert session.evaluate(f"mem[x4000:x4000 + {len(simplest)}]")[0] == simplest[0] % 2**16


@pytest.mark.parametrize(
    ("vary", "expectation", "values"),
    [
        ("n = { from = -100000, to = 100000 }", "{n} < 1234", {"n": 1234}),
        ("n = { from = 1, to = 100000 }", "{n} % 7 != 0", {"n": 7}),
        (
            "a = { from = 1, to = 9999 }, b = { from = 50, to = 9999 }",
            "{a} != {b}",
            {"a": 50, "b": 50},
        ),
        ("n = { from = 0, to = 1000000000 }", "{n} != 1000000000", {"n": 10**9}),
        ("s = { chars = 'abc', length = [0, 30] }", "{s.length} < 3", {"s": "aaa"}),
    ],
)
def test_a_failure_is_shrunk_to_a_simplest_case(vary, expectation, values):
    keys = f'vary = {{ {vary} }}\ncases = 500\nexpect = ["{expectation}"]'
    assert result_of("p.ivth", "1", keys)["values"] == values


@pytest.mark.parametrize(("cases", "exhaustive"), [(60, True), (59, False)])
def test_all_combinations_are_tried_where_there_are_few(cases, exhaustive):
    vary = f"vary = {{ a = {{ from = -9, to = 10 }}, b = [3, 5, 8] }}\ncases = {cases}\n"
    result = result_of("p.ivth", "1", vary)
    assert (result["cases"], result["exhaustive"]) == (cases, exhaustive)
    if exhaustive:  # The very last of them.
        last = result_of("p.ivth", "1", vary + 'expect = ["{a} * {b} != 80"]')
        assert (last["cases"], last["values"]) == (60, {"a": 10, "b": 8})


def test_the_seed_picks_the_samples():
    keys = 'vary = { n = { from = 0, to = 999999 } }\nexpect = ["{n} % 100 != 37"]'
    counts = [result_of("p.ivth", "1", keys, "--seed", seed)["cases"] for seed in (1, 1, 2)]
    assert counts[0] == counts[1] != counts[2]


@pytest.mark.parametrize(
    ("name", "program", "keys"),
    [
        ("p.ivth", "", 'run = "eval {xs} + +"\nexpect = ["$stack == [6]"]'),
        ("p.ivth", "1 2 3", 'expect = ["$stack == {xs}", "depth == {xs.length}"]'),
        ("p.ivth", "1 .n 32 .c 2 .n 32 .c 3 .n", 'output = "{xs}"'),
        ("p.back", "m [ , , , + + . ]", 'input = "{xs}"\noutput = "6"'),
        ("p.tachyon", "'f [ ] #", 'run = "call f({xs})"\nexpect = ["$result == {xs}"]'),
    ],
)
def test_a_list_is_filled_in_as_its_place_needs(name, program, keys):
    result = result_of(
        name, program + " (* *)" * (not program), f"vary = {{ xs = [[1, 2, 3]] }}\n{keys}"
    )
    assert result["message"] == ""


def test_a_text_is_filled_in_whatever_it_holds():
    keys = """vary = { s = { chars = "a\\"\\\\\\n' ", length = [0, 2] } }
        setup = ["set mem[x4000] = {s}", "set R0 = x4000"]
        output = "{s}"
        expect = ['text(x4000) == "{s}"']"""
    result = result_of("p.asm", assembly("PUTS | HALT"), keys)
    assert (result["message"], result["cases"]) == ("", 43)


def test_cases_that_the_reference_fails_are_skipped_and_counted(tmp_path):
    saved(tmp_path, "m [ 12 , / . ]", "model.back")
    keys = 'vary = { n = NUMBERS }\ninput = "{n}"\nreference = ["model.back"]'
    result = result_of("p.back", "m [ 12 , / . ]", keys.replace("NUMBERS", "[0, 1, 2]"))
    assert (result["passed"], result["cases"], result["skipped"]) == (True, 2, 1)
    outcome = stackdbg("test", write_suite("p.back", "m [ ]", keys.replace("NUMBERS", "[0]")))
    assert (outcome.code, "the reference itself fails this test" in outcome.stderr) == (65, True)


@pytest.mark.parametrize(("same", "is_told"), [("", True), ('same = ["$result"]', False)])
def test_a_test_that_compares_two_empty_outputs_says_so(same, is_told, tmp_path):
    saved(tmp_path, ": f 1 ;", "model.ivth")
    suite = write_suite("p.ivth", ": f 1 ;", f'run = "call f"\nreference = ["model.ivth"]\n{same}')
    assert ("compares nothing" in stackdbg("test", suite).stdout) == is_told


RACE = "a [ 1 . ]\nb [ 2 . ]"


@pytest.mark.parametrize(("schedules", "passes"), [("default", True), ("all", False)])
def test_every_schedule_must_pass(schedules, passes):
    keys = f'schedules = "{schedules}"\noutput = "12"'
    result = result_of("p.back", RACE, keys, "--recordings", "kept")
    assert result["passed"] == passes
    if not passes:
        assert result["message"].startswith('under another schedule: the output has "21"')
        assert stackdbg("replay", "--verify", result["recording"]).stdout == "21"


def test_other_cores_change_no_result(monkeypatch):
    keys = 'vary = { n = { from = 0, to = 2999 } }\nexpect = ["{n} != 2222"]'
    suite = write_suite("p.ivth", "1", keys)
    monkeypatch.setattr("stackdbg.cli.grading.spare_cores._SECONDS_WORTH_HELP", 0)
    monkeypatch.setattr("stackdbg.cli.grading.spare_cores.usable_cores", lambda: 2)
    (result,) = results(suite)
    assert (result["cases"], result["values"]) == (2223, {"n": 2222})


@pytest.mark.parametrize("language", LANGUAGES)
@settings(max_examples=10)
@given(data=st.data())
def test_a_rewound_session_runs_as_a_new_one(language, data):
    case = data.draw(random_programs(language))
    used, new = (
        session_on(case.text, case.name, {"max-steps": MOST_STEPS, **case.options}) for _ in "12"
    )
    typed = st.sampled_from(typed_commands(language))
    for line in [data.draw(typed), "input abc", "step 9", data.draw(changes(used)), "continue"]:
        used.execute(line)
    used.rewind()
    for line in ["step 5", data.draw(typed), "eof", "continue"]:
        assert used.execute(line).ok == new.execute(line).ok
        assert everything(used.machine) == everything(new.machine)
    assert [*used.run_warnings] == [*new.run_warnings]
