"""A caique program that runs by its rewrite rules."""

from array import array
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import chain, islice
from typing import NamedTuple, cast

from ..contract.diagnostics import Diagnostic
from ..contract.host import Host
from ..contract.machine import EditError, Machine, Snapshot, Status, Stops
from ..contract.pages import InUse
from ..contract.source import Span
from ..contract.typed_code import TYPED_FRAME, Snippet
from ..contract.views import Cell, Effect, Flow, Frame, Position, Scope, Value
from ..toolkit.compiled_machine import CompiledStackMachine, Suspended
from ..toolkit.flows import stack_cells
from . import claims, values
from .core import Core
from .dictionary import Dictionary
from .faults import next_fault
from .program import TERM_BASE, CaiqueProgram, result_address
from .syntax import DEFINED, END, MOST_TYPED_TERMS, QTE, Side
from .terms import terms_of
from .wording import TOO_LONG, claims_hold, derivation_line, push_effect, side_summary, term_effect


class RewriteProgram(CaiqueProgram):
    def start(self, host: Host) -> Machine:
        return RewriteMachine(self.dictionary, host)


class _Aside(NamedTuple):
    """What was left to run when typed code began. It keeps its references to cells."""

    side: int
    pc: int
    height: int
    call_depth: int
    buffers: Sequence[bytes]


