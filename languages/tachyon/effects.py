"""What the next step will do, with the values at hand.

A variable's cell is its visible binding. Shadowing moves the old value to an internal cell and
`end` moves it back, so that a value can be traced to the `#` that bound it.
"""

from collections.abc import Sequence

from ..contract.source import Span
from ..contract.views import Cell, Effect, Flow
from ..phrases import counted
from ..toolkit.flows import moves, stack_cells
from . import opcodes as op
from .core import Core, calculate
from .faults import next_fault
from .values import BOOLEANS, bound_value, item_value, page_bindings, stack_value
from .words import BUILT_INS, TAKES

_ARITHMETIC = (op.ADD, op.SUBTRACT, op.MULTIPLY, op.DIVIDE, op.MODULO)


def hidden_cell(core: Core, binding: int) -> Cell:
    return Cell("internal", f"{binding} {core.names[core.bound_symbols[binding]]}")


def next_effect(core: Core) -> Effect:
    if fault := next_fault(core):
        return Effect(f"will fault: {fault.message}")
    code, opcode, word = core.code, core.next_opcode(), core.code.text(core.pc)
    if opcode <= op.LIST:
        pushed = Flow(Cell("stack", core.depth), "literal")
        return Effect(f"pushes {item_value(core, core.pc).text}", (pushed,))
    if opcode <= op.SEAL:
        return _escape(core, opcode, word)
    if opcode == op.CALL:
        binding = core.visible[code.operands[core.pc]]
        summary = f"{word} runs {bound_value(core, binding).text}"
        start = _place(core, code.firsts[core.bound_numbers[binding]])
        return Effect(summary, (), (Cell("variable", word),), start)
    operands = stack_cells(range(core.depth - len(TAKES[opcode]), core.depth))
    effect = _built_in(core, opcode, word, operands)
    signature = "( bool -- )" if opcode == op.DECIDE else BUILT_INS[word].signature
    summary = f"{word} {signature} {effect.summary}"
    return effect._replace(summary=summary, reads=effect.reads or operands)


def _place(core: Core, address: int) -> Span | None:
    return None if address == op.RETURN else core.code.span(address)


def _escape(core: Core, opcode: int, word: str) -> Effect:
    top, under = Cell("stack", core.depth - 1), Cell("stack", core.depth - 2)
    if opcode == op.OPEN_LIST:
        opened = Flow(Cell("stack", core.depth), "literal")
        return Effect("[ opens a list: tokens are stored, not run", (opened,))
    if opcode == op.APPEND:
        return Effect(f"appends {word} to the open list", (Flow(top, "literal"),))
    if core.depth > 1 and core.tags[core.depth - 2] == op.OPEN_LIST:
        return Effect("] seals the list and moves it into the one below", (Flow(under, "literal"),))
    return Effect("] seals the list and leaves escape mode", (Flow(top, "literal"),))


def _built_in(core: Core, opcode: int, word: str, cells: Sequence[Cell]) -> Effect:
    depth = core.depth
    slots = range(depth - len(cells), depth)
    texts = [stack_value(core, slot).text for slot in slots]
    numbers = [core.numbers[slot] for slot in slots]
    match opcode:
        case op.DROP:
            return Effect(f"drops {texts[0]}")
        case op.DUP | op.OVER:
            return Effect(f"copies {texts[0]}", moves(range(depth, depth + 1), lambda _: slots[0]))
        case op.SWAP | op.ROT3:
            turn = moves(slots, lambda slot: slot + 1 if slot + 1 < depth else slots[0])
            return Effect(f"moves {texts[0]} to the top", turn)
        case op.BRANCH:
            taken = 1 if numbers[0] else 2
            start = _place(core, core.code.firsts[numbers[taken]])
            return Effect(f"{texts[0]}: runs {texts[taken]}", destination=start)
        case op.WHILE:
            start = _place(core, core.code.firsts[numbers[0]])
            return Effect(f"runs the test {texts[0]}", destination=start)
        case op.DECIDE if numbers[0]:
            start = _place(core, core.loops[core.loop_size - 1])
            return Effect("TRUE: runs the body", destination=start)
        case op.DECIDE:
            return Effect("FALSE: leaves the loop")
        case op.BIND:
            return _bind(core, numbers[0], cells[1], texts[1])
        case op.FETCH:
            variable = Cell("variable", core.names[numbers[0]])
            summary = f"{variable.key} is {bound_value(core, core.visible[numbers[0]]).text}"
            return Effect(summary, (Flow(cells[0], "moved", (variable,)),), (*cells, variable))
        case op.BEGIN:
            return Effect(f"adds page {core.page_count + 1:,}")
        case op.END:
            return _end(core)
        case op.DSTK:
            return Effect(f"prints {counted(depth, 'value')}", reads=stack_cells(range(depth)))
        case op.DENV:
            return Effect(f"prints {counted(core.binding_count, 'binding')}")
        case _:
            summary = f"{' '.join([texts[0], word, *texts[1:]])} → {_result(opcode, numbers)}"
            return Effect(summary, (Flow(cells[0], "computed", cells),))


def _result(opcode: int, numbers: Sequence[int]) -> str:
    if opcode == op.NOT:
        return BOOLEANS[1 - numbers[0]]
    if opcode in (op.INC, op.DEC):
        return str(calculate(op.ADD, numbers[0], 1 if opcode == op.INC else -1))
    result = calculate(opcode, numbers[0], numbers[1])
    return str(result) if opcode in _ARITHMETIC else BOOLEANS[result]


def _bind(core: Core, symbol: int, source: Cell, text: str) -> Effect:
    variable, old = Cell("variable", core.names[symbol]), core.visible[symbol]
    summary, flow = f"binds {variable.key} to {text}", Flow(variable, "moved", (source,))
    if 0 <= old < core.pages[core.page_count - 1]:
        hiding = Flow(hidden_cell(core, old), "moved", (variable,))
        return Effect(f"{summary}, shadowing {bound_value(core, old).text}", (flow, hiding))
    return Effect(summary, (flow,))


def _end(core: Core) -> Effect:
    bindings = page_bindings(core, core.page_count - 1)
    flows = [
        Flow(
            Cell("variable", core.names[core.bound_symbols[binding]]),
            "moved",
            (hidden_cell(core, core.hidden[binding]),),
        )
        for binding in bindings
        if core.hidden[binding] >= 0
    ]
    return Effect(f"discards page {core.page_count:,}: {counted(len(bindings), 'binding')}", flows)
