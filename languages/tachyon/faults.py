"""Says why the hot loop refuses the next step."""

from collections.abc import Iterable

from ..contract.diagnostics import Diagnostic, quoted, suggest
from ..contract.limits import MAX_CALL_DEPTH, MAX_VALUES
from ..toolkit.stack_faults import overflow, too_many_calls, underflow, wrong_type
from . import opcodes as op
from .core import Core
from .forth import FORTH
from .lexer import is_integer
from .values import bound_value, stack_value
from .words import BUILT_INS, TAKES, TYPE_PHRASES

_ENDLESS = "check that the recursion has a way to end"


def next_fault(core: Core) -> Diagnostic | None:
    """None if the next step will run."""
    opcode, word = core.next_opcode(), core.code.text(core.pc)
    found = _operands(core, opcode, word) or _meaning(core, opcode) or _limit(core, opcode, word)
    return Diagnostic(found[0], core.code.span(core.pc), suggestion=found[1]) if found else None


def advice_on_unbound(name: str, bound: Iterable[str]) -> str:
    if name[0] == "-" and is_integer(name[1:]):
        return f"there are no negative literals; write {quoted(f'0 {name[1:]} -')}"
    return FORTH.on(name) or suggest(name, [*bound, *BUILT_INS])


def _operands(core: Core, opcode: int, word: str) -> tuple[str, str] | None:
    takes = TAKES.get(opcode, ())
    if core.depth < len(takes):
        fix = "its test must leave a boolean" if opcode == op.DECIDE else ""
        return underflow(word, len(takes), core.depth), fix
    for index, wanted in enumerate(reversed(takes)):
        slot = core.depth - 1 - index
        if wanted is not None and core.tags[slot] != wanted:
            found = f"{TYPE_PHRASES[core.tags[slot]]}, {quoted(stack_value(core, slot).text)}"
            if opcode == op.DECIDE:
                return f"{quoted(word)} wants a boolean from its test, but found {found}", ""
            fix = "the name comes first: `'x 1 #`" if opcode == op.BIND else ""
            return wrong_type(word, TYPE_PHRASES[wanted], index, found), fix
    return None


def _meaning(core: Core, opcode: int) -> tuple[str, str] | None:
    if opcode in (op.DIVIDE, op.MODULO) and core.numbers[core.depth - 1] == 0:
        return "division by zero", ""
    if opcode == op.END and core.page_count == 1:
        return "`end` cannot discard the last page", "each `end` needs a `begin` before it"
    if opcode not in (op.CALL, op.FETCH):
        return None
    symbol = core.code.operands[core.pc] if opcode == op.CALL else core.numbers[core.depth - 1]
    name, binding = core.names[symbol], core.visible[symbol]
    if binding < 0:
        bound = (core.names[other] for other, at in enumerate(core.visible) if at >= 0)
        if name in BUILT_INS:
            return f"{quoted(name)} is not bound: it is built in, and has no value to fetch", ""
        return f"{quoted(name)} is not bound in any page", advice_on_unbound(name, bound)
    if opcode == op.CALL and core.bound_tags[binding] != op.LIST:
        found = (
            f"{TYPE_PHRASES[core.bound_tags[binding]]}, {quoted(bound_value(core, binding).text)}"
        )
        fetch = quoted(f"'{name} $")
        return f"only a list can run, but {quoted(name)} is {found}", f"{fetch} fetches its value"
    return None


def _limit(core: Core, opcode: int, word: str) -> tuple[str, str] | None:
    if (opcode <= op.OPEN_LIST or opcode in (op.DUP, op.OVER)) and core.depth >= MAX_VALUES:
        return overflow(word), ""
    if opcode == op.CALL and core.call_depth >= MAX_CALL_DEPTH:
        return too_many_calls(word), _ENDLESS
    passes = f"{quoted(word)} would pass the limit of"
    if opcode in (op.CALL, op.BRANCH, op.WHILE) and core.running >= op.MAX_RUNNING_LISTS:
        return f"{passes} {op.MAX_RUNNING_LISTS:,} lists running inside each other", _ENDLESS
    if opcode == op.BEGIN and core.page_count >= op.MAX_PAGES:
        return f"{passes} {op.MAX_PAGES:,} pages", "check that each `begin` has its `end`"
    if opcode == op.BIND and core.binding_count >= MAX_VALUES:
        is_new = core.visible[core.numbers[core.depth - 2]] < core.pages[core.page_count - 1]
        return (f"{passes} {MAX_VALUES:,} bindings", "") if is_new else None
    return None
