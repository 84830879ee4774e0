"""What the next step will do, with the values at hand."""

from ..contract.views import Cell, Effect, Flow
from ..phrases import counted
from ..toolkit.flows import moves, stack_cells
from ..toolkit.integers import character_literal, wrapped
from . import opcodes as op
from .core import Core
from .faults import OPERANDS, next_fault
from .words import WORDS


def next_effect(core: Core) -> Effect:
    code, pc = core.code, core.pc
    word, meaning = code.text(pc), core.meanings[code.symbols[pc]]
    if fault := next_fault(core):
        return Effect(f"will fault: {fault.message}")
    if meaning >= 0:
        return _call(core, meaning)
    if meaning == op.PUSH:
        pushed = Flow(Cell("stack", core.depth), "literal")
        return Effect(f"{word} ( -- n ) pushes {code.operands[pc]}", (pushed,))
    if meaning == op.DEFINE:
        body = code.bodies[pc]
        verb = "defines" if core.meanings[code.operands[pc]] == op.UNKNOWN else "redefines"
        return Effect(f": {verb} {body.name} as {code.body_text(body) or 'nothing'}")
    effect = _built_in(core, meaning)
    return effect._replace(summary=f"{word} {WORDS[word].signature} {effect.summary}")


def _call(core: Core, colon: int) -> Effect:
    code = core.code
    body = code.bodies[colon]
    is_documented = colon in code.prelude and body.name in WORDS
    signature = f" {WORDS[body.name].signature}" if is_documented else ""
    if not body.addresses:
        return Effect(f"{body.name} does nothing: its definition is empty")
    summary = f"{body.name}{signature} runs {code.body_text(body)}"
    return Effect(summary, destination=code.span(body.addresses[0]))


def _built_in(core: Core, meaning: int) -> Effect:
    depth = core.depth
    if meaning == op.PRINT_STACK:
        return Effect(f"prints {counted(depth, 'value')}", reads=stack_cells(range(depth)))
    reads = stack_cells(range(depth - OPERANDS[meaning], depth))
    top = core.stack[depth - 1]
    if meaning == op.PRINT_NUMBER:
        return Effect(f"prints {top}", reads=reads)
    if meaning == op.PRINT_CHARACTER:
        return Effect(f"prints {character_literal(top) or f'U+{top:04X}'}", reads=reads)
    if meaning == op.BRANCH:
        return _branch(core, top)._replace(reads=reads)
    if meaning == op.ALT:
        return _alt(core, top)
    under = core.stack[depth - 2]
    if meaning == op.COPY:
        summary = f"leaves {under} {counted(top, 'time')}" if top > 0 else f"drops {under}"
        return Effect(summary, moves(range(depth - 1, depth - 2 + top), lambda _: depth - 2), reads)
    result = wrapped(under + top) if meaning == op.ADD else ~(under | top)
    summary = f"{under} {core.code.text(core.pc)} {top} → {result}"
    return Effect(summary, (Flow(reads[0], "computed", reads),), reads)


def _branch(core: Core, flag: int) -> Effect:
    code, pc = core.code, core.pc
    if flag:
        return Effect(f"{flag} is not 0: no jump → {code.landing(pc, code.operands[pc])[0]}")
    where, span = code.landing(pc, code.targets[pc])
    return Effect(f"0: jumps → {where}", destination=span)


def _alt(core: Core, count: int) -> Effect:
    end = core.depth - 1
    if count < 2:
        return Effect(f"{count}: moves nothing", reads=(Cell("stack", end),))
    first = end - count
    return Effect(
        f"moves {core.stack[first]} to the top, past {counted(count - 1, 'value')}",
        moves(range(first, end), lambda slot: slot + 1 if slot + 1 < end else first),
        stack_cells(range(first, end + 1)),
    )
