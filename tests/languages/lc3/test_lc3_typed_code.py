"""`eval` and `call` on the LC-3."""

import pytest

from stackdbg.languages import Stops
from stackdbg.languages.lc3 import Lc3
from stackdbg.languages.lc3.cells import PC, REGISTERS, memory_cell
from support.programs.lc3 import assembly
from support.sessions import do, everything, session_on

PROGRAM = """AND R1, R1, #0 | JSR NEXT | HALT
    | NEXT ADD R0, R1, #1 | RET
    | MINUS ADD R6, R6, #-3 | STR R7, R6, #1 | STR R5, R6, #0 | ADD R5, R6, #-1
    | LDR R0, R5, #5 | NOT R0, R0 | ADD R0, R0, #1 | LDR R1, R5, #4 | ADD R0, R0, R1
    | STR R0, R5, #3 | LDR R5, R6, #0 | LDR R7, R6, #1 | ADD R6, R6, #2 | RET
    | LOW ADD R6, R6, #-3 | RET | HIGH RET | FRAME ADD R6, R6, #-1 | ADD R5, R5, #2 | RET
    | LOSES JSR NEXT | RET | QUITS HALT
    | .ORIG x8000 | FAR .STRINGZ "hi" | POINTER .FILL FAR | FAR_OFF NOT R0, R1 | RET"""
LISTEN = """LD R0, ON | STI R0, KBSR | SPIN BR SPIN | ISR LDI R0, KBDR | RTI
    | TWICE ADD R0, R1, R1 | RET
    | ON .FILL x4000 | KBSR .FILL xFE00 | KBDR .FILL xFE02 | .ORIG x180 | .FILL ISR"""
every_edition = pytest.mark.parametrize("edition", [None, "2", "3"])


def on(lines=PROGRAM, edition=None, **settings):
    options = {"max-steps": 300, **({"lc3-edition": edition} if edition else {})}
    return session_on(assembly(lines), "t.asm", options, **settings)


def holds(session, condition):
    return do(session, f"print {condition}").result == 1


def warnings(session):
    return [one.message for one in session.run_warnings]


def place(session):
    machine = session.machine
    return machine.position(), machine.frames(0, 9), do(session, "print [PC, R7]").result


@every_edition
@pytest.mark.parametrize("before", ["goto 0", "goto 2", "goto 5", "continue"])
@pytest.mark.parametrize(
    ("commands", "condition"),
    [
        (["!AND R2, R2, #0", "!add r2, r2, #-3 ; three less"], "R2 == -3 && NZP == 4"),
        (["!LD R2, FAR", "!ST R2, POINTER"], "mem[POINTER] == 'h'"),
        (["!LDI R2, POINTER"], "R2 == 'h'"),
        (["!LEA R0, FAR", "!PUTS"], '$output == "hi"'),
        (["set R1 = 0", "!JSR FAR_OFF"], "R0 == -1"),
        (["!; nothing"], "R2 == 0"),
        (["call next(R1=41)"], "$result == 42 && old(R1) == 41"),
        (["call x3003(r1=-2)"], "$result == -1"),
        (["call MINUS(7, 2)"], "$result == 5 && R6 == old(R6) && R5 == xCAFE"),
        (["call MINUS(7, 2, R6=x5000)"], "mem[x4FFD:x5000] == [5, 7, 2] && R6 == x5000"),
    ],
)
def test_it_runs_and_stands_where_it_stood(edition, before, commands, condition):
    session = on(edition=edition)
    do(session, before)
    stood = place(session)
    do(session, *commands)
    assert holds(session, condition)
    assert (place(session), warnings(session), session.machine.typed) == (stood, [], [])
    do(session, "continue")
    assert session.stop.reason == "exit"


@pytest.mark.parametrize(
    ("command", "error"),
    [
        ("!ADD R1, R1, #99", "`#99` is out of range"),
        ("!MOV R1, R2", "the LC-3 has no MOV"),
        ("!LD R0, FARR", "did you mean `FAR`?"),
        ("!NEXT", "`NEXT` is not an instruction"),
        ("!HERE NOP", "cannot have a label"),
        ("!.FILL 3", "is a directive"),
        ("!LD R0, #1", "no address for an offset"),
        ("!NOP\nNOP", "is one instruction"),
        *((f"!{jump}", "cannot jump") for jump in ("BRz NEXT", "JMP R1", "RET", "RTI")),
        ("!TRAP x25", "cannot halt"),
        ("call PUTS", "`eval PUTS`"),
        ("call xFE00", "is not a subroutine"),
        ("call NEXT(R8=1)", "`R8` is not a register"),
        ("call NEXT(R7=1)", "return address in R7"),
        ("call NEXT(R1=1, r1=2)", "given twice"),
        ("call MINUS(70000, 1)", "16 bits"),
        ("call MINUS([1, 2])", "one word"),
        ("call MINUS(1, 2, R1=1, R6=0)", "no room"),
        ("call MINUS(1, 2, R6=MINUS)", "no room"),
    ],
)
def test_what_is_refused_changes_nothing(command, error):
    session = on()
    before = everything(session.machine)
    assert error in session.execute(command).error
    assert everything(session.machine) == before


