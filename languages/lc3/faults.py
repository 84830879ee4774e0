"""Puts into words why the core refused a step."""

from collections.abc import Iterator

from ..diagnostics import Diagnostic
from . import architecture as lc3
from .core import Core
from .layout import Layout
from .mistakes import USE_EDITION_2, mention


def fault(core: Core, layout: Layout, outcome: int) -> Diagnostic:
    if outcome == lc3.STARVED:
        message = f"the input has run out: KBSR was read {lc3.MOST_EMPTY_POLLS:,} times with no key"
        suggestion = "give the program more input, or make it stop at the end of its input"
    elif outcome == lc3.NOT_CODE:
        message, suggestion = _not_code(core, layout)
    else:
        message, suggestion = _no_routine(core, layout)
    notes = list(_way_here(core, layout))
    if core.trap_ret >= 0:
        notes.append(f"{mention(layout, core.trap_ret)} ended a trap routine")
        suggestion = USE_EDITION_2
    span = next(filter(None, map(layout.own_span, _places(core))), None)
    return Diagnostic(message, span, "error", suggestion, tuple(notes))


def _places(core: Core) -> Iterator[int]:
    """The addresses that a fault could be placed at, best first."""
    yield core.pc
    if not core.flags[core.pc] & lc3.BUNDLED:
        if core.jump_to != core.pc:
            yield core.pc - 1
        yield core.jump_from
    for level in range(core.depth, 0, -1):
        yield core.frames[level * lc3.FRAME_SIZE + lc3.SITE]


def _way_here(core: Core, layout: Layout) -> Iterator[str]:
    if core.pc not in layout.spans and core.jump_from >= 0:
        jump = mention(layout, core.jump_from)
        if core.jump_to == core.pc:
            yield f"control got here by {jump}"
        else:
            yield f"the last jump was {jump}, to {layout.describe(core.jump_to)}"


def _not_code(core: Core, layout: Layout) -> tuple[str, str]:
    where = f"x{core.pc:04X}, where nothing was loaded or stored"
    if core.pc < lc3.SYSTEM_CODE:
        where = f"x{core.pc:04X}, which is in the vector tables"
    elif core.pc >= lc3.DEVICES:
        where = f"x{core.pc:04X}, which is among the devices"
    if core.jump_to != core.pc:
        return f"the program ran on to {where}", "is a HALT missing?"
    if core.memory[core.jump_from] == lc3.RET:
        return f"RET went to {where}", "was R7 overwritten, or was this code reached without a JSR?"
    return f"the program jumped to {where}", "check the address that it jumps to"


def _no_routine(core: Core, layout: Layout) -> tuple[str, str]:
    vector, word = core.refused_vector, core.memory[core.pc]
    install = f"store the address of a routine at x{vector:04X}"
    if vector == lc3.KEYBOARD_VECTOR:
        return "a key interrupted the program, but the keyboard has no routine", f"first {install}"
    if vector == lc3.ACCESS_VECTOR:
        address = layout.describe(core.refused_address)
        return (
            f"access violation: {address} is outside x3000-xFDFF, and this is user mode",
            "check the address; without --lc3-edition 3 this is only a warning",
        )
    if layout.flags[core.pc] & lc3.DATA:
        suggestion = "this is data: is a HALT, RET or branch missing before it?"
    elif vector == lc3.PRIVILEGE_VECTOR:
        suggestion = "subroutines end with RET, and so do trap routines in the second edition"
    elif vector == lc3.ILLEGAL_VECTOR:
        suggestion = "was this word overwritten?" if word != layout.memory[core.pc] else ""
    else:
        suggestion = f"the built-in traps are x20 to x25; for one of your own, {install}"
    if vector == lc3.PRIVILEGE_VECTOR:
        return "privilege violation: RTI in user mode", suggestion
    if vector == lc3.ILLEGAL_VECTOR:
        cause = "opcode 1101 is reserved" if word >> 12 == 13 else "its fixed bits are wrong"
        return f"illegal instruction x{word:04X} at x{core.pc:04X}: {cause}", suggestion
    return f"TRAP x{vector:02X} has no routine", suggestion
