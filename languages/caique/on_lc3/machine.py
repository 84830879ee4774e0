"""A caique program running on the LC-3, as it is seen at both levels."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain, islice

from ...contract.diagnostics import Diagnostic
from ...contract.host import Host
from ...contract.machine import EditError
from ...contract.source import Span
from ...contract.typed_code import TYPED_FRAME
from ...contract.views import Cell, Effect, Flow, Frame, MemoryRow, Region, Scope, StackFrame, Value
from ...lc3 import architecture as lc3
from ...lc3.cells import memory_cell
from ...lc3.core import Core
from ..dictionary import Dictionary
from ..syntax import DEFINED, END
from ..wording import side_summary, term_effect
from .code_map import EDITION, CodeMap
from .compiler import HEAP, OTHER_ENGINE, TERM_SIZE
from .decoding import Decoder
from .evaluating import EvaluatingMachine

# The longest term goes down through every cell of the heap.
_MOST_STEPS_A_TERM = 500_000
_MOST_STOPS_A_TERM = 11_000


class Lc3EngineMachine(EvaluatingMachine):
    """In the middle of a term, the stack is whatever memory holds just then."""

    def __init__(self, code: CodeMap, dictionary: Dictionary, host: Host) -> None:
        super().__init__(code, host)
        self._first_dictionary = dictionary

    def fault(self) -> Diagnostic:
        if refusal := self._failed_check():
            return refusal
        prelude = self._code.syntax.sources[1].name
        span = next((at for _, at, _ in self._frames() if at and at.file != prelude), None)
        if self.core.pc not in self._code.dead_ends:
            message = f"the runtime has gone astray: {super().fault().message}"
            return Diagnostic(message, span, "error", "go back to before memory was changed")
        if self.core.pc == self._code.compiled.label("HEAP_FULL"):
            cause = "the quotations in use fill its heap"
        elif self._running() in self._code.compiled.chores:
            cause = "this result is nested too deeply to print"
        else:
            cause = (
                f"the stack holds {self.stack_depth(0):,} values, {self.call_depth(0):,} calls deep"
            )
        return Diagnostic(f"the LC-3's memory is full: {cause}", span, "error", OTHER_ENGINE)

    def replace_stack(self, thread: int, values: Sequence[int]) -> None:
        raise EditError("caique's stack holds quotations, so it cannot be set to integers")

    def _running(self) -> int:
        """The address of the bytecode that begins now, or else began last."""
        core = self.core
        # The runtime notes a term in its second instruction.
        if core.pc - self._code.dispatch in (0, 1) and core.registers[5] in self._code.places:
            return core.registers[5]
        return core.memory[self._code.compiled.label("TERM")]

    def _is_between_terms(self) -> bool:
        """Whether the runtime is finding the next term, so that the calls are no longer those of
        the last one."""
        core, label = self.core, self._code.compiled.label
        at = core.frames[lc3.FRAME_SIZE + lc3.SITE] if core.depth else core.pc
        fetching = label("FETCH") <= at <= label("DISPATCH") and not self._beginning()
        return fetching or label("ENTER") <= at < label("PUSH")

    def _frames(self) -> Iterator[Frame]:
        # A call is counted one instruction before the runtime's stack holds it.
        is_calling = self.core.pc == self._code.compiled.label("ENTER") - 1
        ahead = self._at_next_term() if is_calling or self._is_between_terms() else None
        if is_calling and ahead and ahead.memory[self._depth_at] != self.call_depth(0):
            ahead = None  # The quotation has no terms.
        code, core = self._code, ahead or self.core
        memory, newest = core.memory, [core.registers[3]] if is_calling and not ahead else []

        def frame(name: str, at: int) -> Frame:
            place = code.places.get(at)
            return Frame(name, place.span, place.address) if place else Frame(name, None)

        at = ahead.registers[5] if ahead else self._running()
        for entry in chain(newest, Decoder(code, core).calls()):
            term = code.compiled.terms.get(memory[entry + 1], END)
            is_word = term != END and code.syntax.kinds[term] == DEFINED
            yield frame(code.syntax.texts[term] if is_word else "[…]", at)
            at = memory[entry] - TERM_SIZE
        yield frame(TYPED_FRAME if self.suspended else "main", at)

    def frames(self, thread: int, limit: int) -> Sequence[Frame]:
        return [] if self.core.halted else list(islice(self._frames(), limit))

    def stack_depth(self, thread: int) -> int:
        return self._decoder.depth

    def stack(self, thread: int, start: int, count: int) -> Sequence[Value]:
        return list(self._decoder.stack(start, count))

    def stack_cell(self, thread: int, index: int) -> Cell:
        return memory_cell(self._decoder.top + index)

    def stack_frames(self, thread: int, start: int, count: int) -> Sequence[StackFrame]:
        return ()

    def items(self, handle: int, start: int, count: int) -> Sequence[Value]:
        contents = islice(self._decoder.contents(handle), start, start + count)
        return [self._decoder.value(item) for item in contents]

    def derivation(self) -> str:
        """In the middle of a term, as it will be when that is done."""
        in_term = not self._beginning() and self._running() in self._code.compiled.terms
        core = (in_term and self._at_next_term()) or self.core
        return Decoder(self._code, core).derivation()

    def _at_next_term(self) -> Core | None:
        """A copy of the core, run on to where a term begins. None if it does not get there."""
        core, ahead = self.core, self._spare_core
        ahead.memory[:], ahead.flags[:] = core.memory, core.flags
        ahead.registers[:] = core.registers
        ahead.decoder.forget()
        ahead.pc, ahead.psr, ahead.nzp, ahead.halted = core.pc, core.psr, core.nzp, False
        end = ahead.steps + _MOST_STEPS_A_TERM
        for _ in range(_MOST_STOPS_A_TERM):
            if ahead.pc in self._code.dead_ends or ahead.run(end - ahead.steps):
                break
            ahead.output.clear()
            if ahead.pc == self._code.dispatch and ahead.registers[5] in self._code.places:
                return ahead
        return None

    @cached_property
    def _spare_core(self) -> Core:
        layout = self.layout
        core = Core(layout.memory, layout.flags, layout.start, EDITION, Host(debugging=False))
        for address in (self._code.dispatch, *self._code.dead_ends):
            core.marks.flags[address] = 1
        return core

    def lower_span(self, thread: int) -> Span | None:
        """Inside the operating system, the trap that led there."""
        spans = (self.layout.own_span(frame.address or 0) for frame in super().frames(thread, 2))
        return next(filter(None, spans), None)

    def scopes(self, thread: int) -> Sequence[Scope]:
        dictionary: Dictionary = self._latest.names if self._latest else self._first_dictionary
        return (dictionary.scope,)

    def regions(self) -> Sequence[Region]:
        return self._code.regions

    def memory(self, address: int, count: int) -> Sequence[MemoryRow]:
        return [self._explained(row) for row in super().memory(address, count)]

    def _explained(self, row: MemoryRow) -> MemoryRow:
        code, at = self._code, row.address
        if (term := code.compiled.terms.get(at)) is not None:
            return row._replace(instruction=code.syntax.texts[term], span=code.syntax.spans[term])
        if HEAP - self._decoder.depth <= at < HEAP:
            return row._replace(instruction=self._decoder.value(self.core.memory[at]).text)
        return row if at < code.compiled.label("PROGRAM") else row._replace(instruction="")

    def _in_terms(self, flows: Sequence[Flow]) -> Sequence[Flow]:
        """An address that stands for a term comes from other terms, not from other addresses."""
        label, pc = self._code.compiled.label, self.core.pc
        if pc in (label("DO_QUOTE"), label("DO_STUCK")):
            return [Flow(flow.target, "literal") for flow in flows]
        qte_result = label("DO_CAT") - 2
        operands = {qte_result: (0,), label("CAT_RESULT"): (1, 0)}.get(pc)
        if operands is None:
            return flows
        cells = [self.stack_cell(0, index) for index in operands]
        return [Flow(flow.target, "computed", cells) for flow in flows]

    def effect(self) -> Effect | None:
        """The flows are always those of one instruction."""
        effect = super().effect()
        if effect is None:
            return None
        if not self._beginning():
            return effect._replace(flows=self._in_terms(effect.flows), destination=None)
        code, at = self._code, self._running()
        if (term := code.compiled.terms.get(at)) is not None:
            top = [value.text for value in self.stack(0, 0, 2)]
            whole = term_effect(code.syntax, term, top, self.stack_depth(0))
            return effect._replace(summary=whole.summary, destination=whole.destination)
        statement, side = code.compiled.chores.get(at, (0, None))
        summary = effect.summary
        if side is not None:
            summary = side_summary(code.syntax, statement, side, self._decoder.result())
        return effect._replace(summary=summary, destination=None)
