"""A running Tachyon program."""

from array import array
from collections.abc import Sequence
from itertools import islice

from ..contract.diagnostics import Diagnostic, quoted
from ..contract.host import Host
from ..contract.limits import MAX_VALUES
from ..contract.machine import EditError, Snapshot, Status, Stops
from ..contract.pages import InUse
from ..contract.typed_code import TYPED_FRAME, Snippet
from ..contract.views import Cell, Effect, Frame, Position, Scope, Value, Variable
from ..phrases import counted
from ..toolkit.buffers import grown
from ..toolkit.compiled_machine import CompiledStackMachine, Suspended
from ..toolkit.flows import slot_of
from ..toolkit.integers import require_fit
from . import opcodes as op
from . import values
from .code import Code
from .core import Core
from .effects import hidden_cell, next_effect
from .faults import next_fault
from .lexer import is_name

_MOST_PAGES_SHOWN = 100
_MOST_BINDINGS_SHOWN = 1000


class TachyonMachine(CompiledStackMachine[Core]):
    numbers = (
        *("steps", "pc", "depth", "running", "call_depth", "loop_size"),
        *("page_count", "binding_count", "deciding"),
    )

    def __init__(self, code: Code, host: Host) -> None:
        super().__init__(host, Core(code))
        self._code = code
        self._first_symbols = len(code.names)

    def arm(self, stops: Stops) -> None:
        super().arm(stops)
        core = self.core
        core.watches = bytearray(len(core.names))
        for cells, bit in ((stops.reads, op.ON_READ), (stops.writes, op.ON_WRITE)):
            for cell in cells:
                if (symbol := self._symbol(cell)) is not None:
                    core.watches[symbol] |= bit

    def run(self, count: int) -> Status:
        core = self.core
        if core.run(min(count, 2**62)):
            return Status.FAULT
        if core.printing:
            self.host.write_pieces(values.printed_lines(core))
        if core.pc == op.RETURN and self.suspended:
            self.end_typed()
        return Status.EXIT if core.pc == op.RETURN else Status.READY

    def fault(self) -> Diagnostic:
        fault = next_fault(self.core)
        assert fault, "the next step does not fault"
        return fault

    def watched_reads(self) -> frozenset[Cell]:
        symbol = self.core.read_symbol
        return frozenset([Cell("variable", self.core.names[symbol])] if symbol >= 0 else [])

    def buffers(self) -> list[InUse]:
        core = self.core
        bindings = (core.hidden, core.bound_symbols, core.bound_tags, core.bound_numbers)
        return [
            (core.tags, core.depth),
            (core.numbers, core.depth),
            *self._running_lists(),
            (core.pages, core.page_count),
            (core.visible, len(core.visible)),
            *((buffer, core.binding_count) for buffer in bindings),
        ]

    def _running_lists(self) -> list[InUse]:
        core = self.core
        return [
            (core.pending, core.running),
            (core.calls, core.call_depth),
            (core.loops, core.loop_size),
        ]

    def restore(self, snapshot: Snapshot) -> None:
        newer = memoryview(self.core.visible)[self._first_symbols :]
        newer[:] = array("i", [-1]) * len(newer)  # The snapshot may be older than these words.
        super().restore(snapshot)

    def enter(self, snippet: Snippet, thread: int) -> tuple[int, bool, list[bytes]]:
        core = self.core
        if core.depth and core.tags[core.depth - 1] == op.OPEN_LIST:
            raise EditError("code cannot run while a list is open; `next list` goes to its end")
        lists = [memoryview(buffer)[:used].tobytes() for buffer, used in self._running_lists()]
        saved = core.pc, core.deciding, lists
        core.take_in_code()
        core.pc, core.deciding = snippet.start, False
        core.running = core.call_depth = core.loop_size = 0
        return saved

    def leave(self, ended: Suspended) -> None:
        core = self.core
        core.pc, core.deciding, saved = ended.saved
        lists = [array("i", items) for items in saved]
        core.running, core.call_depth, core.loop_size = map(len, lists)
        for (buffer, used), items in zip(self._running_lists(), lists, strict=True):
            memoryview(buffer)[:used] = items

    def position(self) -> Position | None:
        core = self.core
        return None if core.pc == op.RETURN else Position(0, core.pc, core.call_depth, True)

    def frames(self, thread: int, limit: int) -> Sequence[Frame]:
        core, code = self.core, self._code
        if core.pc == op.RETURN:
            return []
        callers = memoryview(core.calls)[max(core.call_depth - limit, 0) : core.call_depth][::-1]
        names = [*map(code.text, callers), TYPED_FRAME if self.suspended else "main"][:limit]
        places = zip(names, [core.pc, *callers], strict=False)
        return [Frame(name, code.span(address), address) for name, address in places]

    def stack_value(self, slot: int) -> Value:
        return values.stack_value(self.core, slot)

    def items(self, handle: int, start: int, count: int) -> Sequence[Value]:
        if not 0 <= handle < len(self._code.closers):
            return []
        indexes = islice(values.items_of(self.core, handle), start, start + count)
        return [values.item_value(self.core, index) for index in indexes]

    def scopes(self, thread: int) -> Sequence[Scope]:
        """The newest pages, and always the first, which has the program's words."""
        core, shown = self.core, 0
        scopes: list[Scope] = []
        for page in range(core.page_count - 1, 0, -1):
            if len(scopes) == _MOST_PAGES_SHOWN or shown >= _MOST_BINDINGS_SHOWN:
                scopes.append(Scope(f"… {counted(page, 'more page')}", ()))
                break
            scopes.append(self._page(page))
            shown += len(scopes[-1].variables)
        return [*scopes, self._page(0)]

    def _page(self, page: int) -> Scope:
        bindings = values.page_bindings(self.core, page)
        left_out = len(bindings) - _MOST_BINDINGS_SHOWN
        title = f"Page {page + 1:,}" if self.core.page_count > 1 else "Variables"
        title += f" ({left_out:,} not shown)" if left_out > 0 else ""
        return Scope(title, tuple(map(self._variable, bindings[:_MOST_BINDINGS_SHOWN])))

    def _variable(self, binding: int) -> Variable:
        core = self.core
        symbol, value = core.bound_symbols[binding], values.bound_value(core, binding)
        name, is_list = core.names[symbol], core.bound_tags[binding] == op.LIST
        span = self._code.span(core.bound_numbers[binding]) if is_list else None
        if core.visible[symbol] != binding:
            return Variable(name, value._replace(note="shadowed"), None, span, dimmed=True)
        return Variable(name, value, Cell("variable", name), span)

    def cell_named(self, name: str, thread: int) -> Cell | None:
        known = self._known_symbol(name) is not None and name not in values.BOOLEANS
        return Cell("variable", name) if known else None

    def probe_key(self, cell: Cell) -> int | None:
        return self._symbol(cell)

    def read(self, cell: Cell) -> Value | None:
        binding = self._binding(cell)
        return values.bound_value(self.core, binding) if binding >= 0 else super().read(cell)

    def effect(self) -> Effect | None:
        return None if self.core.pc == op.RETURN else next_effect(self.core)

    def write(self, cell: Cell, value: int) -> None:
        require_fit(value, 64)
        self._store(cell, op.INTEGER, value)

    def write_text(self, cell: Cell, text: str) -> None:
        name = text.removeprefix("'")
        if text in values.BOOLEANS:
            self._store(cell, op.BOOLEAN, values.BOOLEANS.index(text))
        elif is_name(name):
            self._store(cell, op.WORD, self._code.symbols.get(name, len(self._code.names)))
            self._intern(name)
        else:
            raise EditError(f"{quoted(text)} is not an integer, TRUE, FALSE or a word")

    def replace_stack(self, thread: int, values: Sequence[int]) -> None:
        core = self.core
        if core.depth and core.tags[core.depth - 1] == op.OPEN_LIST:
            raise EditError("the stack cannot be replaced while a list is open")
        for value in values:
            require_fit(value, 64)
        if len(values) > len(core.tags):
            core.tags = grown(core.tags, len(values), MAX_VALUES)
            core.numbers = grown(core.numbers, len(values), MAX_VALUES)
        for slot, value in enumerate(values):
            core.tags[slot], core.numbers[slot] = op.INTEGER, value
        core.depth = len(values)

    def _intern(self, name: str) -> None:
        if self._code.symbol(name) >= len(self.core.visible):
            self.core.take_in_code()
            self.arm(self.stops)

    def _store(self, cell: Cell, tag: int, number: int) -> None:
        core, binding = self.core, self._binding(cell)
        slot = slot_of(cell, core.depth)
        if slot is not None:
            if core.tags[slot] == op.OPEN_LIST:
                raise EditError("a list cannot be replaced while it is open")
            core.tags[slot], core.numbers[slot] = tag, number
        elif binding >= 0:
            core.bound_tags[binding], core.bound_numbers[binding] = tag, number
        elif cell.kind == "variable":
            raise EditError(f"{quoted(str(cell.key))} is not bound at this step")
        else:
            raise EditError("in Tachyon, only a value on the stack or a bound name can be set")

    def _symbol(self, cell: Cell) -> int | None:
        if cell.kind not in ("variable", "internal"):
            return None
        return self._known_symbol(str(cell.key).rpartition(" ")[2])

    def _known_symbol(self, name: str) -> int | None:
        """The code may have names that this machine has yet to meet."""
        symbol = self._code.symbols.get(name)
        return symbol if symbol is not None and symbol < len(self.core.visible) else None

    def _binding(self, cell: Cell) -> int:
        core, symbol = self.core, self._symbol(cell)
        binding = -1 if symbol is None else core.visible[symbol]
        while cell.kind == "internal" and binding >= 0 and hidden_cell(core, binding) != cell:
            binding = core.hidden[binding]
        return binding
