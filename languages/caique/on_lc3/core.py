"""Follows the LC-3's hot loop from term to term. core.pxd gives it C types."""

from collections.abc import Iterable

from ...lc3 import architecture as lc3
from ...lc3.core import Core
from ...toolkit.buffers import zeros
from ...toolkit.compiled import codes
from ...toolkit.compiled.hot_loop import HotLoop
from .code_map import CodeMap
from .compiler import HEAP


class TermLoop(HotLoop):
    """Here, `marks` and `costs` are by the address of a term's bytecode.

    The core must stop at the runtime's dispatch while terms are counted or `stop_depth` is set.
    If `passes_terms`, no breakpoint or watch of the user's can stop it there, but for `marks`.
    """

    def __init__(self, core: Core, code: CodeMap) -> None:
        super().__init__(lc3.MEMORY_SIZE)
        self.has_call_level = True
        self.has_words = True
        label = code.compiled.label
        self.costs = zeros("q", lc3.MEMORY_SIZE)
        self.stop_depth = -1
        self.passes_terms = False
        self._core = core
        self._dispatch = code.dispatch
        self._stack_full, self._heap_full = code.dead_ends
        self._depth_at, self._stack_limit, self._heap = label("DEPTH"), label("CALL_STACK"), HEAP
        self._paying = 0
        self._addresses = zeros("q", lc3.MEMORY_SIZE)
        self._in_source = bytearray(lc3.MEMORY_SIZE)
        self._checked = bytearray(lc3.MEMORY_SIZE)
        self.take_in(code, code.places)

    def take_in(self, code: CodeMap, bytecode: Iterable[int]) -> None:
        """Notes what `code` now has at these addresses, if anything."""
        for at in bytecode:
            place = code.places.get(at)
            self._addresses[at] = (place.address or 0) if place else 0
            self._in_source[at] = bool(place and place.in_source)
            self._checked[at] = at in code.checks or code.is_finish(at)

    def advance(self, count: int) -> int:
        # No local holds the core, for counting that reference would cost two calls a step.
        self._core.counting = self.counting
        end = self._core.steps + (min(count, 1) if self.watching else count)
        while True:
            term = self._term()
            self.steps = self._core.steps
            outcome = self._core.advance(end - self._core.steps)
            if self.counting and self._core.steps > self.steps:
                self._count(term, self._core.steps - self.steps)
            self.steps = self._core.steps
            term = self._term()
            if outcome != codes.STOPPED:
                return outcome
            if self._needs_looking_at(term):
                return codes.RETURNING
            if not (term and self.passes_terms) or self.marked[term] or self.steps == end:
                return codes.STOPPED

    def _term(self) -> int:
        """The bytecode whose first instruction is the next, or 0."""
        return self._core.register_slots[5] if self._core.pc == self._dispatch else 0

    def _count(self, term: int, steps: int) -> None:
        if self._addresses[term]:
            self._core.counts[self._dispatch] -= 1
            self.counts[term] += 1
            self._paying = term
        self.costs[self._paying] += steps

    def _needs_looking_at(self, term: int) -> bool:
        pc = self._core.pc
        if pc == self._stack_full or pc == self._heap_full or self._checked[term]:
            return True
        return self._in_source[term] != 0 and self._core.words[self._depth_at] <= self.stop_depth

    # For conditions.

    def marked_address(self) -> int:
        return self._addresses[self._term()] or self._core.marked_address()

    def call_level(self) -> int:
        return self._core.words[self._depth_at]

    def stack_depth(self, thread: int) -> int:
        """A trap puts R6 aside while it runs."""
        top = self._core.register_slots[6 if self._core.psr & 0x8000 else lc3.SAVED_USP]
        return self._heap - top if self._stack_limit <= top <= self._heap else 0

    def stack_item(self, thread: int, index: int) -> int:
        """Terms compare as text."""
        return self.fail(codes.UNKNOWN if index < self.stack_depth(0) else codes.MISSING)

    def named_value(self, key: int) -> int:
        return self._core.named_value(key)

    def memory_word(self, address: int) -> int:
        return self._core.memory_word(address) if address >> 16 == 0 else self.fail(codes.MISSING)

    def name_was_read(self, key: int) -> bool:
        return self._core.name_was_read(key)

    def address_was_read(self, address: int) -> bool:
        return self._core.address_was_read(address)
