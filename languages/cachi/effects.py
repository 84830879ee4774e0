"""What the next step will do."""

from collections.abc import Sequence

from ..contract.diagnostics import quoted
from ..contract.views import Cell, Effect, Flow
from ..toolkit.flows import for_each, stack_cells
from . import opcodes as op
from .cells import COUNTER, PARAMETER_COUNT, parameter_cell
from .code import Code
from .core import Core, calculate
from .lexer import NOP
from .words import WORDS

_IDLE = {
    op.BRACKET: "only guards against mutation",
    op.UNKNOWN: "is unknown",
    op.STRAY_END: "closes no block",
}


class NextStep:
    """A value that the stack lacks is a literal 0, so it has no cell and is the source of none."""

    def __init__(self, code: Code, core: Core, clock: int, level: int) -> None:
        self._code, self._core, self._clock, self._level = code, core, clock, level
        self._thread = thread = core.current
        self._address = address = core.addresses[thread]
        self._opcode, self._operand = code.opcodes[address], code.operands[address]
        self._word = code.texts[address].partition(":")[0]
        self._depth = core.depths[thread]
        self._top = core.values[core.tops[thread]]
        self._second = core.values[core.node_under(core.tops[thread], 1)]

    def effect(self) -> Effect:
        core, opcode, top, second = self._core, self._opcode, self._top, self._second
        if self._code.texts[self._address] == NOP:
            return Effect(f"`{NOP}` does nothing")
        if opcode in _IDLE:
            text = quoted(self._code.texts[self._address])
            return Effect(f"{text} {_IDLE[opcode]}, and does nothing")
        match opcode:
            case op.PUSH:
                return Effect(f"push {self._operand}", [Flow(self._result(0), "literal")])
            case op.ADD | op.SUBTRACT | op.MULTIPLY | op.DIVIDE:
                result = calculate(opcode, second, top)
                flow = Flow(self._result(2), "computed", self._operands(2))
                return self._told(f"{second} {self._word} {top} → {result}", 2, [flow])
            case op.DUP:
                slots = (self._depth,) if self._depth else (0, 1)
                flows = [_copy(self._cell(slot), self._held(0)) for slot in slots]
                return self._told(f"{top} → {top} {top}", 1, flows)
            case op.SWAP:
                flows = [_copy(self._result(2, index), self._held(index)) for index in (0, 1)]
                return self._told(f"{second} {top} → {top} {second}", 2, flows)
            case op.DROP:
                return self._told(f"discards {top}", 1)
            case op.PRUNE:
                fate = "< 64: this thread ends" if top < 64 else "≥ 64: this thread goes on"
                return self._told(f"{top} {fate}", 1)
            case op.LOOP:
                return self._told(f"runs its body {top} time{'' if top == 1 else 's'}", 1)
            case op.IF_GREATER | op.IF_LESS:
                sign, holds = (
                    (">", top > second) if opcode == op.IF_GREATER else ("<", top < second)
                )
                outcome = "true: runs" if holds else "false: skips"
                return self._told(f"{top} {sign} {second} is {outcome} its body", 2)
            case op.BIT | op.BIT_VALUE | op.OUT:
                return self._counter_step()
            case op.CALL:
                return self._call()
            case op.PARAMETER:
                return self._parameter()
            case op.BRANCH:
                return self._fork()
            case op.LAST:
                text = f"output {second} of run {top} → {core.recall(second, top)}"
                return self._told(text, 2, [Flow(self._result(2), "input")])
            case _:
                value = core.next_random() >> 24 if opcode == op.RANDOM else self._clock
                return self._told(f"→ {value}", 0, [Flow(self._result(0), "input")])

    def _counter_step(self) -> Effect:
        bits = self._core.counter
        flows = [Flow(COUNTER, "literal")]
        if self._opcode == op.BIT:
            text, flows = f"bits {bits} → {bits + 1}", [Flow(COUNTER, "computed", (COUNTER,))]
        elif self._opcode == op.BIT_VALUE:
            text, flows = f"→ {bits}, and bits → 0", [_copy(self._result(0), (COUNTER,)), *flows]
        elif bits:
            return Effect(f"out outputs bits, {bits}, and zeroes it; no pop", flows, (COUNTER,))
        else:
            return self._told(f"outputs {self._top}", 1)
        return self._told(text, 0, flows)._replace(reads=(COUNTER,))

    def _call(self) -> Effect:
        name = self._code.lexemes[self._address].name
        if (body := self._core.bodies[self._operand]) < 0:
            why = "empty" if body == op.NOWHERE else "not defined"
            return Effect(f"{quoted(name)} is {why}, so this call does nothing")
        call_depth = self._core.call_depths[self._core.frames[self._thread]] + 1
        flows = [
            _copy(parameter_cell(self._thread, self._level, call_depth, index), self._held(index))
            for index in range(PARAMETER_COUNT)
        ]
        reads = self._operands(PARAMETER_COUNT)
        return Effect(f"call {quoted(name)}", flows, reads, self._code.span(body))

    def _parameter(self) -> Effect:
        core, index = self._core, self._operand
        if call := core.calls[core.frames[self._thread]]:
            caller, depth = core.callers[call], core.call_depths[call]
            source = (parameter_cell(caller, self._level, depth, index),)
        else:
            source = self._held(index)
        value = core.values[core.parameter_node(self._thread, index)]
        return self._told(f"→ {value}", 0, [_copy(self._result(0), source)])._replace(reads=source)

    def _fork(self) -> Effect:
        first, count, depth = self._core.thread_count, self._operand, self._depth

        def inherited(number: int) -> Flow:
            child, slot = divmod(number, depth)
            return Flow(Cell("stack", slot, first + child), "moved", (self._cell(slot),))

        return Effect(
            f"{self._word} forks into threads {first} to {first + count - 1}",
            for_each(range(count * depth), inherited),
            stack_cells(range(depth), self._thread),
        )

    def _told(self, text: str, popped: int, flows: Sequence[Flow] = ()) -> Effect:
        lack = " (an empty stack gives 0)" if popped > self._depth else ""
        summary = f"{self._word} {WORDS[self._word].signature} {text}{lack}"
        return Effect(summary, flows, self._operands(popped))

    def _cell(self, slot: int) -> Cell:
        return Cell("stack", slot, self._thread)

    def _held(self, index: int) -> Sequence[Cell]:
        return (self._cell(self._depth - 1 - index),) if index < self._depth else ()

    def _operands(self, count: int) -> Sequence[Cell]:
        return stack_cells(range(max(self._depth - count, 0), self._depth), self._thread)

    def _result(self, popped: int, index: int = 0) -> Cell:
        return self._cell(max(self._depth - popped, 0) + index)


def _copy(target: Cell, source: Sequence[Cell]) -> Flow:
    return Flow(target, "moved" if source else "literal", source)
