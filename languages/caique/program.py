"""What can be told of a caique program without running it, whichever the engine."""

from collections.abc import Sequence
from functools import cached_property

from ..contract.language import Definition, Program, Site
from ..contract.source import Source
from ..contract.views import Scope, Value, Variable
from .syntax import END, QUOTATION, Syntax
from .wording import written

TERM_BASE = 0x20000
"""The code address of a term is this plus its number, which keeps clear of LC-3 addresses."""


def result_address(syntax: Syntax, statement: int) -> int:
    """The code address at which a statement's result is complete, and about to be printed.

    A source step ends here too, at the first side's `end`, so that the result can be looked at.
    """
    return TERM_BASE + len(syntax.kinds) + statement


def dictionary(syntax: Syntax) -> Scope:
    """The defined words, the user's before the prelude's."""
    prelude = syntax.sources[1].name
    words = (
        Variable(name, Value(written(syntax, first)), None, span, span.file == prelude)
        for name, (first, span) in syntax.definitions.items()
    )
    return Scope("Dictionary", tuple(sorted(words, key=lambda word: word.dimmed)))


class CaiqueProgram(Program):
    """An engine adds `start`, and any `bundled` code of its own."""

    def __init__(self, syntax: Syntax, bundled: Sequence[Source] = ()) -> None:
        super().__init__([*syntax.sources, *bundled], syntax.warnings)
        self.syntax = syntax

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
        spans = sorted((body.span, name) for name, body in self.syntax.definitions.items())
        return [Definition(name, span) for span, name in spans if span.file == own]

    @cached_property
    def _term_sites(self) -> list[Site]:
        """Leaves out what never runs: overridden definitions, and the terms of a claimed side
        but its first, which stands for the check."""
        syntax = self.syntax
        pending = [(body.first, name) for name, body in syntax.definitions.items()]
        pending += ((sides[0].first, "main") for sides in syntax.statements)
        claimed = (side.first for sides in syntax.statements for side in sides[1:])
        owners = {term: "main" for term in claimed if term != END}
        while pending:
            first, owner = pending.pop()
            for term in syntax.sequence(first):
                owners[term] = owner
                if syntax.kinds[term] == QUOTATION:
                    pending.append((syntax.inside[term], owner))
        return [Site(TERM_BASE + term, syntax.spans[term], owners[term]) for term in sorted(owners)]
