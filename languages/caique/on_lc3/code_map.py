"""Where the program and the runtime stand in LC-3 memory."""

from collections.abc import Iterator, Sequence
from copy import copy
from typing import NamedTuple

from ...contract.source import Source, Span
from ...contract.views import Region
from ...lc3 import architecture as lc3
from ...lc3.layout import Layout
from ...lc3.program import operating_system
from ..program import TERM_BASE, result_address
from ..syntax import END, Syntax
from .compiler import HEAP, Chore, compile_program
from .patch import ROOM, Patch

EDITION = 0


class Place(NamedTuple):
    """A piece of bytecode. `address` is its code address in the source, if it has one."""

    span: Span
    address: int | None
    in_source: bool


class CodeMap:
    """`places` are by the address of their bytecode, and `bytecode` leads back from a code
    address. A term begins when the PC is at `dispatch` with R5 at the term. `checks` are the
    prints and claims, which may fault. At the `dead_ends`, memory is full.

    Each machine has its `own_copy`, which also knows the typed code in that machine's memory. The
    calls that are in sight begin at `calls_start`.
    """

    def __init__(self, syntax: Syntax, runtime: Source, system: Source) -> None:
        self.syntax = syntax
        self.compiled = compiled = compile_program(syntax, runtime)
        self.layout = Layout([compiled.image], operating_system(system))
        self.dispatch = compiled.label("DISPATCH")
        self.dead_ends = compiled.label("STACK_FULL"), compiled.label("HEAP_FULL")
        self.calls_start = compiled.label("CALL_STACK")
        self._patches: list[Patch] = []
        self.places = {at: self._place_of_term(term) for at, term in compiled.terms.items()}
        self.places.update((at, self._place_of(chore)) for at, chore in compiled.chores.items())
        self.bytecode: dict[int, tuple[int, ...]] = {}
        for at, place in self.places.items():
            if place.address:
                self.bytecode[place.address] = (*self.bytecode.get(place.address, ()), at)
        self.checks = {at: one for at, one in compiled.chores.items() if one.side is not None}

    def own_copy(self) -> "CodeMap":
        own, compiled = copy(self), self.compiled
        own.places, own.bytecode, own._patches = {**self.places}, {**self.bytecode}, []
        own.compiled = compiled._replace(
            terms={**compiled.terms}, names={**compiled.names}, quotations={*compiled.quotations}
        )
        return own

    def follow(self, latest: Patch | None) -> list[Patch]:
        """Knows the patches up to `latest`, and no others. Gives those that came or went."""
        patches = self._patches
        added: list[Patch] = []
        while latest and patches[latest.number : latest.number + 1] != [latest]:
            added.append(latest)
            latest = latest.earlier
        kept = latest.number + 1 if latest else 0
        removed = patches[kept:]
        patches[kept:] = reversed(added)
        for patch in removed:
            self._forget(patch)
        for patch in added:
            self._learn(patch)
        return [*removed, *added]

    def _learn(self, patch: Patch) -> None:
        self.compiled.terms.update(patch.terms)
        self.compiled.names.update(patch.names)
        self.compiled.quotations.update(patch.quotations)
        self.places[patch.finish] = Place(patch.span, None, in_source=False)
        for at, term in patch.terms.items():
            self.places[at] = self._place_of_term(term)
            self.bytecode[TERM_BASE + term] = (*self.bytecode.get(TERM_BASE + term, ()), at)

    def _forget(self, patch: Patch) -> None:
        for at in patch.names:
            del self.compiled.names[at]
        self.compiled.quotations.difference_update(patch.quotations)
        del self.places[patch.finish]
        for at, term in patch.terms.items():
            del self.compiled.terms[at], self.places[at]
            self.bytecode.pop(TERM_BASE + term, None)  # A term is compiled in one patch only.

    def is_finish(self, at: int) -> bool:
        """Whether some typed code is over at this bytecode."""
        return at in ROOM and at in self.places and at not in self.compiled.terms

    @property
    def names_end(self) -> int:
        return self._patches[-1].names_end if self._patches else self.compiled.label("CALL_STACK")

    def _place_of_term(self, term: int) -> Place:
        return Place(self.syntax.spans[term], TERM_BASE + term, self.syntax.is_own(term))

    def _place_of(self, chore: Chore) -> Place:
        sides = self.syntax.statements[chore.statement]
        if chore.side is None:
            return Place(sides[-1].end, None, in_source=False)
        result = result_address(self.syntax, chore.statement)
        if chore.side == 0:
            return Place(sides[0].end, result, in_source=True)
        first, span, _ = sides[chore.side]
        return Place(span, result if first == END else TERM_BASE + first, in_source=True)

    @property
    def regions(self) -> Sequence[Region]:
        """The two stacks share one stretch of memory, which is shown in halves."""
        label = self.compiled.label
        starts = (
            (lc3.USER_SPACE, "runtime", "the inner loop and the combinators"),
            (label("TERM"), "variables", "of the runtime"),
            (label("DO_CLAIM"), "printer", "the rest of the runtime"),
            (label("PROGRAM"), "bytecode", "two words a term"),
            (label("NAMES"), "names", "of words"),
            (self.names_end, "call stack", "grows up to R3"),
            ((self.names_end + HEAP) // 2, "stack", "grows down to R6"),
            (HEAP, "heap", "three words a cell"),
        )
        ends = [*(start for start, _, _ in starts[1:]), lc3.DEVICES]
        own = (
            Region(name, start, end - start, note)
            for (start, name, note), end in zip(starts, ends, strict=True)
        )
        rest = (one for one in self.layout.regions if not lc3.USER_SPACE <= one.start < lc3.DEVICES)
        parts = (part for region in rest for part in self._with_typed_code(region))
        return tuple(sorted([*own, *parts], key=lambda region: region.start))

    def _with_typed_code(self, region: Region) -> Iterator[Region]:
        end = region.start + region.size
        if not (self._patches and region.start < ROOM.start and ROOM.stop < end):
            yield region
            return
        used = self._patches[-1].end
        yield region._replace(size=ROOM.start - region.start)
        yield Region("typed code", ROOM.start, used - ROOM.start, "its bytecode")
        yield region._replace(start=used, size=end - used)
