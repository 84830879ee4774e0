"""The machine as a debugger sees it: input, interrupts, frames, views, faults and warnings."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stackdbg.languages import Cell, EditError, Host, Source, Status
from stackdbg.languages.lc3 import Lc3
from support.cli import saved, stackdbg
from support.programs.lc3 import assembly, programs


def start(lines, edition=None, keys=b"", **host):
    options = {"lc3-edition": edition} if edition else {}
    machine = Lc3().load([Source("t.asm", assembly(lines))], options).start(Host(**host))
    machine.host.give(keys)
    return machine


def run(machine, steps=2000):
    status, end = Status.READY, machine.steps + steps
    while status is Status.READY and machine.steps < end:
        status = machine.run(end - machine.steps)
    return status


def registers(machine):
    return {one.name: one.value.text for one in machine.registers()}


def names(machine):
    return [frame.name for frame in machine.frames(0, 9)]


LISTEN = """LD R0, ON | STI R0, KBSR | SPIN BR SPIN | ISR LDI R0, KBDR | OUT | RTI
    | ON .FILL x4000 | KBSR .FILL xFE00 | KBDR .FILL xFE02 | .ORIG x180 | .FILL ISR"""
POLL = "AGAIN LDI R0, KBSR | BRzp AGAIN | HALT | KBSR .FILL xFE00"


@pytest.mark.parametrize("edition", [None, 2, "3"])
@pytest.mark.parametrize("trap", ["GETC", "OUT", "PUTS", "IN", "PUTSP", "HALT"])
def test_traps_keep_the_registers(edition, trap):
    setup = " | ".join(f"ADD R{number}, R{number - 1}, #1" for number in range(1, 8))
    machine = start(f'LEA R0, TEXT | {setup} | {trap} | HALT | TEXT .STRINGZ "a"', edition, b"k")
    run(machine, 8)
    expected = registers(machine)
    assert run(machine) is Status.EXIT
    if trap != "HALT":
        expected["PC"] = "x3009"
        if trap in ("GETC", "IN"):
            expected["R0"] = "x006B"
        if edition == 2:
            expected |= {"R7": "x3009", **{key: registers(machine)[key] for key in ("PSR", "NZP")}}
    assert registers(machine) == expected


def test_getc_waits_on_its_own_line_and_in_after_its_prompt():
    machine = start("GETC | IN | HALT")
    assert (run(machine), machine.steps) == (Status.INPUT, 0)
    machine.host.give(b"a")
    assert run(machine) is Status.INPUT
    assert machine.host.output() == b"\nInput a character> "
    assert names(machine) == ["OS_IN", "main"]
    assert not machine.position().in_source


def test_polling_runs_on_unless_the_input_is_piped():
    machine = start(POLL)
    assert (run(machine, 10**6), machine.steps) == (Status.POLLING, 19_999)
    assert run(start(POLL, piped=True)) is Status.INPUT
    assert run(start(LISTEN), 10**6) is Status.POLLING


def test_the_ten_thousandth_read_after_the_input_ends_is_a_fault():
    machine = start(POLL)
    machine.host.input_closed = True
    assert (run(machine, 10**6), machine.steps) == (Status.FAULT, 19_998)


def test_an_interrupt_is_a_step_of_its_own_after_the_next_instruction():
    machine = start(LISTEN)
    run(machine, 5)
    machine.host.give(b"k")
    assert machine.position().address == 0x3002
    machine.run(1)
    assert machine.position().address == 0x10000
    assert machine.effect().summary == "keyboard interrupt → ISR (x3003)"
    machine.run(1)
    assert names(machine) == ["ISR (keyboard interrupt)", "main"]
    assert [value.text for value in machine.stack(0, 0, 9)] == ["x3002", "x8001"]
    assert machine.read(Cell("register", "PSR")).note == "supervisor, priority 4"
    run(machine, 20)
    assert (machine.host.output(), names(machine), machine.stack_depth(0)) == (b"k", ["main"], 0)


def test_piped_keys_interrupt_at_the_same_steps_however_they_arrive():
    whole, trickled = start(LISTEN, keys=b"abc", piped=True), start(LISTEN, piped=True)
    for key in b"abc":
        assert run(trickled) is Status.INPUT
        trickled.host.give(bytes([key]))
    assert run(whole) is run(trickled) is Status.INPUT
    assert (trickled.steps, trickled.host.output()) == (whole.steps, b"abc")


@pytest.mark.parametrize(
    ("lines", "steps", "expected"),
    [
        ("JSR F | F JSR F", 3, ["F", "F", "F", "main"]),
        ("JSR F | HALT | F ADD R5, R7, #0 | JMP R5", 3, ["main"]),
        ("JSR F | HALT | F ADD R5, R7, #0 | JSR G | G JMP R5", 4, ["main"]),
        ("JSR F | .FILL 1 | HALT | F ADD R7, R7, #1 | RET", 3, ["main"]),
        ("JSR F | HALT | F LEA R1, ON | JMP R1 | ON RET", 3, ["F", "main"]),
        ("JSR F | HALT | F JSR G | RET | G RET", 9, ["F", "main"]),
    ],
)
def test_the_call_stack_survives_broken_conventions(lines, steps, expected):
    machine = start(lines)
    run(machine, steps)
    assert names(machine) == expected


def test_jsr_as_a_jump_is_bounded():
    machine = start("AGAIN JSR AGAIN")
    assert (run(machine, 70_000), machine.call_depth(0)) == (Status.READY, 65_536)


@pytest.mark.parametrize(
    ("lines", "edition", "line", "words"),
    [
        ("NOP | NOP", None, 3, "ran on to x3002"),
        ("NOP | RET", None, 3, "control got here by the RET on line 3"),
        ("LD R1, FAR | JMP R1 | FAR .FILL x5000", None, 3, "jumped to x5000"),
        ("NOP | GETC", None, 3, "the input has run out"),
        ("NOP | GETC", 2, 3, "the input has run out"),
        (".FILL x9000", None, 2, "fixed bits"),
        (".FILL x1008", None, 2, "fixed bits"),
        (".FILL xF125", None, 2, "fixed bits"),
        ("RTI", 2, 2, "RTI in user mode"),
        ("TRAP x26", 2, 2, "TRAP x26 has no routine"),
        ("STI R0, LOW | LOW .FILL x2FFF", 3, 2, "access violation: x2FFF"),
        ("LDI R0, #-2", 3, 2, "access violation: x2FFF"),
        ("BR #-2", 3, 2, "access violation: x2FFF"),
        ("TRAP x40 | HALT | OWN RET | .ORIG x40 | .FILL OWN", None, 4, "--lc3-edition 2"),
    ],
)
def test_faults_are_placed_in_the_program_and_explained(lines, edition, line, words):
    machine = start(lines, edition)
    machine.host.input_closed = True
    assert run(machine, 30_000) is Status.FAULT
    fault = machine.fault()
    assert (fault.span.file, fault.span.line) == ("t.asm", line)
    assert words in " ".join([fault.message, fault.suggestion, *fault.notes])


def test_an_exception_pushes_the_address_of_the_faulting_instruction():
    machine = start("NOP | RTI | OWN HALT | .ORIG x100 | .FILL OWN")
    run(machine, 2)
    assert [value.text for value in machine.stack(0, 0, 9)] == ["x3001", "x8002"]
    assert registers(machine)["PSR"] == "x0002"


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("ADD R1, R1, #1 | HALT", {2: "R1 is used"}),
        ("ADD R2, R1, #0 | ST R2, A | LD R3, A | NOT R3, R3 | HALT | A .FILL 0", {5: "R3 is used"}),
        ("LD R1, N | ADD R1, R1, #1 | HALT | N .BLKW 1", {3: "R1 comes from N (x3003)"}),
        ("LD R1, N | BRp #0 | HALT | N .BLKW 1", {3: "NZP comes from N"}),
        ("LDI R1, N | HALT | N .BLKW 1", {2: "the address comes from N"}),
        ("STR R7, R6, #0 | HALT", {2: "R6 is used"}),
        ("OUT | HALT", {2: "R0 is used"}),
        ("JSR F | HALT | F JSR G | RET | G RET", {5: "the JSR on line 4, which overwrote R7"}),
        ('NOP | TEXT .STRINGZ "abc" | HALT', {3: "the data at TEXT (x3001)"}),
        ("ST R0, NEXT | NEXT ADD R0, R0, #0 | HALT", {2: "overwrites the ADD on line 3"}),
        ("AND R0, R0, #0 | AND R1, R1, R0 | ADD R0, R0, R1 | HALT", {}),
        ("JSR F | HALT | F ST R1, A | AND R1, R1, #0 | LD R1, A | RET | A .BLKW 1", {}),
        ("LEA R0, TEXT | PUTS | PUTSP | HALT | TEXT .BLKW 4", {}),
        ("LEA R1, TEXT | LDR R0, R1, #0 | BRz END | OUT | END HALT | TEXT .BLKW 4", {}),
    ],
)
def test_classic_mistakes_are_warned_of_once_and_only_when_debugging(lines, expected):
    machine, plain = start(lines, 2), start(lines, 2, debugging=False)
    run(machine)
    run(plain)
    assert [warning.span.line for warning in machine.host.warnings] == list(expected)
    assert all(expected[one.span.line] in one.message for one in machine.host.warnings)
    assert not plain.host.warnings


def test_run_warns_of_one_access_violation(tmp_path):
    text = assembly("LDI R0, DSR | LDI R0, DSR | HALT | DSR .FILL xFE04")
    outcome = stackdbg("run", saved(tmp_path, text, "t.asm"))
    assert (outcome.code, outcome.stderr.count("warning:")) == (0, 1)


def test_summaries_give_the_values_at_hand():
    machine = start("LD R1, N | ADD R1, R1, #-1 | BRz #0 | ST R1, N | HALT | N .FILL 3")
    summaries = []
    for _ in range(4):
        summaries.append(machine.effect().summary)
        machine.run(1)
    assert summaries == [
        "LD R1 ← x0003 from N (x3005) (P)",
        "ADD R1 ← x0003 + #-1 = x0002 (P)",
        "BRz not taken (P)",
        "ST N (x3005) ← x0002",
    ]


def test_views_and_edits():
    machine = start("LEA R0, N | HALT | N .FILL 65")
    machine.run(1)
    r0 = machine.cell_named("r0", 0)
    assert machine.read(r0)[:4] == ("x3002", 0x3002, "12290 N", 0x3002)
    rows = [(row.label, row.instruction, row.value.note) for row in machine.memory(0x3001, 2)]
    assert rows == [("", "HALT", "-4059"), ("N", "", "65 'A'")]
    covered = [at for one in machine.regions() for at in range(one.start, one.start + one.size)]
    assert covered == list(range(0x10000))
    machine.write(r0, -32768)
    for cell, value in [(r0, 65536), (r0, -32769), (Cell("memory", 0xFE06), 1)]:
        with pytest.raises(EditError):
            machine.write(cell, value)
    assert machine.read(r0).text == "x8000"


@settings(max_examples=30)
@given(case=programs(), words=st.lists(st.integers(0, 0xFFFF), max_size=6))
def test_effects_account_for_every_change_to_a_register(case, words):
    machine = Lc3().load([Source(case.name, case.text)], case.options).start(Host())
    machine.host.give(case.input)
    for address, word in enumerate(words, 0x3001):
        machine.write(Cell("memory", address), word)
    while machine.steps < 80 and (effect := machine.effect()):
        before = registers(machine)
        if machine.run(1) is not Status.READY:
            break
        changed = {name for name, text in registers(machine).items() if text != before[name]}
        assert changed - {"PC", "PSR"} <= {flow.target.key for flow in effect.flows}
