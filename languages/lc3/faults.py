"""Puts into words why the core refused a step."""

from collections.abc import Iterator
from itertools import chain

from ..contract.diagnostics import Diagnostic
from ..contract.source import Span
from . import architecture as lc3
from . import remedies
from .core import Core
from .layout import Layout
from .mistakes import ONLY_DATA, USE_EDITION_2, has_only_data, is_return, mention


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
    return Diagnostic(message, _place(core, layout), "error", suggestion, tuple(notes))


def _place(core: Core, layout: Layout) -> Span | None:
    """In the user's own code, or failing all else at its first `.ORIG`."""
    spans = map(layout.own_span, _places(core, layout))
    origins = (segment.span for segment in layout.segments)
    return next(filter(None, chain(spans, origins)), None)


def _places(core: Core, layout: Layout) -> Iterator[int]:
    """The addresses that a fault could be placed at, best first."""
    yield core.pc
    if not core.flags[core.pc] & lc3.BUNDLED:
        if _ran_on(core, layout):
            yield core.pc - 1
        yield core.jump_from
    for level in range(core.depth, 0, -1):
        yield core.frames[level * lc3.FRAME_SIZE + lc3.SITE]
    yield core.own_jump


def _ran_on(core: Core, layout: Layout) -> bool:
    """Whether the PC came from the word before it, if perhaps by way of a call."""
    return core.jump_to != core.pc or is_return(layout, core.jump_from, core.pc)


def _way_here(core: Core, layout: Layout) -> Iterator[str]:
    jump, target = core.jump_from, core.jump_to
    if core.pc in layout.spans or jump < 0 or is_return(layout, jump, target):
        return
    if core.flags[jump] & lc3.BUNDLED:
        yield "the return address of a built-in trap routine was overwritten"
    elif target == core.pc:
        yield f"control got here by {mention(layout, jump)}"
    elif not layout.flags[target] & lc3.CODE:
        yield f"the last jump was {mention(layout, jump)}, to {layout.describe(target)}"


def _not_code(core: Core, layout: Layout) -> tuple[str, str]:
    where = f"x{core.pc:04X}, where nothing was loaded or stored"
    if core.pc < lc3.SYSTEM_CODE:
        where = f"x{core.pc:04X}, which is in the vector tables"
    elif core.pc >= lc3.DEVICES:
        where = f"x{core.pc:04X}, which is among the devices"
    if core.pc == layout.start and not core.steps:
        return f"the program starts at {where}", _no_start(layout)
    if _ran_on(core, layout):
        suggestion = ONLY_DATA if has_only_data(layout) else "is a HALT missing?"
        return f"the program ran on to {where}", suggestion
    jump = core.memory[core.jump_from]
    if jump == lc3.RET:
        return f"RET went to {where}", "was R7 overwritten, or was this code reached without a JSR?"
    if jump == lc3.RTI:
        return f"RTI went to {where}", "RTI pops the PC: pop all that the routine pushed before it"
    suggestion = "check the address that it jumps to"
    if jump >> 12 == 15:
        suggestion = f"the routine's address comes from x{jump & 0xFF:04X}; check what is put there"
    elif lc3.jumps_by_register(jump):
        suggestion = remedies.for_address(layout, core.jump_from, jump >> 6 & 7) or suggestion
    return f"the program jumped to {where}", suggestion


def _no_start(layout: Layout) -> str:
    segments = [one for one in layout.segments if one.words]
    if not segments:
        return "write its instructions between `.ORIG x3000` and `.END`"
    if segments[0].origin >= lc3.SYSTEM_CODE:
        return "the first `.ORIG` has no instructions after it"
    return f"x{segments[0].origin:04X} is in the vector tables; begin a program with `.ORIG x3000`"


def _no_routine(core: Core, layout: Layout) -> tuple[str, str]:
    vector, word = core.refused_vector, core.memory[core.pc]
    install = f"store the address of a routine at x{vector:04X}"
    if vector == lc3.KEYBOARD_VECTOR:
        return "a key interrupted the program, but the keyboard has no routine", f"first {install}"
    if vector == lc3.ACCESS_VECTOR:
        address = layout.describe(core.refused_address)
        return (
            f"access violation: {address} is outside x3000-xFDFF, and this is user mode",
            remedies.for_access(layout, core.pc, core.refused_address)
            or "check the address; without --lc3-edition 3 this is only a warning",
        )
    if has_only_data(layout):
        suggestion = ONLY_DATA
    elif layout.flags[core.pc] & lc3.DATA:
        suggestion = "this is data: is a HALT, RET or branch missing before it?"
    elif vector == lc3.PRIVILEGE_VECTOR:
        suggestion = "subroutines end with RET, and so do trap routines in the second edition"
    elif vector == lc3.ILLEGAL_VECTOR:
        suggestion = "was this word overwritten?" if word != layout.memory[core.pc] else ""
    elif layout.memory[vector]:
        suggestion = (
            f"a store overwrote its address at x{vector:04X}; `watch x{vector:02X}` finds it"
        )
    elif 20 <= vector <= 25:
        suggestion = f"{vector} is decimal; hex starts with x, as in `TRAP x{vector}`"
    else:
        suggestion = f"the built-in traps are x20 to x25; for one of your own, {install}"
    if vector == lc3.PRIVILEGE_VECTOR:
        return "privilege violation: RTI in user mode", suggestion
    if vector == lc3.ILLEGAL_VECTOR:
        cause = "opcode 1101 is reserved" if word >> 12 == 13 else "its fixed bits are wrong"
        return f"illegal instruction x{word:04X} at x{core.pc:04X}: {cause}", suggestion
    return f"TRAP x{vector:02X} has no routine", suggestion
