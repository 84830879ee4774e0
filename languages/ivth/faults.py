"""Says why the hot loop refuses the next step."""

from ..contract.diagnostics import Diagnostic, quoted
from ..contract.limits import MAX_CALL_DEPTH, MAX_VALUES
from ..toolkit.integers import is_character
from ..toolkit.stack_faults import overflow, too_many_calls, underflow
from . import mistakes
from . import opcodes as op
from .core import Core
from .words import PRELUDE_OPERANDS

OPERANDS = {
    op.COPY: 2,
    op.ALT: 1,
    op.BRANCH: 1,
    op.NOR: 2,
    op.ADD: 2,
    op.PRINT_CHARACTER: 1,
    op.PRINT_NUMBER: 1,
}


def next_fault(core: Core) -> Diagnostic | None:
    """None if the next step will run."""
    return _mistake(core) or _fault_of_values(core)


def _mistake(core: Core) -> Diagnostic | None:
    code, pc = core.code, core.pc
    meaning = core.meanings[code.symbols[pc]]
    addresses = [pc]
    if meaning == op.DEFINE:
        if pc not in code.bodies:
            return mistakes.stray_mark(code, pc)
        addresses = code.bodies[pc].addresses
    for address in addresses:
        if core.meanings[code.symbols[address]] == op.UNKNOWN:
            typed = [code.bodies[at].name for at in core.meanings if at >= code.prelude.stop]
            return mistakes.unknown_word(code, address, typed)
        if core.meanings[code.symbols[address]] == op.STRAY:
            return mistakes.stray_mark(code, address)
    if meaning == op.TOO_BIG:
        return mistakes.literal_too_big(code, pc)
    if meaning == op.BRANCH:
        if code.targets[pc] == op.MALFORMED:
            return mistakes.bad_offset(code, pc)
        if code.targets[pc] == op.BEFORE_START and core.depth and not core.stack[core.depth - 1]:
            return mistakes.before_start(code, pc)
    return None


def _fault_of_values(core: Core) -> Diagnostic | None:
    code, depth = core.code, core.depth
    meaning = core.meanings[code.symbols[core.pc]]
    top = core.stack[depth - 1] if depth else 0
    place = _place_in_source(core)
    word = code.text(place)
    fix = ""
    if depth < OPERANDS.get(meaning, 0) or (meaning == op.ALT and top >= depth):
        message = _underflow(core, place, meaning, top)
    elif meaning == op.ALT and top < 0:
        message = f"{quoted(word)} cannot reach value number {top}: the top is number 1"
    elif meaning == op.PRINT_CHARACTER and not is_character(top):
        message = f"`.c` cannot print {top}, which is not the code of a character"
        fix = "`.n` prints a number"
    elif (meaning == op.PUSH and depth >= MAX_VALUES) or (
        meaning == op.COPY and depth - 2 + top > MAX_VALUES
    ):
        message = overflow(word)
    elif meaning >= 0 and core.call_depth >= MAX_CALL_DEPTH:
        message = too_many_calls(word)
        fix = "check that the recursion has a way to end"
    else:
        return None
    notes = ()
    if place != core.pc and meaning in (op.COPY, op.ALT) and depth:
        notes = (f"{quoted(word)} has itself pushed the {top} that is on top",)
    return Diagnostic(message, code.span(place), suggestion=fix, notes=notes)


def _place_in_source(core: Core) -> int:
    """The next step, or if that is in the prelude, the user's word that led there."""
    address, level = core.pc, core.call_depth
    while address in core.code.prelude:
        level -= 1
        address = core.calls[level]
    return address


def _underflow(core: Core, place: int, meaning: int, top: int) -> str:
    word = core.code.text(place)
    if place != core.pc and word in PRELUDE_OPERANDS:
        # The prelude word has pushed a count of its own, which the user never saw.
        needed, held = PRELUDE_OPERANDS[word], max(core.depth - 1, 0)
        if held < needed:
            return underflow(word, needed, held)
    if meaning == op.ALT and core.depth:
        return underflow(f"{top} alt", top, core.depth - 1)
    return underflow(core.code.text(core.pc), OPERANDS[meaning], core.depth)
