"""Warnings about the classic mistakes, which the core spots as it runs."""

from collections.abc import Iterator

from ..contract.diagnostics import Diagnostic
from ..phrases import counted
from . import architecture as lc3
from . import remedies
from .disassembler import mnemonic
from .layout import Layout

USE_EDITION_2 = "end it with RTI, or run with --lc3-edition 2, where trap routines end with RET"
ONLY_DATA = "this file holds only data; name the program that uses it too"
_ACCESS_BY_EDITION = "--lc3-edition 2 allows this; with --lc3-edition 3 it is an exception"


def mention(layout: Layout, address: int) -> str:
    """An instruction and where it is, such as `the RET on line 12`."""
    span = layout.own_span(address)
    if span is None:
        return f"the instruction at {layout.describe(address)}"
    what = "data" if layout.flags[address] & lc3.DATA else mnemonic(layout.memory[address])
    if address == lc3.TYPED:
        return f"the typed {what}"
    file = f" of {span.file}" if len(layout.images) > 1 else ""
    return f"the {what} on line {span.line}{file}"


def is_return(layout: Layout, jump: int, target: int) -> bool:
    """Whether the instruction at `jump` only came back to `target`, which is no fault of its."""
    word = layout.memory[jump]
    if word == lc3.RTI:
        return target - 1 in layout.spans
    return word == lc3.RET and lc3.is_call(layout.memory[target - 1])


def has_only_data(layout: Layout) -> bool:
    return all(kind in ("data", "reserved") for one in layout.segments for kind in one.kinds)


def warning(layout: Layout, kind: int, pc: int, first: int, second: int) -> Diagnostic:
    """`first` and `second` are the details that the core gives with that kind of mistake."""
    if kind == lc3.USED_UNSET:
        message, suggestion = _unset(layout, pc, first, second)
    elif kind == lc3.LOST_LINK:
        message, suggestion = _lost_link(layout, first, second)
    elif kind == lc3.RAN_DATA:
        message = f"the data at {layout.describe(pc)} is being run as an instruction"
        suggestion = _way_into_data(layout, pc, first)
    elif kind == lc3.STORED_OVER_CODE:
        victim = "the operating system's code"
        if layout.own_span(first):
            victim = mention(layout, first)
        message = f"this store to {layout.describe(first)} overwrites {victim}"
        suggestion = "check the address, and the size of any buffer or stack next to it"
    elif kind == lc3.TRAP_RET:
        message = "this trap routine ends with RET, but the third edition's TRAP does not set R7"
        suggestion = USE_EDITION_2
    elif kind == lc3.NOT_A_STRING:
        message, suggestion = _not_a_string(layout, pc, first, second)
    elif kind == lc3.NOT_A_CHARACTER:
        message = f"OUT prints one character, but R0 holds the address {layout.describe(first)}"
        suggestion = (
            f"PUTS prints the string there; `LD R0, {layout.name(first)}` loads one character"
        )
    else:
        message = f"access to {layout.describe(first)} in user mode is outside x3000-xFDFF"
        suggestion = remedies.for_access(layout, pc, first) or _ACCESS_BY_EDITION
    span = layout.own_span(pc)
    if span is None:
        message += f" (at x{pc:04X})"
    return Diagnostic(message, span, "warning", suggestion)


def wrong_return(
    name: str, r5: int, r6: int, right_r5: int, right_r6: int
) -> Iterator[tuple[str, str]]:
    """A message and a fix for each of R6 and R5 that the stack convention wants otherwise."""
    if excess := lc3.signed(r6 - right_r6):
        how = f"too {'high' if excess > 0 else 'low'} by {counted(abs(excess), 'word')}"
        fix = "pop all that the subroutine pushes, apart from its result"
        if excess > 0:
            fix = "leave the result and the arguments on the stack, for the caller to pop"
        yield f"{name} returned with R6 {how}: x{r6:04X}, not x{right_r6:04X}", fix
    if r5 != right_r5:
        how = counted(abs(lc3.signed(r5 - right_r5)), "word")
        yield (
            f"{name} returned with R5 wrong by {how}: x{r5:04X}, not the caller's x{right_r5:04X}",
            "push R5 before changing it, and pop it before RET",
        )


def _unset(layout: Layout, pc: int, register: int, origin: int) -> tuple[str, str]:
    """`register` is -1 for the pointer of an LDI or STI. `origin` is -1 if no cell is to blame."""
    if layout.memory[pc] in (0xF000 | lc3.PUTS, 0xF000 | lc3.PUTSP):
        message = "R0 must hold the address of a string, but its value was never set"
        return message, remedies.for_string(layout, pc)
    if origin >= 0:
        cell = layout.describe(origin)
        user = "the address" if register < 0 else lc3.REGISTER_NAMES[register]
        other_way = "give it one with .FILL" if origin in layout.spans else "load a file that does"
        return (
            f"{user} comes from {cell}, which was never set",
            f"store a value there first, or {other_way}",
        )
    message = f"{lc3.REGISTER_NAMES[register]} is used here, but its value was never set"
    if register == lc3.NZP_BIT:
        message = "this branch tests a value that was never set"
    return message, remedies.for_unset(layout, pc, register)


def _lost_link(layout: Layout, call: int, depth: int) -> tuple[str, str]:
    back = f"goes back to just after {mention(layout, call)}"
    if not depth:
        return (
            f"no call is waiting for this RET, so it {back}",
            "end the main program with HALT, before its subroutines",
        )
    return (
        f"RET {back}, which overwrote R7",
        "save R7 before that call, and restore it before RET",
    )


def _way_into_data(layout: Layout, pc: int, jump: int) -> str:
    """`jump` is -1 if the program just ran on."""
    if has_only_data(layout):
        return ONLY_DATA
    if jump >= 0 and not is_return(layout, jump, pc):
        way = f"{mention(layout, jump)} jumped here"
        return "; ".join(filter(None, [way, remedies.for_pointer(layout, jump)]))
    if pc == layout.start:
        return "a program starts at its first word, so put the data after the HALT"
    return "is a HALT, RET or branch missing before it?"


def _not_a_string(layout: Layout, pc: int, address: int, repeated: int) -> tuple[str, str]:
    message = f"R0 must hold the address of a string, but there is none at x{address:04X}"
    if repeated:
        message = f"R0 still holds {layout.describe(address)}, so that string is printed again"
    return message, remedies.for_string(layout, pc, address)
