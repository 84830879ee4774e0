"""Reads the runtime's memory back as terms. Any word may have been changed to any other."""

from collections.abc import Iterable, Iterator
from itertools import islice

from ...contract.limits import MAX_KEPT_OUTPUT_BYTES
from ...contract.views import Value
from ...lc3 import architecture as lc3
from ...lc3.core import Core
from ..wording import derivation_line, spelled
from .code_map import CodeMap
from .compiler import HEAP, TERM_SIZE

# Enough to go down through every cell of the heap; only a cycle needs more.
_MOST_SILENT_CELLS = 11_000
_ENTRY_SIZE = 2


class Decoder:
    """An item is a word of the stack: a quotation, or the address of a word's name."""

    def __init__(self, code: CodeMap, core: Core) -> None:
        self._code = code
        self._compiled = compiled = code.compiled
        self._core = core
        self._memory = core.memory
        self._calls = compiled.label("CALL_STACK")

    @property
    def top(self) -> int:
        """The address of the top item. A trap puts R6 aside while it runs."""
        core = self._core
        return core.registers[6 if core.psr & 0x8000 else lc3.SAVED_USP]

    @property
    def depth(self) -> int:
        return HEAP - self.top if self._calls <= self.top <= HEAP else 0

    def stack(self, start: int, count: int) -> Iterator[Value]:
        """Top first."""
        indexes = range(start, min(start + count, self.depth))
        return (self.value(self._memory[self.top + index]) for index in indexes)

    def entries(self) -> range:
        """The addresses of the call stack's entries, innermost first."""
        end = self._core.registers[3]
        return range(
            end - _ENTRY_SIZE if end <= HEAP else 0, self._code.calls_start - 1, -_ENTRY_SIZE
        )

    def calls(self) -> Iterator[int]:
        """Those of the entries that are returns."""
        calls = (entry for entry in self.entries() if self._memory[entry + 1])
        # While a result is printed there are no calls, and the room holds something else.
        return islice(calls, self._memory[self._compiled.label("DEPTH")])

    def contents(self, quotation: int) -> Iterator[int]:
        """The terms of a quotation, as items."""
        memory, later, silent = self._memory, [quotation], 0
        while later and silent < _MOST_SILENT_CELLS:
            at = later.pop()
            silent += 1
            if not HEAP <= at < lc3.DEVICES:
                while at in self._compiled.terms:
                    silent = 0
                    yield memory[at + 1]
                    at += TERM_SIZE
            elif memory[at + 2]:
                later += (memory[at + 2], memory[at + 1])
            else:
                silent = 0
                yield memory[at + 1]

    def is_quotation(self, item: int) -> bool:
        return HEAP <= item < lc3.DEVICES or item in self._compiled.quotations

    def tokens(self, items: Iterable[int]) -> Iterator[str]:
        """Words and brackets. They may never end."""
        open_ones = [iter(items)]
        while open_ones:
            item = next(open_ones[-1], None)
            if item is None:
                open_ones.pop()
                if open_ones:
                    yield "]"
            elif self.is_quotation(item):
                open_ones.append(self.contents(item))
                yield "["
            else:
                yield self._compiled.names.get(item, f"<x{item:04X}>")

    def value(self, item: int) -> Value:
        text = spelled(self.tokens([item]))
        return Value(text, handle=item if self.is_quotation(item) and text != "[]" else None)

    def result(self) -> str:
        return spelled(self.tokens(reversed(self._memory[HEAP - self.depth : HEAP])))

    def is_too_long_to_print(self) -> bool:
        """Quotations share their parts, so a few cells can spell more than could ever be printed.
        This counts the names, and a byte for each other term, which is never too many."""
        result = self._memory[HEAP - self.depth : HEAP]
        sizes: dict[int, int] = {}
        pending = [(item, False) for item in result]
        while pending:
            item, parts_known = pending.pop()
            if parts_known:
                own, parts = self._parts(item)
                sizes[item] = min(own + sum(sizes[part] for part in parts), MAX_KEPT_OUTPUT_BYTES)
            elif item not in sizes:
                sizes[item] = 0  # For a cycle.
                pending += [(item, True), *((part, False) for part in self._parts(item)[1])]
        return sum(sizes[item] for item in result) >= MAX_KEPT_OUTPUT_BYTES

    def _parts(self, item: int) -> tuple[int, list[int]]:
        """The bytes that an item surely adds by itself, and the items that it is made of."""
        if not self.is_quotation(item):
            return len(self._compiled.names.get(item, "")), []
        if item >= HEAP and self._memory[item + 2]:
            return 0, [self._memory[item + 1], self._memory[item + 2]]
        terms = list(self.contents(item))
        return len(terms), terms

    def derivation(self) -> str:
        """It is true between terms only."""
        stack = (value.text for value in self.stack(0, self.depth))
        return derivation_line(stack, self.tokens(self._left_to_run()))

    def _left_to_run(self) -> Iterator[int]:
        yield from self.contents(self._core.registers[5])
        for entry in self.entries():
            yield from self.contents(self._memory[entry])