class RewriteMachine(CompiledStackMachine[Core]):
    """A statement takes a step for each term that runs, one to print the result, and one to check
    each further side. The core does the terms."""

    numbers = ("steps", "pc", "depth", "height", "call_depth", "cells_end", "free")

    def __init__(self, dictionary: Dictionary, host: Host) -> None:
        self._syntax = syntax = dictionary.syntax
        super().__init__(host, Core(terms_of(syntax), syntax.typed_start + MOST_TYPED_TERMS))
        self._dictionary = dictionary
        self._statement = self._side = 0
        self._verdicts: dict[int, Diagnostic | None] = {}
        self._tally: Counter[int] = Counter()
        self.core.term_address = TERM_BASE
        self._qte_terms: set[int] = set()
        self._terms_searched = 0
        self._watching_qte = False
        self._begin()

    def _find_qte_terms(self) -> set[int]:
        kinds = self._syntax.kinds
        new_terms = range(self._terms_searched, len(kinds))
        self._qte_terms.update(term for term in new_terms if kinds[term] == QTE)
        self._terms_searched = len(kinds)
        return self._qte_terms

    def arm(self, stops: Stops) -> None:
        places = {address - TERM_BASE for address in stops.addresses}
        self._watching_qte = any(cell.kind == "internal" for cell in stops.writes)
        if self._watching_qte:
            places.update(self._find_qte_terms())
        super().arm(stops._replace(addresses=frozenset(places)))
        self.stops = stops  # As they came, to be armed again.

    def run(self, count: int) -> Status:
        core = self.core
        if count > 0 and not self._ended:
            if self._watching_qte and core.pc in self._qte_terms:
                count = 1
            if core.run(min(count, 2**62)) if core.pc != END else not self._conclude():
                return Status.FAULT
        if core.pc == END and self.suspended:
            self.end_typed()
        return Status.EXIT if self._ended else Status.READY

    def enter(self, snippet: Snippet, thread: int) -> _Aside:
        core = self.core
        buffers = [memoryview(buffer)[:count].tobytes() for buffer, count in self._calls()]
        aside = _Aside(self._side, core.pc, core.height, core.call_depth, buffers)
        core.take_in_terms()
        self._dictionary = snippet.names
        self._side = core.height = core.call_depth = 0
        core.pc = snippet.start
        return aside

    def leave(self, ended: Suspended) -> None:
        core = self.core
        aside: _Aside = ended.saved
        self._side, core.pc, core.height, core.call_depth, buffers = aside
        for (buffer, count), saved in zip(self._calls(), buffers, strict=True):
            memoryview(buffer)[:count] = array("i", saved)

    def result_of(self, ended: Suspended) -> Value | None:
        """Without a handle, as its cells may be used again."""
        result = super().result_of(ended)
        return result and result._replace(handle=None)

    def _conclude(self) -> bool:
        """Prints the result or checks a side. Returns whether that went well."""
        if self._side == 0:
            line = values.result_line(self.core)
            if line is None:
                return False
            self.host.write(line)
        elif self._false_claim():
            return False
        if self.core.marks.counting:
            self._tally[self._address()] += 1
        self.core.steps += 1
        self._side += 1
        if self._side == len(self._sides):
            self._statement, self._side = self._statement + 1, 0
            self._begin()
        return True

    def _begin(self) -> None:
        if not self._ended:
            self.core.begin(self._sides[0].first)

    @property
    def _ended(self) -> bool:
        return self._statement == len(self._syntax.statements) and not self.suspended

    @property
    def _sides(self) -> Sequence[Side]:
        return self._syntax.statements[self._statement]

    def _false_claim(self) -> Diagnostic | None:
        if self._statement not in self._verdicts:
            self._verdicts[self._statement] = claims.check(self._syntax, self._sides)
        verdict = self._verdicts[self._statement]
        return verdict if verdict and verdict.span == self._sides[self._side].span else None

    def fault(self) -> Diagnostic:
        if self.core.pc == END and self._side == 0:
            return Diagnostic(TOO_LONG, self._sides[0].span)
        fault = self._false_claim() if self._side else next_fault(self.core)
        assert fault, "the next step does not fault"
        return fault

    def exit_note(self) -> str:
        return claims_hold(sum(len(sides) - 1 for sides in self._syntax.statements), self.host)

    def take_tally(self) -> Mapping[int, int]:
        tally, self._tally = self._tally, Counter()
        for place, count in super().take_tally().items():
            tally[self._address_of(place)] += count
        return tally

    def buffers(self) -> list[InUse]:
        core = self.core
        cells = (core.lengths, core.lefts, core.rights, core.uses)
        # What lies below the first cell belongs to the terms, and is no state.
        views = (cast("array[int]", memoryview(buffer)[core.first_cell :]) for buffer in cells)
        in_use = core.cells_end - core.first_cell
        return [(core.stack, core.depth), *self._calls(), *((view, in_use) for view in views)]

    def _calls(self) -> list[InUse]:
        core = self.core
        by_depth = (core.callers, core.callees, core.bases)
        return [(core.pending, core.height), *((one, core.call_depth + 1) for one in by_depth)]

    def snapshot(self) -> Snapshot:
        snapshot = super().snapshot()
        state = self._statement, self._side, self._dictionary, snapshot.state
        return snapshot._replace(state=state)

    def restore(self, snapshot: Snapshot) -> None:
        self._statement, self._side, self._dictionary, numbers = snapshot.state
        super().restore(snapshot._replace(state=numbers))

    def _term(self) -> int:
        """The term that runs next or the side to be checked; else a cell to be pushed, or `END`."""
        core = self.core
        if self._side:
            return self._sides[self._side].first
        return core.pc if core.pc < core.first_cell else core.lefts[core.pc]

    def _address_of(self, term: int) -> int:
        return TERM_BASE + (term if term < self.core.first_cell else self.core.terms.termless)

    def _address(self) -> int:
        term = self._term()
        if term == END:
            return result_address(self._syntax, self._statement)
        return self._address_of(term)

    def _span(self) -> Span:
        core, term = self.core, self._term()
        if core.pc == END:
            return self._sides[self._side].span if self._side else self._sides[0].end
        return self._syntax.spans[term if term < core.first_cell else core.callees[core.call_depth]]

    def position(self) -> Position | None:
        if self._ended:
            return None
        in_source = self._syntax.is_own(self._term())
        return Position(0, self._address(), self.core.call_depth, in_source)

    def frames(self, thread: int, limit: int) -> Sequence[Frame]:
        core, syntax = self.core, self._syntax
        if self._ended:
            return []
        frames: list[Frame] = []
        span, address = self._span(), self._address()
        outermost = TYPED_FRAME if self.suspended else "main"
        for level in range(core.call_depth, max(core.call_depth - limit, -1), -1):
            callee, caller = core.callees[level], core.callers[level]
            name = syntax.texts[callee] if syntax.kinds[callee] == DEFINED else "[…]"
            frames.append(Frame(name if level else outermost, span, address))
            span, address = syntax.spans[caller], TERM_BASE + caller
        return frames

    def stack_value(self, slot: int) -> Value:
        return self._value(self.core.stack[slot])

    def items(self, handle: int, start: int, count: int) -> Sequence[Value]:
        core = self.core
        if not self._exists(handle):
            return ()
        return [self._value(item) for item in islice(values.items(core, handle, start), count)]

    def _exists(self, value: int) -> bool:
        core = self.core
        if value < core.first_cell:
            return 0 <= value < len(core.terms.kinds)
        return value < core.cells_end and core.uses[value] > 0

    def _value(self, value: int) -> Value:
        handle = value if self.core.lengths[value] > 0 else None
        return Value(values.glance(self.core, [value]), handle=handle)

    def derivation(self) -> str:
        core = self.core
        stack = (values.glance(core, [core.stack[slot]]) for slot in reversed(range(core.depth)))
        codes = chain([core.pc], (core.pending[slot] for slot in reversed(range(core.height))))
        rest = (token for code in codes for token in values.code_tokens(core, code))
        return derivation_line(stack, rest)

    def scopes(self, thread: int) -> Sequence[Scope]:
        return [self._dictionary.scope]

    def read(self, cell: Cell) -> Value | None:
        if cell.kind == "internal" and isinstance(cell.key, int) and self._exists(cell.key):
            return self._value(cell.key)
        return super().read(cell)

    def effect(self) -> Effect | None:
        core = self.core
        if self._ended:
            return None
        if core.pc == END:
            result = values.glance(core, memoryview(core.stack)[: core.depth])
            summary = side_summary(self._syntax, self._statement, self._side, result)
            return Effect(summary, reads=stack_cells(range(core.depth)))
        if fault := next_fault(core):
            return Effect(f"will fault: {fault.message}")
        if core.pc >= core.first_cell:
            pushed = Flow(Cell("stack", core.depth), "moved", (Cell("internal", self._term()),))
            effect = push_effect(values.glance(core, [self._term()]), core.depth)
            return effect._replace(flows=(pushed,))
        top = [value.text for value in self.stack(0, 0, 2)]
        effect = term_effect(self._syntax, core.pc, top, core.depth)
        if self._syntax.kinds[core.pc] == QTE and effect.reads:
            # It waits in a cell named after it, until the quotation around it is run.
            kept = Flow(Cell("internal", core.stack[core.depth - 1]), "moved", effect.reads)
            return effect._replace(flows=(*effect.flows, kept))
        return effect

    def replace_stack(self, thread: int, values: Sequence[int]) -> None:
        raise EditError("caique's stack holds quotations, so it cannot be set to integers")

    def write(self, cell: Cell, value: int) -> None:
        self.write_text(cell, str(value))

    def write_text(self, cell: Cell, text: str) -> None:
        raise EditError("caique's terms cannot be set; use `eval` to change the stack")
