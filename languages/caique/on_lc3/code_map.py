"""Where the program and the runtime stand in LC-3 memory."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from ...contract.source import Source, Span
from ...contract.views import Region
from ...lc3 import architecture as lc3
from ...lc3.layout import Layout
from ...lc3.program import operating_system
from ..program import TERM_BASE, result_address
from ..syntax import END, Syntax
from .compiler import HEAP, Chore, compile_program

EDITION = 0


class Place(NamedTuple):
    """A piece of bytecode. `address` is its code address in the source, if it has one."""

    span: Span
    address: int | None
    in_source: bool


class CodeMap:
    """`places` are by the address of their bytecode, and `bytecode` leads back from a code
    address. A term begins when the PC is at `dispatch` with R5 at the term. `checks` are the
    prints and claims, which may fault. At the `dead_ends`, memory is full."""

    def __init__(self, syntax: Syntax, runtime: Source, system: Source) -> None:
        self.syntax = syntax
        self.compiled = compiled = compile_program(syntax, runtime)
        self.layout = Layout([compiled.image], operating_system(system))
        self.dispatch = compiled.label("DISPATCH")
        self.dead_ends = compiled.label("STACK_FULL"), compiled.label("HEAP_FULL")
        self.places = {
            at: Place(syntax.spans[term], TERM_BASE + term, term < syntax.prelude_start)
            for at, term in compiled.terms.items()
        }
        self.places.update((at, self._place_of(chore)) for at, chore in compiled.chores.items())
        self.bytecode: dict[int, list[int]] = {}
        for at, place in self.places.items():
            if place.address:
                self.bytecode.setdefault(place.address, []).append(at)
        self.checks = {at: one for at, one in compiled.chores.items() if one.side is not None}

    def _place_of(self, chore: Chore) -> Place:
        sides = self.syntax.statements[chore.statement]
        if chore.side is None:
            return Place(sides[-1].end, None, in_source=False)
        result = result_address(self.syntax, chore.statement)
        if chore.side == 0:
            return Place(sides[0].end, result, in_source=True)
        first, span, _ = sides[chore.side]
        return Place(span, result if first == END else TERM_BASE + first, in_source=True)

    @cached_property
    def regions(self) -> Sequence[Region]:
        """The two stacks share one stretch of memory, which is shown in halves."""
        label = self.compiled.label
        starts = (
            (lc3.USER_SPACE, "runtime", "the inner loop and the combinators"),
            (label("TERM"), "variables", "of the runtime"),
            (label("DO_CLAIM"), "printer", "the rest of the runtime"),
            (label("PROGRAM"), "bytecode", "two words a term"),
            (label("NAMES"), "names", "of words"),
            (label("CALL_STACK"), "call stack", "grows up to R3"),
            ((label("CALL_STACK") + HEAP) // 2, "stack", "grows down to R6"),
            (HEAP, "heap", "three words a cell"),
        )
        ends = [*(start for start, _, _ in starts[1:]), lc3.DEVICES]
        own = (
            Region(name, start, end - start, note)
            for (start, name, note), end in zip(starts, ends, strict=True)
        )
        rest = (one for one in self.layout.regions if not lc3.USER_SPACE <= one.start < lc3.DEVICES)
        return tuple(sorted([*own, *rest], key=lambda region: region.start))
