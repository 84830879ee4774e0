"""What can be told of a caique program without running it, whichever the engine."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from ..contract.diagnostics import Diagnostic, LoadError
from ..contract.findings import Finding
from ..contract.language import Definition, Program, Site, WholeDefinition
from ..contract.source import Source
from ..contract.typed_code import TYPED_FRAME, Call, Snippet
from .dictionary import Dictionary
from .parser import TypedTerms, parse_typed
from .syntax import DEFINED, END, QUOTATION, Body, Syntax
from .wording import all_hold

TERM_BASE = 0x20000
"""The code address of a term is this plus its number, which keeps clear of LC-3 addresses."""


def result_address(syntax: Syntax, statement: int) -> int:
    """The code address at which a statement's result is complete, and about to be printed.

    A source step ends here too, at the first side's `end`, so that the result can be looked at.
    """
    return TERM_BASE + syntax.prelude_end + statement


class CaiqueProgram(Program):
    """An engine adds `start`, and any `bundled` code of its own."""

    def __init__(self, syntax: Syntax, bundled: Sequence[Source] = ()) -> None:
        super().__init__([*syntax.sources, *bundled], syntax.warnings)
        self.syntax = syntax
        self.dictionary = Dictionary(syntax, syntax.definitions)

    def sites(self) -> Sequence[Site]:
        return self._term_sites

    def other_sites(self) -> Sequence[Site]:
        syntax = self.syntax
        return [
            Site(result_address(syntax, statement), sides[0].span, "main")
            for statement, sides in enumerate(syntax.statements)
        ]

    def entries(self, name: str) -> Sequence[int]:
        syntax = self.syntax
        body = syntax.definitions.get(name)
        if body and 0 <= body.first < syntax.prelude_start:
            return [TERM_BASE + body.first]
        kind = None if body else syntax.combinators.get(name)
        return [
            TERM_BASE + term
            for term in range(syntax.prelude_start)
            if syntax.texts[term] == name or syntax.kinds[term] == kind
        ]

    def definitions(self) -> Sequence[Definition]:
        own = self.sources[0].name
        return [one for one in _definitions(self.syntax.definitions) if one.span.file == own]

    @cached_property
    def _term_sites(self) -> list[Site]:
        """Leaves out what never runs: overridden definitions, and the terms of a claimed side
        but its first, which stands for the check."""
        syntax = self.syntax
        claimed = (side.first for sides in syntax.statements for side in sides[1:])
        owners = {term: "main" for term in claimed if term != END}
        starts = [(sides[0].first, "main") for sides in syntax.statements]
        return self._sites_of(owners | self._owners(syntax.definitions, starts))

    def _owners(self, words: Mapping[str, Body], starts: list[tuple[int, str]]) -> dict[int, str]:
        """The terms of the words and of the sequences, each with the name that it goes under."""
        syntax = self.syntax
        owners: dict[int, str] = {}
        pending = [*((body.first, name) for name, body in words.items()), *starts]
        while pending:
            first, owner = pending.pop()
            for term in syntax.sequence(first):
                owners[term] = owner
                if syntax.kinds[term] == QUOTATION:
                    pending.append((syntax.inside[term], owner))
        return owners

    def _sites_of(self, owners: Mapping[int, str]) -> list[Site]:
        spans = self.syntax.spans
        return [Site(TERM_BASE + term, spans[term], owners[term]) for term in sorted(owners)]

    def analyse(self) -> Iterable[Finding | None]:
        from .analysis import signatures

        return signatures(self.syntax)

    def load_typed(self, source: Source, thread: int, earlier: Snippet | None) -> Snippet:
        """Its `start` is its first term, and its `names` are a `Dictionary`."""
        before: Dictionary = earlier.names if earlier else self.dictionary
        typed = parse_typed(self.syntax, source, before.bodies)
        notes = self._check_claims(typed)
        owners = self._owners(typed.definitions, [(typed.first, TYPED_FRAME)])
        return Snippet(
            source,
            typed.first,
            self._sites_of(owners),
            definitions=_definitions(typed.definitions),
            entries=self._typed_entries(typed, owners),
            names=before.after(typed),
            warnings=[*typed.warnings, *notes],
        )

    def _check_claims(self, typed: TypedTerms) -> list[Diagnostic]:
        """A typed claim does not depend on the stack, so it is decided before anything runs."""
        if not typed.claims:
            return []
        from .claims import check

        for sides in typed.claims:
            if fault := check(self.syntax, sides, has_run=False):
                raise LoadError([*typed.warnings, fault])
        return [Diagnostic(all_hold(sum(len(sides) - 1 for sides in typed.claims)), None, "note")]

    def _typed_entries(self, typed: TypedTerms, terms: Iterable[int]) -> dict[str, list[int]]:
        """By the same rule as `entries`."""
        syntax = self.syntax
        bodies = ((name, body.first) for name, body in typed.definitions.items())
        entries = {name: [TERM_BASE + first] for name, first in bodies if first != END}
        for term in terms:
            kind, body = syntax.kinds[term], syntax.inside[term]
            if kind == DEFINED and body != END and syntax.is_own(body):
                continue
            spellings = (name for name, one in syntax.combinators.items() if one == kind)
            for name in {syntax.texts[term], *(one for one in spellings if one not in typed.known)}:
                entries.setdefault(name, []).append(TERM_BASE + term)
        return entries

    def code_for(self, call: Call) -> str:
        code = super().code_for(call)
        marks = any(mark in code for mark in ("==", ":=", "#"))
        if marks or any(isinstance(argument, int) for argument in call.arguments):
            fix = "write it as in `call swap([A], [B])`"
            raise LoadError(
                [Diagnostic("a call takes a word and quotations", None, suggestion=fix)]
            )
        return code


def _definitions(bodies: Mapping[str, Body]) -> list[Definition]:
    found = (
        WholeDefinition(name, body.span, None, body.last_line) for name, body in bodies.items()
    )
    return sorted(found, key=lambda known: known.span)
