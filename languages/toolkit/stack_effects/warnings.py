"""What a walk shows to be surely wrong."""

from collections.abc import Iterator

from ...contract.diagnostics import Diagnostic, quoted
from ...phrases import counted
from ..stack_faults import underflow, wrong_type
from .comments import Promise, promise_in
from .spelling import spelled
from .stack import Stack
from .steps import RETURN, Branch, Effect, Repeat, StackCode, Word
from .walk import Walk

_LOOP_WAYS = "this loop runs", "this loop runs no times"
_REPEAT_WAYS = "this loop goes round again", "this loop ends"


def faults(code: StackCode, walk: Walk) -> Iterator[Diagnostic | None]:
    for address, stacks in walk.stacks.items():
        if address != RETURN:
            yield _fault(code, walk, address, list(stacks.values()))


def _fault(code: StackCode, walk: Walk, address: int, stacks: list[Stack]) -> Diagnostic | None:
    starving = [one for one in stacks if walk.starves(address, one)]
    misfits = [one.misfit(walk.operands(address, one)) for one in stacks]
    if starving:
        text, span = code.token(address)
        fullest = max(starving, key=lambda one: len(one.values))
        message = underflow(text, len(walk.operands(address, fullest)), len(fullest.values))
        if len(starving) == len(stacks):
            return Diagnostic(message, span, "warning")
        if None not in walk.stacks[address] and not walk.is_doubtful:
            return _uneven(code, walk, address, fullest, message.partition(": ")[2])
    elif all(misfits) and (misfit := misfits[0]):
        (text, span), (depth, wanted, found) = code.token(address), misfit
        return Diagnostic(wrong_type(text, wanted.phrase, depth, found.phrase), span, "warning")
    return None


def _uneven(
    code: StackCode, walk: Walk, address: int, stack: Stack, lack: str
) -> Diagnostic | None:
    """Other paths come here with enough values."""
    span = code.token(address)[1]
    if (drift := walk.drift_around(address)) and drift.by < 0:
        each = f"each turn takes {counted(-drift.by, 'value')} more than it leaves"
        advice = f"on a later turn, {lack}"
        return Diagnostic(f"this loop runs out of values: {each}", span, "warning", advice)
    if not stack.choice:
        return None
    action = walk.steps[stack.choice.address].action
    ways = _REPEAT_WAYS if isinstance(action, Repeat) else _LOOP_WAYS
    way = (action.ways if isinstance(action, Branch) else ways)[not stack.choice.went_on]
    choice = code.token(stack.choice.address)[1]
    where = "" if choice.line == span.line else f"on line {span.line} "
    message = f"the two ways from here leave different heights: if {way}, {where}{lack}"
    return Diagnostic(message, choice, "warning", "make both leave the same number of values")


def broken_promise(code: StackCode, word: Word, walk: Walk) -> Diagnostic | None:
    """Whether the body contradicts the word's effect comment."""
    promise = promise_in(word.comment)
    if not promise or word.start == RETURN:  # An empty word only makes its name known.
        return None
    effects = walk.returns
    if walk.is_doubtful and (len(effects) > 1 or None in walk.stacks.get(RETURN, {})):
        return _drifting(code, walk, promise)
    wrong = [one for one in effects if not _keeps(one, promise)]
    if not wrong:
        return None
    some = "on one path " if len(wrong) < len(effects) else ""
    message = f"the comment says `{promise}`, but {some}{quoted(word.name)} does `{spelled(wrong)}`"
    advice = "make all its branches leave the same number of values" if some else ""
    return Diagnostic(message, word.span, "warning", advice or "mend the word, or its comment")


def _keeps(effect: Effect, promise: Promise) -> bool:
    takes_no_more = len(effect.takes) - effect.slack <= len(promise.inputs)
    return takes_no_more and 0 <= promise.change - effect.change <= effect.slack


def _drifting(code: StackCode, walk: Walk, promise: Promise) -> Diagnostic | None:
    """The word's one uneven loop takes it further from its promise with each turn."""
    effects = walk.returns
    if len(walk.drifts) != 1 or walk.met_unknown or not promise.is_of_single_values:
        return None
    ((address, by),) = walk.drifts.values()
    if not effects or any((one.change - promise.change) * by < 0 for one in effects):
        return None
    if by < 0 and any(one.slack for one in effects):
        return None
    more = f"takes {counted(-by, 'value')} more than it leaves"
    if by > 0:
        more = f"leaves {counted(by, 'value')} more than it takes"
    message = f"each turn of this loop {more}, but the comment says `{promise}`"
    advice = "check where the loop starts, and what its body leaves"
    return Diagnostic(message, code.token(address)[1], "warning", advice)
