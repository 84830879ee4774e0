"""A running Ivth program."""

from array import array
from collections.abc import Iterator, Sequence

from ..contract.diagnostics import Diagnostic
from ..contract.host import Host
from ..contract.limits import MAX_VALUES
from ..contract.machine import EditError, Snapshot, Status
from ..contract.pages import InUse
from ..contract.typed_code import TYPED_FRAME, Snippet
from ..contract.views import Cell, Effect, Frame, Position, Scope, Value, Variable
from ..toolkit.buffers import grown
from ..toolkit.compiled_machine import CompiledStackMachine, Suspended
from ..toolkit.flows import slot_of
from ..toolkit.integers import integer_value, require_fit
from .code import Code
from .core import Core
from .effects import next_effect
from .faults import next_fault
from .opcodes import PRINT_CHARACTER, PRINT_NUMBER, RETURN

_VALUES_PER_PIECE = 65536


class IvthMachine(CompiledStackMachine[Core]):
    numbers = ("steps", "pc", "depth", "call_depth")

    def __init__(self, code: Code, host: Host) -> None:
        super().__init__(host, Core(code))
        self._code = code
        self._first_symbols = len(code.meanings)

    def run(self, count: int) -> Status:
        core = self.core
        faulted = core.run(min(count, 2**62))
        if core.printed_count:
            self.host.write_pieces(self._printed())
            core.printed_count = 0
        if faulted:
            return Status.FAULT
        if core.pc == RETURN and self.suspended:
            self.end_typed()
        return Status.EXIT if core.pc == RETURN else Status.READY

    def _printed(self) -> Iterator[str]:
        core = self.core
        pairs = memoryview(core.printed)[: core.printed_count]
        for opcode, value in zip(pairs[::2], pairs[1::2], strict=True):
            if opcode == PRINT_CHARACTER:
                yield chr(value)
            elif opcode == PRINT_NUMBER:
                yield str(value)
            else:
                # In pieces, as millions of strings at once would take gigabytes.
                values = memoryview(core.stack)[: core.depth]
                yield "stack<"
                for at in range(0, core.depth, _VALUES_PER_PIECE):
                    yield " " * bool(at) + " ".join(map(str, values[at : at + _VALUES_PER_PIECE]))
                yield ">"

    def fault(self) -> Diagnostic:
        fault = next_fault(self.core)
        assert fault, "the next step does not fault"
        return fault

    def buffers(self) -> list[InUse]:
        core = self.core
        whole = [(core.meanings, None), (core.defined_at, None)]
        return [(core.stack, core.depth), (core.calls, core.call_depth), *whole]

    def restore(self, snapshot: Snapshot) -> None:
        # The snapshot may be older than the words of typed code.
        meanings, first = memoryview(self.core.meanings), self._first_symbols
        meanings[first:] = self._code.meanings[first : len(meanings)]
        super().restore(snapshot)

    def enter(self, snippet: Snippet, thread: int) -> tuple[int, bytes]:
        core = self.core
        saved = core.pc, memoryview(core.calls)[: core.call_depth].tobytes()
        core.take_in_code()
        core.pc, core.call_depth = snippet.start, 0
        return saved

    def leave(self, ended: Suspended) -> None:
        core = self.core
        core.pc, calls = ended.saved[0], array("i", ended.saved[1])
        core.call_depth = len(calls)
        memoryview(core.calls)[: len(calls)] = calls

    def position(self) -> Position | None:
        core = self.core
        if core.pc == RETURN:
            return None
        return Position(0, core.pc, core.call_depth, core.pc not in self._code.prelude)

    def frames(self, thread: int, limit: int) -> Sequence[Frame]:
        core, code = self.core, self._code
        if core.pc == RETURN:
            return []
        frames: list[Frame] = []
        outermost = TYPED_FRAME if self.suspended else "main"
        for level in range(core.call_depth, max(core.call_depth - limit, -1), -1):
            address = core.pc if level == core.call_depth else core.calls[level]
            name = code.text(core.calls[level - 1]) if level else outermost
            frames.append(Frame(name, code.span(address), address))
        return frames

    def stack_value(self, slot: int) -> Value:
        return integer_value(self.core.stack[slot])

    def scopes(self, thread: int) -> Sequence[Scope]:
        core, code = self.core, self._code
        defined = [symbol for symbol, meaning in enumerate(core.meanings) if meaning >= 0]
        defined.sort(key=lambda symbol: (-core.defined_at[symbol], core.meanings[symbol]))
        entries: list[Variable] = []
        for symbol in defined:
            colon = core.meanings[symbol]
            body = code.bodies[colon]
            value = Value(code.body_text(body))
            span = code.span(body.name_address)
            entries.append(Variable(body.name, value, None, span, colon in code.prelude))
        return [Scope("Dictionary", tuple(entries))]

    def effect(self) -> Effect | None:
        return None if self.core.pc == RETURN else next_effect(self.core)

    def replace_stack(self, thread: int, values: Sequence[int]) -> None:
        core = self.core
        for value in values:
            require_fit(value, 32)
        if len(values) > len(core.stack):
            core.stack = grown(core.stack, len(values), MAX_VALUES)
        for slot, value in enumerate(values):
            core.stack[slot] = value
        core.depth = len(values)

    def write(self, cell: Cell, value: int) -> None:
        slot = slot_of(cell, self.core.depth)
        if slot is None:
            raise EditError("in Ivth, only a value that is on the stack can be set")
        require_fit(value, 32)
        self.core.stack[slot] = value
