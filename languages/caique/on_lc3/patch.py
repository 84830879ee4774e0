"""Compiles typed code to words that are added to a running machine's memory.

Its bytecode goes below x3000, between the operating system and that system's stack. The runtime
prints a value as a word only if it lies above the program's bytecode, so the names of words that
can stay on the stack go after the program's own names, and the call stack moves up for them.
"""

from collections.abc import Mapping

from ...contract.source import Span
from ..syntax import DEFINED, QUOTATION, Syntax
from .compiler import ROUTINES, Compiled

ROOM = range(0x0600, 0x2F00)
"""For the bytecode of all the typed code."""


class Patch:
    """What one snippet adds after the `earlier` ones, which are `number` in all. It never changes.

    `code` goes at `start`, and is over when it comes to `finish`. It includes the words that it
    needs and memory lacks. `spellings` go at `names_start`. The rest is as in `Compiled`.
    """

    def __init__(
        self, syntax: Syntax, compiled: Compiled, earlier: "Patch | None", first: int, span: Span
    ) -> None:
        self.earlier = earlier
        self.span = span
        self.number: int = earlier.number + 1 if earlier else 0
        self.start: int = earlier.end if earlier else ROOM.start
        self.names_start: int = earlier.names_end if earlier else compiled.label("CALL_STACK")
        self.code: list[int] = []
        self.spellings: list[int] = []
        self.terms: dict[int, int] = {}
        self.names: dict[int, str] = {}
        self.quotations: set[int] = set()
        self._syntax, self._compiled = syntax, compiled
        self._known = earlier._known if earlier else _operands_of(syntax, compiled)
        self._added: dict[tuple[str, int | None], int] = {}
        self._unfinished: list[int] = []

        self._add_terms(first)
        self.finish = self.end
        # A zero would return to the code that stands aside. The machine stops before this runs.
        self.code += compiled.label("DO_CLAIM"), 0
        for at in self._unfinished:  # It grows meanwhile.
            self.code[at + 1 - self.start] = self._operand(self.terms[at])
        if self._added:
            self._known = {**self._known, **self._added}

    @property
    def end(self) -> int:
        return self.start + len(self.code)

    @property
    def names_end(self) -> int:
        return self.names_start + len(self.spellings)

    def _add_terms(self, first: int) -> None:
        for term in self._syntax.sequence(first):
            self._unfinished.append(self.end)
            self._add_term(term, 0)

    def _add_term(self, term: int, operand: int) -> None:
        self.terms[self.end] = term
        self.code += self._compiled.label(ROUTINES[self._syntax.kinds[term]]), operand

    def _operand(self, term: int) -> int:
        syntax = self._syntax
        kind, text, inside = syntax.kinds[term], syntax.texts[term], syntax.inside[term]
        if kind == QUOTATION:
            at = self.end + 3
            self.quotations.add(at)
            self._add_term(term, at)
            self.code.append(0)
            self._add_terms(inside)
            self.code.append(0)
            return at
        key = text, inside if kind == DEFINED else None
        if known := self._known.get(key) or self._added.get(key):
            return known
        spelling = [*text.encode(errors="replace"), 0]
        if kind == DEFINED:
            body = self.end
            self._add_terms(inside)
            self.code += 0, body
            at = self.end
            self.code += spelling
        else:
            at = self.names_end
            self.spellings += spelling
        self._added[key], self.names[at] = at, text
        return at


def _operands_of(syntax: Syntax, compiled: Compiled) -> Mapping[tuple[str, int | None], int]:
    """The program's words, by their spelling and the first term of any body."""
    found: dict[tuple[str, int | None], int] = {}
    for at, text in compiled.names.items():
        body = syntax.definitions.get(text)
        found[text, body.first if body else None] = at
    return found
