"""Watches on devices, origins across traps and interrupts, and return addresses."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stackdbg.debugger.engine.journal import Input
from stackdbg.debugger.replies import finish
from support.programs.lc3 import assembly, programs
from support.sessions import do, session_on

DEVICES = ["xFE00", "xFE02", "xFE04", "xFE06", "xFFFC", "xFFFE"]
LISTEN = """LD R0, ON | STI R0, KBSR | ADD R1, R0, #1 | SPIN BR SPIN | ISR LDI R0, KBDR | RTI
    | ON .FILL x4000 | KBSR .FILL xFE00 | KBDR .FILL xFE02 | .ORIG x180 | .FILL ISR"""


def on(lines, edition=None, **settings):
    options = {"max-steps": 300, **({"lc3-edition": edition} if edition else {})}
    return session_on(assembly(lines), "t.asm", options, **settings)


def changes(session, command, keys=()):
    """Each change that a watch reports, with the step that it shows at. Types when asked."""
    found, keys = [], list(keys)
    while True:
        do(session, command)
        if session.stop.reason == "watch":
            found.append((session.timeline.step + (command != "continue"), session.stop.detail))
        elif session.stop.reason == "input" and keys:
            session.record_event(Input(keys.pop(0)))
        else:
            return found


def test_taking_a_key_changes_the_status_once():
    session = on("GETC | HALT", input=b"z")
    do(session, "watch mem[xFE00]")
    once = [(4, "watch 1: mem[xFE00] x8000 → x0000")]
    assert changes(session, "continue") == changes(session, "reverse-continue") == once


def test_a_typed_key_shows_in_the_step_after_it_comes():
    session = on("NOP | GETC | HALT")
    do(session, "watch mem[xFE02]")
    once = [(2, "watch 1: mem[xFE02] x0000 → x007A")]
    assert changes(session, "continue", [b"z"]) == changes(session, "reverse-continue") == once


def test_a_key_typed_in_the_midst_of_a_move_stops_it_at_once():
    session = session_on(assembly("SPIN BR SPIN"), "t.asm")
    do(session, "watch mem[xFE00]")
    move = session.start("continue")
    next(move)
    typed_at = session.timeline.step
    session.record_event(Input(b"z"))
    finish(move)
    assert session.timeline.step == typed_at + 1


@settings(max_examples=60)
@given(
    case=programs(),
    device=st.sampled_from([*DEVICES[:2], *DEVICES]),
    way=st.sampled_from(["whole", "piped", "typed", "absent"]),
)
def test_a_watch_on_a_device_reports_the_same_changes_each_way(case, device, way):
    whole = {"whole": case.input, "absent": b""}.get(way)
    options = {**case.options, "max-steps": 300}
    session = session_on(case.text, case.name, options, input=whole, piped=way == "piped")
    do(session, f"watch mem[{device}]")
    first = changes(session, "continue", [bytes([key]) for key in case.input])
    end = session.timeline.step
    assert changes(session, "reverse-continue")[::-1] == first
    assert changes(session, "continue") == first
    do(session, "goto 0", "delete", f"watch mem[{device}] + 0")  # Looked at after every step.
    assert [step for step, _ in changes(session, "continue")] == [step for step, _ in first]
    assert session.timeline.step == end


def origin(session, *commands):
    node = do(session, *commands).result
    return node["kind"], node["line"], node.get("cause")


@pytest.mark.parametrize("cell", ["R6", "PSR", "PC", "mem[x2FFE]", "mem[x2FFF]", "mem[xFFFC]"])
def test_an_interrupt_is_not_blamed_on_the_instruction_that_it_put_off(cell):
    session = on(LISTEN, input=b"k")
    assert origin(session, "break ISR", "c", f"origin {cell}")[1:] == (None, "keyboard interrupt")
    assert "keyboard interrupt" in do(session, f"origin {cell}").text.splitlines()[1]


def test_an_interrupt_of_a_built_in_trap_is_not_blamed_on_the_trap():
    session = on(LISTEN.replace("SPIN BR SPIN", "LEA R0, ON | PUTS"))
    do(session, "stepi 7", "input k", "break ISR", "c")
    assert origin(session, "origin R6") == ("computed", None, "keyboard interrupt")


def test_an_exception_is_named_at_its_instruction():
    session = on("NOP | RTI | OWN HALT | .ORIG x100 | .FILL OWN")
    assert origin(session, "stepi 2", "origin R6") == ("computed", 3, "privilege exception")


@pytest.mark.parametrize("cell", ["NZP", "PSR", "mem[xFFFC]", "R6", "R7"])
@pytest.mark.parametrize(("edition", "traps"), [(2, "HALT"), (3, "HALT"), (3, "OUT | GETC | HALT")])
def test_what_a_trap_puts_back_comes_from_before_it(cell, edition, traps):
    session = on(f"AND R0, R0, #0 | ADD R6, R0, #1 | ADD R7, R6, #1 | {traps}", edition, input=b"k")
    assert origin(session, "c", f"origin {cell}")[1] == (3 if cell == "R6" else 4)


def test_boot_code_keeps_the_origin_of_its_stack_pointer_through_a_trap():
    session = session_on(".ORIG x800\nADD R6, R6, #-1\nLEA R0, #2\nPUTS\nHALT\n.FILL 0", "t.asm")
    assert origin(session, "c", "origin R6")[1] == 2


@pytest.mark.parametrize(
    ("commands", "expected"),
    [
        ("s; set NZP = 4; origin PSR", ("edit", None)),
        ("s; set PSR = x8004; origin NZP", ("edit", None)),
        ("s; set mem[xFFFC] = x8004; origin NZP", ("edit", None)),
        ("s; input k; origin mem[xFE02]", ("input", None)),
        ("input k; s 3; origin mem[xFE00]", ("input", 4)),
        ("s 2; origin mem[xFE04]", ("initial", None)),
    ],
)
def test_the_origin_of_a_device_is_what_changed_it(commands, expected):
    session = on("AND R0, R0, #0 | STI R0, DSR | GETC | HALT | DSR .FILL xFE04")
    assert origin(session, *commands.split("; "))[:2] == expected


CALLS = """LD R6, TOP | JSR A | HALT | A ADD R6, R6, #-1 | STR R7, R6, #0 | ST R7, KEPT | JSR B
    | B ADD R6, R6, #-2 | STR R7, R6, #1 | TRAP x40 | OWN RTI
    | TOP .FILL xF000 | KEPT .BLKW 1 | SAME .FILL x3002 | .ORIG x40 | .FILL OWN"""


def rows(session, *commands):
    return [" ".join(row.split()) for row in do(session, *commands).text.splitlines()]


def test_return_addresses_say_where_they_return_to_and_frames_are_marked():
    session = on(CALLS)
    assert rows(session, "step 8", "stack") == [
        "0 x0000 0 frame of B",
        "1 x3007 returns to line 9",
        "2 x3002 returns to line 4 frame of A",
    ]
    assert rows(session, "print R7") == ["R7 = x3007 returns to line 9"]
    assert rows(session, "x xEFFF 1") == ["xEFFF x3002 returns to line 4"]
    assert rows(session, "x KEPT 2") == [
        "x300C KEPT x3002 returns to line 4",
        "x300D SAME x3002 12290",
    ]
    assert rows(session, "step", "stack") == [
        "0 x300A returns to line 12 frame of OWN",
        "1 x8004 saved PSR",
    ]
