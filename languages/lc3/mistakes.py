"""Warnings about the classic mistakes, which the core spots as it runs."""

from ..diagnostics import Diagnostic
from . import architecture as lc3
from .disassembler import disassemble
from .layout import Layout

USE_EDITION_2 = "end it with RTI, or run with --lc3-edition 2, where trap routines end with RET"


def mention(layout: Layout, address: int) -> str:
    """An instruction and where it is, such as `the RET on line 12`."""
    span = layout.own_span(address)
    if span is None:
        return f"the instruction at {layout.describe(address)}"
    mnemonic = disassemble(layout.memory[address], address, layout.names).split()[0]
    file = f" of {span.file}" if len(layout.images) > 1 else ""
    return f"the {mnemonic} on line {span.line}{file}"


def warning(layout: Layout, kind: int, pc: int, first: int, second: int) -> Diagnostic:
    """`first` and `second` are the details that the core gives with that kind of mistake."""
    if kind == lc3.USED_UNSET:
        message, suggestion = _unset(layout, first, second)
    elif kind == lc3.LOST_LINK:
        message = f"RET goes back to just after {mention(layout, first)}, which overwrote R7"
        suggestion = "save R7 before that call, and restore it before RET"
        if not second:
            suggestion = "end the main program with HALT"
    elif kind == lc3.RAN_DATA:
        message = f"the data at {layout.describe(pc)} is being run as an instruction"
        suggestion = "is a HALT, RET or branch missing before it?"
        if first >= 0:
            suggestion = f"{mention(layout, first)} jumped here"
    elif kind == lc3.STORED_OVER_CODE:
        victim = "the operating system's code"
        if layout.own_span(first):
            victim = mention(layout, first)
        message = f"this store to {layout.describe(first)} overwrites {victim}"
        suggestion = "check the address, and the size of any buffer or stack next to it"
    elif kind == lc3.TRAP_RET:
        message = "this trap routine ends with RET, but the third edition's TRAP does not set R7"
        suggestion = USE_EDITION_2
    else:
        message = f"access to {layout.describe(first)} in user mode is outside x3000-xFDFF"
        suggestion = "--lc3-edition 2 allows this; with --lc3-edition 3 it is an exception"
    span = layout.spans.get(pc)
    if span is None:
        message += f" (at x{pc:04X})"
    return Diagnostic(message, span, "warning", suggestion)


def _unset(layout: Layout, register: int, origin: int) -> tuple[str, str]:
    """`register` is -1 for the pointer of an LDI or STI. `origin` is -1 if no cell is to blame."""
    if origin >= 0:
        cell = layout.describe(origin)
        user = "the address" if register < 0 else lc3.REGISTER_NAMES[register]
        suggestion = "store a value there first"
        if origin in layout.spans:
            suggestion += ", or give it one with .FILL"
        return f"{user} comes from {cell}, which was never set", suggestion
    if register == lc3.NZP_BIT:
        return "this branch tests a value that was never set", "set a register just before it"
    name = lc3.REGISTER_NAMES[register]
    suggestion = f"set it first; `AND {name}, {name}, #0` clears it"
    if register == 6:
        suggestion = "if it is the stack pointer, load it first, as in `LD R6, STACK`"
    return f"{name} is used here, but its value was never set", suggestion
