"""Reads a file and the prelude into one `Syntax`."""

from collections.abc import Iterator, Mapping
from itertools import islice

from ..contract.diagnostics import Diagnostic, LoadError, quoted, suggest
from ..contract.limits import MAX_DIAGNOSTICS, MAX_NESTING
from ..contract.source import Source, Span
from ..toolkit.forth_habits import Echoes
from .forth import FORTH
from .lexer import MARKS, scan
from .syntax import DEFINED, END, QUOTATION, UNDEFINED, Body, Side, Syntax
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
    kinds: list[int] = []
    for term, text in enumerate(reader.texts):
        if body := definitions.get(text):
            reader.inside[term] = body.first
        kinds.append(DEFINED if body else combinators.get(text, UNDEFINED))
        if text == "[":
            kinds[term] = QUOTATION
    syntax = Syntax(
        (source, prelude),
        prelude_start,
        kinds,
        reader.texts,
        reader.spans,
        reader.following,
        reader.inside,
        combinators,
        definitions,
        reader.statements,
        (),
    )
    warnings = tuple(islice(_undefined_words(syntax), MAX_DIAGNOSTICS))
    if reader.errors:
        found = [*reader.errors[:MAX_DIAGNOSTICS], *warnings]
        raise LoadError(sorted(found, key=lambda diagnostic: diagnostic.span or ()))
    return syntax._replace(warnings=warnings)


def _undefined_words(syntax: Syntax) -> Iterator[Diagnostic]:
    known = [*syntax.combinators, *syntax.definitions]
    echoes = {source.name: Echoes(source) for source in syntax.sources}
    for kind, text, span in zip(syntax.kinds, syntax.texts, syntax.spans, strict=True):
        if kind == UNDEFINED and not text[0].isupper() and echoes[span.file].is_new(span):
            fix = FORTH.on(text) or suggest(text, known)
            fix = fix or "define it with `:=`, or start it with a capital"
            message = f"{quoted(text)} is not defined, so it stays in the result"
            yield Diagnostic(message, span, "warning", fix)


def _statements(source: Source) -> Iterator[tuple[list[_Token], list[Span]]]:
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
    def __init__(self) -> None:
        self.texts: list[str] = []
        self.spans: list[Span] = []
        self.following: list[int] = []
        self.inside: list[int] = []
        self.statements: list[list[Side]] = []
        self.errors: list[Diagnostic] = []

    def read(self, source: Source) -> dict[str, Body]:
        """Adds the terms and statements of `source`, and gives its definitions."""
        definitions: dict[str, Body] = {}
        for tokens, unclosed in _statements(source):
            name, span = tokens[0]
            if unclosed:
                # It has swallowed the rest of the file, so any other error there is an echo.
                for bracket in unclosed:
                    self._error("this `[` is never closed", bracket, "add a `]`")
            elif len(tokens) > 1 and tokens[1][0] == ":=" and name not in MARKS:
                body = self._sides(tokens[2:], tokens[1][1], may_claim=False)[0]
                definitions[name] = Body(body.first, span)
            else:
                if name == "==":
                    self._error("this `==` has nothing before it", span, "write `X == Y`")
                sides = self._sides(tokens, span, may_claim=True)
                self.statements.append(sides[:-1] if tokens[-1][0] == "==" else sides)
        return definitions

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
