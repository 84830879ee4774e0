"""Reads a file and the prelude into one `Syntax`, and adds typed code to it."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

from ..contract.diagnostics import Diagnostic, LoadError, quoted, suggest
from ..contract.limits import MAX_DIAGNOSTICS, MAX_NESTING
from ..contract.source import Source, Span
from ..toolkit.forth_habits import Echoes
from .forth import FORTH
from .lexer import MARKS, scan
from .syntax import DEFINED, END, MOST_TYPED_TERMS, QUOTATION, UNDEFINED, UQT, Body, Side, Syntax
from .words import COMBINATORS

_Token = tuple[str, Span]


def parse(source: Source, prelude: Source, combinators: Mapping[str, int] = COMBINATORS) -> Syntax:
    """Raises `LoadError` if the source has errors."""
    reader = _Reader()
    own = reader.read(source)
    prelude_start = len(reader.texts)
    own_statements = len(reader.statements)
    definitions = reader.read(prelude) | own
    del reader.statements[own_statements:]  # A prelude only defines.
    reader.resolve(definitions, combinators)
    prelude_end = len(reader.texts)
    reader.add_spare_terms(Span(prelude.name, 1, 1))
    syntax = Syntax(
        (source, prelude),
        prelude_start,
        prelude_end,
        reader.kinds,
        reader.texts,
        reader.spans,
        reader.following,
        reader.inside,
        combinators,
        definitions,
        reader.statements,
        (),
    )
    undefined = _undefined_words(syntax, range(prelude_end), syntax.sources, definitions)
    warnings = tuple(islice(undefined, MAX_DIAGNOSTICS))
    if reader.errors:
        raise reader.failure(warnings)
    return syntax._replace(warnings=warnings)


class TypedTerms(NamedTuple):
    """Its plain statements are one sequence, from `first`. `known` has its `definitions`, and all
    the others that it could use."""

    terms: range
    first: int
    claims: Sequence[Sequence[Side]]
    definitions: Mapping[str, Body]
    known: Mapping[str, Body]
    warnings: Sequence[Diagnostic]


def parse_typed(syntax: Syntax, source: Source, known: Mapping[str, Body]) -> TypedTerms:
    """Adds the terms of `source` to `syntax`, or raises `LoadError`."""
    reader, start = _Reader(syntax), len(syntax.kinds)
    definitions = reader.read(source)
    known = {**known, **definitions} if definitions else known
    reader.resolve(known, syntax.combinators)
    terms = range(start, len(syntax.kinds))
    warnings = tuple(islice(_undefined_words(syntax, terms, [source], known), MAX_DIAGNOSTICS))
    if terms.stop - syntax.typed_start > MOST_TYPED_TERMS:
        message = f"typed code may have {MOST_TYPED_TERMS:,} terms in all"
        fix = "put the code in a file, and load that"
        reader.errors.append(Diagnostic(message, syntax.spans[start], suggestion=fix))
    if reader.errors:
        reader.forget_from(start)
        raise reader.failure(warnings)
    firsts = [sides[0].first for sides in reader.statements if len(sides) == 1]
    for first, next_first in pairwise(firsts):
        *_, last = syntax.sequence(first)
        syntax.following[last] = next_first
    claims = [sides for sides in reader.statements if len(sides) > 1]
    return TypedTerms(terms, firsts[0] if firsts else END, claims, definitions, known, warnings)


def _undefined_words(
    syntax: Syntax, terms: range, sources: Sequence[Source], definitions: Mapping[str, Body]
) -> Iterator[Diagnostic]:
    echoes = {source.name: Echoes(source) for source in sources}
    for term in terms:
        kind, text, span = syntax.kinds[term], syntax.texts[term], syntax.spans[term]
        if kind == UNDEFINED and not text[0].isupper() and echoes[span.file].is_new(span):
            fix = FORTH.on(text) or suggest(text, [*syntax.combinators, *definitions])
            fix = fix or "define it with `:=`, or start it with a capital"
            message = f"{quoted(text)} is not defined, so it stays in the result"
            yield Diagnostic(message, span, "warning", fix)


def statements(source: Source) -> Iterator[tuple[list[_Token], list[Span]]]:
    """The tokens of each statement, and the brackets that it leaves open."""
    statement: list[_Token] = []
    opened: list[Span] = []
    for number, line in enumerate(source.lines, 1):
        tokens = [token for token in scan(line) if token[0][0] != "#"]
        if statement and tokens and not opened and tokens[0][0] != "==":
            yield statement, []
            statement = []
        for text, column in tokens:
            span = Span(source.name, number, column, len(text))
            statement.append((text, span))
            if text == "[":
                opened.append(span)
            elif text == "]" and opened:
                opened.pop()
    if statement:
        yield statement, opened


class _Reader:
    def __init__(self, syntax: Syntax | None = None) -> None:
        """It adds to the terms of `syntax`."""
        self.kinds: list[int] = syntax.kinds if syntax else []
        self.texts: list[str] = syntax.texts if syntax else []
        self.spans: list[Span] = syntax.spans if syntax else []
        self.following: list[int] = syntax.following if syntax else []
        self.inside: list[int] = syntax.inside if syntax else []
        self.statements: list[list[Side]] = []
        self.errors: list[Diagnostic] = []

    def read(self, source: Source) -> dict[str, Body]:
        """Adds the terms and statements of `source`, and gives its definitions."""
        definitions: dict[str, Body] = {}
        for tokens, unclosed in statements(source):
            name, span = tokens[0]
            if unclosed:
                # It has swallowed the rest of the file, so any other error there is an echo.
                for bracket in unclosed:
                    self._error("this `[` is never closed", bracket, "add a `]`")
            elif len(tokens) > 1 and tokens[1][0] == ":=" and name not in MARKS:
                body = self._sides(tokens[2:], tokens[1][1], may_claim=False)[0]
                definitions[name] = Body(body.first, span, tokens[-1][1].line)
            else:
                if name == "==":
                    self._error("this `==` has nothing before it", span, "write `X == Y`")
                sides = self._sides(tokens, span, may_claim=True)
                self.statements.append(sides[:-1] if tokens[-1][0] == "==" else sides)
        return definitions

    def resolve(self, definitions: Mapping[str, Body], combinators: Mapping[str, int]) -> None:
        """Gives the new terms their meanings, for good."""
        for term in range(len(self.kinds), len(self.texts)):
            text = self.texts[term]
            if body := definitions.get(text):
                self.inside[term] = body.first
            kind = DEFINED if body else combinators.get(text, UNDEFINED)
            self.kinds.append(QUOTATION if text == "[" else kind)

    def add_spare_terms(self, span: Span) -> None:
        for _ in range(len(self.statements) + 1):
            self._term("uqt", span)
            self.kinds.append(UQT)

    def forget_from(self, term: int) -> None:
        for column in (self.kinds, self.texts, self.spans, self.following, self.inside):
            del column[term:]

    def failure(self, warnings: Sequence[Diagnostic]) -> LoadError:
        found = [*self.errors[:MAX_DIAGNOSTICS], *warnings]
        return LoadError(sorted(found, key=lambda diagnostic: diagnostic.span or ()))

    def _sides(self, tokens: list[_Token], start: Span, *, may_claim: bool) -> list[Side]:
        sides: list[Side] = []
        quotations: list[int] = []
        first = previous = END
        last = start
        for text, span in tokens:
            if text == "]" and quotations:
                previous = quotations.pop()
            elif text == "==" and may_claim and not quotations:
                sides.append(self._side(first, last))
                first = previous = END
            elif text in MARKS and text != "[":
                self._misplaced(text, span, in_quotation=bool(quotations))
            else:
                term = self._term(text, span)
                if previous != END:
                    self.following[previous] = term
                elif quotations:
                    self.inside[quotations[-1]] = term
                else:
                    first = term
                previous = term
                if text == "[":
                    if len(quotations) == MAX_NESTING:
                        self._error(f"quotations nest more than {MAX_NESTING:,} deep here", span)
                    quotations.append(term)
                    previous = END
            last = span
        return [*sides, self._side(first, last)]

    def _term(self, text: str, span: Span) -> int:
        self.texts.append(text)
        self.spans.append(span)
        self.following.append(END)
        self.inside.append(END)
        return len(self.texts) - 1

    def _side(self, first: int, last: Span) -> Side:
        end = Span(last.file, last.line, last.column + last.length)
        return Side(first, last if first == END else self.spans[first], end)

    def _misplaced(self, mark: str, span: Span, *, in_quotation: bool) -> None:
        if mark == "]":
            self._error("this `]` has no `[` to close", span, "remove it, or add a `[` before it")
        elif in_quotation:
            self._error(f"`{mark}` cannot stand inside a quotation", span, "is a `]` missing?")
        elif mark == ":=":
            fix = "write `name := terms` on a line of its own"
            self._error("`:=` needs exactly one name before it", span, fix)
        else:
            fix = "make the claim a statement of its own: `name == terms`"
            self._error("a definition cannot hold a claim", span, fix)

    def _error(self, message: str, span: Span, fix: str = "") -> None:
        self.errors.append(Diagnostic(message, span, suggestion=fix))