@pytest.mark.parametrize(
    ("name", "error"),
    [
        ("LOW", "R6 too low by 2 words: xEFFC, not xEFFE"),
        ("HIGH", "R6 too high by 1 word: xEFFF, not xEFFE"),
        ("FRAME", "R5 wrong by 2 words: xCB00, not the caller's xCAFE"),
    ],
)
def test_a_wrong_return_is_warned_of_each_time(name, error):
    session, message = on(), f"{name} returned with {error}"
    do(session, f"call {name}(1)", "undo", f"call {name}(1)")
    assert warnings(session) == [message, message]
    assert session.machine.call_errors == (message,)
    do(session, "call MINUS(1, 2)")
    assert session.machine.call_errors == ()


def test_the_errors_of_the_last_call_travel_in_time():
    session = on()
    do(session, "call LOW(1)", "!NOP", "goto 1")
    assert not session.machine.call_errors
    do(session, "goto 6")
    assert len(session.machine.call_errors) == 1


@pytest.mark.parametrize(
    ("commands", "warning"),
    [
        (["call LOSES(R1=0)"], "which overwrote R7"),
        (["call NEXT"], "R1 is used here, but its value was never set"),
        (["call NEXT(R1=0)", "!ADD R0, R7, #1"], "R7 is used here, but its value was never set"),
        (["!LDI R0, FAR"], "access to x0068 in user mode"),
    ],
)
def test_mistakes_are_still_warned_of(commands, warning):
    session = on()
    do(session, *commands)
    assert warning in warnings(session)[0]


@every_edition
def test_a_routine_that_halts_ends_the_program(edition):
    session = on(edition=edition)
    do(session, "call NEXT(R1=1)", "call QUITS")
    assert (session.stop.reason, session.machine.call_result) == ("exit", None)
    assert warnings(session) == ["QUITS halted the program instead of returning"]
    assert do(session, "call MINUS(3, 1)").result == 2
    do(session, "undo", "undo")
    assert holds(session, "PC == x3000")


def test_it_runs_at_a_fault_of_typed_code_or_of_the_program():
    session = on("LD R1, AWAY | JMP R1 | AWAY .FILL x4000")
    do(session, "continue")
    fault = session.stop.detail
    do(session, "!TRAP x50")
    assert session.timeline.fault.span.file == "<typed-1>"
    do(session, "!NOT R2, R1", "continue")
    assert session.stop.detail == "TRAP x50 has no routine"
    do(session, "undo", "undo", "!NOT R2, R1", "continue")
    assert session.stop.detail == fault


@pytest.mark.parametrize("step", [2, 3])
def test_an_interrupt_that_is_due_or_under_way_goes_on(step):
    session = on(LISTEN, input=b"k")
    do(session, f"goto {step}")
    stood = place(session)
    do(session, "!ADD R1, R0, #0")
    assert place(session) == stood
    do(session, "call TWICE(R1=4)", "continue")
    assert holds(session, "mem[xFE00] == x4000 && PC == SPIN")


def test_a_breakpoint_stops_inside_a_call():
    session = on()
    do(session, "break MINUS", "call MINUS(7, 2)")
    assert [frame.name for frame in session.machine.frames(0, 9)] == ["MINUS", "typed code"]
    assert do(session, "call NEXT(R1=1)").result == 2
    do(session, "continue")
    assert holds(session, "$result == 5 && PC == x3000")


def test_origins_lead_to_the_arguments_and_through_the_kept_r7():
    session = on()
    do(session, "goto 2", "call MINUS(7, 2)")
    assert "<typed-1>:1:12" in do(session, "origin R1").text
    assert "JSR NEXT" in do(session, "origin R7").text


@every_edition
@pytest.mark.parametrize("command", ["call MINUS(7, 2)", "!STI R1, POINTER", "!OUT", "!JSR NEXT"])
def test_effects_tell_what_each_step_reads_and_writes(edition, command):
    session = on(edition=edition)
    do(session, "goto 3", command, "goto 3")
    machine = session.machine
    cells = [*REGISTERS[:9], *map(memory_cell, (0x8000, *range(0xEFF8, 0xF000)))]
    machine.arm(Stops(reads=frozenset(cells)))
    while machine.typed:
        effect, before = machine.effect(), [machine.read(cell).text for cell in cells]
        moves = [flow for flow in effect.flows if flow.kind == "moved" and flow.target != PC]
        moved = {flow.target: machine.read(flow.sources[0]).text for flow in moves}
        machine.run(1)
        changed = {c for c, old in zip(cells, before, strict=True) if machine.read(c).text != old}
        assert changed <= {flow.target for flow in effect.flows}
        assert moved == {cell: machine.read(cell).text for cell in moved}
        assert machine.watched_reads() == {*cells} & {*effect.reads}
    assert machine.steps > 3


def test_the_text_of_a_call_is_not_coloured_as_wrong_assembly():
    session = on()
    do(session, "call MINUS(7, -2, R1=3)")
    kinds = [token.kind for token in Lc3().highlight(session.program.sources[-1].text)]
    assert kinds == ["keyword", "word", "number", "number", "variable", "number"]


def test_the_typed_lines_make_a_program():
    language = Lc3()
    lines = ["AND R0, R0, #0", "ADD R0, R0, #10 ; a new line", "OUT"]
    typed = session_on(language.blank, "t.asm")
    do(typed, *(f"!{line}" for line in lines))
    saved = session_on(language.program_of(lines), "t.asm")
    do(saved, "continue")
    assert saved.machine.host.output() == typed.machine.host.output() == b"\n"
    assert saved.stop.reason == "exit"


def test_the_scratch_pad_runs():
    session = session_on(Lc3.scratch, "t.asm")
    do(session, "continue")
    assert (session.machine.host.output(), warnings(session)) == (b"Hello\n", [])
