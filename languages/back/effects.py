"""What the next step will do.

A message passes through `Cell("internal", n, thread)`, the nth ever sent to that thread, from 0.
"""

from ..contract.host import Host
from ..contract.views import Cell, Effect, Flow, Transfer
from ..phrases import counted
from ..toolkit.flows import for_each, stack_cells
from ..toolkit.integers import character_literal, wrapped64
from . import opcodes as op
from .core import Core, quotient, remainder
from .faults import next_fault, operands, thread_title
from .heap_views import why_bad
from .reading import next_number
from .words import WORDS

# For each slot that a shuffle writes, the operand that goes there; both count from the lowest.
_SHUFFLES = {
    op.DUP: {1: 0},
    op.OVER: {2: 0},
    op.SWAP: {0: 1, 1: 0},
    op.ROT: {0: 1, 1: 2, 2: 0},
}


def next_effect(core: Core, host: Host) -> Effect:
    step = _Step(core, host)
    if fault := next_fault(core, host):
        effect = Effect(f"will fail: {fault.message}")
    else:
        effect = step.effect()
    doc = WORDS.get(step.text)
    title = f"{step.text} {doc.signature}" if doc else step.text
    reads = effect.reads or step.taken
    return effect._replace(summary=f"{title} {effect.summary}", reads=reads)


