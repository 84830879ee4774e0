"""Which definition a name stands for, where that is the same whenever it runs."""

from . import opcodes as op
from .code import Code


def settled_meanings(code: Code, runnable: list[int]) -> dict[int, int]:
    """For each symbol that the user defines, the address of that `:`, or else UNKNOWN.

    It is the last one, if the name cannot run before it, and no jump leads back to an earlier one.
    """
    colons: dict[int, list[int]] = {}
    for colon in filter(code.bodies.__contains__, runnable):
        colons.setdefault(code.operands[colon], []).append(colon)
    used_first = _used_before_defined(code)
    jumps = (at for at in runnable if code.text(at) == "0br" and at in code.top_level(at))
    landing = min((code.targets[at] for at in jumps if code.targets[at] >= 0), default=None)
    meanings: dict[int, int] = {}
    for symbol, (*earlier, last) in colons.items():
        has_one_meaning = not earlier and code.meanings[symbol] == op.UNKNOWN
        is_undone = earlier and landing is not None and landing <= last
        is_settled = not used_first.get(last, not has_one_meaning) and not is_undone
        meanings[symbol] = last if is_settled else op.UNKNOWN
    return meanings


def _used_before_defined(code: Code) -> dict[int, bool]:
    """For each `:` before the first jump at top level, whether its name may have run by then."""
    words: dict[int, list[int]] = {}
    for colon, body in code.bodies.items():
        words.setdefault(code.operands[colon], []).extend(code.symbols[at] for at in body.addresses)
    used: set[int] = set()
    answers: dict[int, bool] = {}
    address = code.start
    while address >= 0 and code.text(address) != "0br":
        if address in code.bodies:
            answers[address] = code.operands[address] in used
        pending = [code.symbols[address]]
        while pending:
            if (symbol := pending.pop()) not in used:
                used.add(symbol)
                pending += words.get(symbol, ())
        address = code.successors[address]
    return answers
