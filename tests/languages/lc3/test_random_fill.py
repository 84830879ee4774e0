"""`--fill random`: what nothing loaded starts at seeded values."""

import pytest

from support.cli import saved, stackdbg
from support.programs.lc3 import assembly
from support.sessions import do, session_on

RANDOM = {"fill": "random"}


def filled(lines="HALT", **options):
    return session_on(assembly(lines), "t.asm", RANDOM | options)


def test_the_values_of_a_seed_never_change():
    found = filled().evaluate("[R0, R7, NZP, mem[x4000], mem[xFDFF]]")
    assert found == [25230, 13382, 1, 3740, 62475]
    assert filled(seed=1).evaluate("mem[x4000:x4004]") != filled().evaluate("mem[x4000:x4004]")


def test_what_is_loaded_and_the_vectors_and_devices_are_left_alone():
    session = filled("HALT | ONE .FILL #1 | ROOM .BLKW 2")
    assert session.evaluate("mem[ONE:ONE+3]") == [1, 0, 0]
    assert session.evaluate("[mem[x30], mem[x180], mem[xFE08]]") == [0, 0, 0]


@pytest.mark.parametrize("edition", ["2", "3"])
def test_leaning_on_zero_goes_wrong_and_is_still_warned_of(edition):
    lines = "ADD R1, R1, #5 | LDI R2, FAR | ADD R2, R2, #1 | HALT | FAR .FILL x5000"
    session = filled(lines, **{"lc3-edition": edition})
    warnings = [one.text for one in do(session, "continue").messages]
    assert session.stop.reason == "exit"
    assert session.evaluate("[R1 == 5, R2 == 1]") == [0, 0]
    assert "R1 is used here, but its value was never set" in warnings[0]
    assert "x5000, which was never set" in warnings[1]


def test_a_recording_keeps_the_fill(tmp_path):
    program, kept = saved(tmp_path, assembly("OUT | HALT"), "t.asm"), tmp_path / "t.sdbg"
    ran = stackdbg("run", program, "--fill", "random", "--seed", 3, "--record", kept)
    assert ran.data != b"\0"
    assert stackdbg("replay", "--verify", kept)[:2] == (0, ran.data)


@pytest.mark.parametrize("condition", ["R0 == 2 - 5", "0 - 3 == R0"])
def test_a_word_equals_a_negative_number_that_is_worked_out(condition):
    session = filled("AND R0, R0, #0 | DOWN ADD R0, R0, #-1 | BR DOWN", **{"max-steps": 50})
    do(session, f"break DOWN if {condition}", "continue")
    assert session.evaluate(f"[R0, {condition}, R0 != 2 - 5]") == [0xFFFD, 1, 0]