class _Step:
    def __init__(self, core: Core, host: Host) -> None:
        self._core = core
        self._host = host
        self._thread = thread = core.scheduler.current
        self._pc = core.pcs[thread]
        self._opcode, self.text, _, self._literal = core.code.instructions[self._pc]
        self._values = operands(core, thread)
        depth = core.stacks.size(thread)
        self._base = depth - len(self._values)
        self.taken = stack_cells(range(self._base, depth), thread)

    def effect(self) -> Effect:
        opcode = self._opcode
        if opcode in (op.PUSH, op.STORE, op.FETCH):
            return self._literal_or_variable()
        if op.ADD <= opcode <= op.REMAINDER:
            return self._arithmetic()
        if opcode in _SHUFFLES:
            return self._shuffle()
        if opcode in (op.BRANCH, op.DO, op.LOOP):
            return self._jump()
        if op.ALLOC <= opcode <= op.READ:
            return self._heap()
        if opcode == op.SEND:
            return self._send()
        if opcode in (op.RECV, op.RECV_MANY):
            return self._receive()
        if opcode == op.INPUT:
            reading = next_number(self._core, self._host)
            summary = f"reads {reading.number}" if reading else "waits for input"
            return Effect(summary, (Flow(self._slot(), "input"),))
        if not self._values:
            return Effect("does nothing")
        (value,) = self._values
        if opcode == op.EMIT:
            return Effect(f"prints {character_literal(value) or f'U+{value:04X}'}")
        verbs = {op.PRINT: "prints", op.DROP: "drops", op.EXIT: "ends the program with code"}
        return Effect(f"{verbs[opcode]} {value}")

    def _slot(self, index: int = 0) -> Cell:
        return Cell("stack", self._base + index, self._thread)

    def _literal_or_variable(self) -> Effect:
        if self._opcode == op.PUSH:
            return Effect(f"( -- n ) pushes {self._literal}", (Flow(self._slot(), "literal"),))
        variable = Cell("variable", self.text[1:], self._thread)
        held = self._core.variables[self._core.code.operands[self._pc]]
        if self._opcode == op.STORE:
            summary = f"( n -- ) {variable.key}: {held} → {self._values[0]}"
            return Effect(summary, (Flow(variable, "moved", self.taken),))
        flow = Flow(self._slot(), "moved", (variable,))
        return Effect(f"( -- n ) pushes {held}", (flow,), (variable,))

    def _arithmetic(self) -> Effect:
        a, b = self._values
        if self._opcode in (op.DIVIDE, op.REMAINDER):
            result = quotient(a, b) if self._opcode == op.DIVIDE else remainder(a, b)
        else:
            result = wrapped64(
                {op.ADD: a + b, op.SUBTRACT: a - b, op.MULTIPLY: a * b}[self._opcode]
            )
        flow = Flow(self._slot(), "computed", self.taken)
        return Effect(f"{a} {self.text} {b} → {result}", (flow,))

    def _shuffle(self) -> Effect:
        moves, before = _SHUFFLES[self._opcode], self._values
        after = dict(enumerate(before)) | {slot: before[old] for slot, old in moves.items()}
        flows = [Flow(self._slot(slot), "moved", (self._slot(old),)) for slot, old in moves.items()]
        return Effect(f"{' '.join(map(str, before))} → {' '.join(map(str, after.values()))}", flows)

    def _jump(self) -> Effect:
        core, thread = self._core, self._thread
        if self._opcode == op.BRANCH:
            jumps = self._values[0] == 0
            summary = "0: skips to `then`" if jumps else f"{self._values[0]} is not 0: goes on"
        elif self._opcode == op.DO:
            rounds = self._values[0] - self._values[1]
            jumps = rounds <= 0
            summary = "skips the loop" if jumps else f"runs the body {counted(rounds, 'time')}"
        else:
            rounds = core.loop_end[thread] - core.loop_at[thread] - 1
            jumps = rounds > 0
            summary = f"goes back: {counted(rounds, 'round')} to go" if jumps else "ends the loop"
        target = core.code.instructions[core.code.operands[self._pc]]
        return Effect(
            summary, destination=target.span if jumps and target.opcode != op.END else None
        )

    def _heap(self) -> Effect:
        heap, operand = self._core.heap, self._values[-1]
        if self._opcode == op.ALLOC:
            return self._allocate(operand)
        place = heap.live_block_at(operand) if self._opcode == op.FREE else heap.locate(operand)
        if place < 0:
            address = self.taken[-1]
            summary = f"fails and pushes 1: {why_bad(self._core, operand)[0]}"
            return Effect(summary, (Flow(address, "computed", (address,)),), (address,))
        if self._opcode == op.FREE:
            return Effect(f"frees the block at {operand}")
        cell, held = Cell("memory", operand), heap.cells[place]
        if self._opcode == op.READ:
            flow = Flow(self._slot(), "moved", (cell,))
            return Effect(f"mem[{operand}] is {held}", (flow,), (*self.taken, cell))
        flow = Flow(cell, "moved", (self._slot(),))
        return Effect(f"mem[{operand}]: {held} → {self._values[0]}", (flow,))

    def _allocate(self, size: int) -> Effect:
        heap, result = self._core.heap, Flow(self._slot(), "computed", self.taken)
        if not heap.has_room(size):
            return Effect(f"cannot make {counted(size, 'cell')}: pushes 1", (result,))
        start = heap.next_address

        def flow(index: int) -> Flow:
            return result if index < 0 else Flow(Cell("memory", start + index), "literal")

        return Effect(f"makes {counted(size, 'cell')} at {start}", for_each(range(-1, size), flow))

    def _send(self) -> Effect:
        core, (peer, value) = self._core, self._values
        message = Cell("internal", core.received[peer] + core.mail.size(peer) // 2, peer)
        flow = Flow(message, "moved", (self._slot(1),))
        summary = f"sends {value} to {thread_title(core, peer)}"
        return Effect(summary, (flow,), transfer=Transfer("send", peer))

    def _receive(self) -> Effect:
        core, thread, taken = self._core, self._thread, self.taken
        count = self._values[0] if self._values else 1
        if count <= 0:
            return Effect("takes no messages")
        first, oldest = core.received[thread], core.mail.starts[thread]
        value, sender = core.mail.cells[oldest], core.mail.cells[oldest + 1]

        def read(index: int) -> Cell:
            return taken[0] if index < 0 else Cell("internal", first + index, thread)

        what = str(value) if count == 1 else f"{count:,} messages, first {value}"
        return Effect(
            f"takes {what} from {thread_title(core, sender)}",
            for_each(range(count), lambda index: Flow(self._slot(index), "moved", (read(index),))),
            for_each(range(-len(taken), count), read),
            transfer=Transfer("receive", sender),
        )
