"""The limits that a step of the rewrite engine can pass, in words."""

from ..contract.diagnostics import Diagnostic, quoted
from ..contract.limits import MAX_CALL_DEPTH, MAX_VALUES
from ..toolkit.stack_faults import overflow, too_many_calls
from .core import Core
from .syntax import CAT, DEFINED, END, IDM, QTE, UQT
from .terms import KEPT_CALLS
from .words import OPERANDS


def next_fault(core: Core) -> Diagnostic | None:
    """Placed at the nearest term of the user's own."""
    message = _message(core)
    if not message:
        return None
    syntax = core.terms.syntax
    callers = (core.callers[level] for level in range(core.call_depth, 0, -1))
    own = core.pc
    if not syntax.is_own(own):
        own = next(term for term in callers if syntax.is_own(term))
    return Diagnostic(message, syntax.spans[own])


def _message(core: Core) -> str:
    pc, full = core.pc, core.depth >= MAX_VALUES
    if pc >= core.first_cell:
        return overflow("[") if full else ""
    kind, word = core.terms.kinds[pc], core.terms.syntax.texts[pc]
    needed = OPERANDS.get(kind, 0)
    slots = range(max(core.depth - needed, 0), core.depth)
    lengths = [core.lengths[core.stack[slot]] for slot in slots]
    reduces = len(lengths) == needed > 0 and min(lengths) >= 0
    if kind == DEFINED or (reduces and kind == UQT):
        is_last = core.terms.following[pc] == END and core.height == core.bases[core.call_depth]
        if is_last and core.call_depth >= KEPT_CALLS:
            return ""
        if core.height >= MAX_VALUES:
            return f"{quoted(word)} would leave more than {MAX_VALUES:,} terms waiting to run"
        return too_many_calls(word) if core.call_depth >= MAX_CALL_DEPTH else ""
    if not reduces or kind == IDM:
        return overflow(word) if full else ""
    if kind == CAT and sum(lengths) > MAX_VALUES:
        return f"{quoted(word)} would pass the limit of {MAX_VALUES:,} terms in a quotation"
    takes_cell = kind == QTE or (kind == CAT and min(lengths) > 0)
    if takes_cell and core.free == END and core.cells_end - core.first_cell >= MAX_VALUES:
        return f"{quoted(word)} would pass the limit of {MAX_VALUES:,} quotations in use"
    return ""
