"""What the server says of a document, in the protocol's terms."""

import re
from collections.abc import Callable, Iterator

from lsprotocol import types

from ..languages import Diagnostic, Span, TokenKind
from ..languages.static.vocabulary import Entry
from .document import Document
from .positions import Positions

_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "note": types.DiagnosticSeverity.Information,
}
LEGEND = types.SemanticTokensLegend(
    ["comment", "number", "string", "keyword", "function", "variable", "operator"],
    ["declaration", "defaultLibrary"],
)
_DECLARATION, _DEFAULT_LIBRARY = 1, 2
_TOKEN_TYPES: dict[TokenKind, tuple[str, int]] = {
    "comment": ("comment", 0),
    "number": ("number", 0),
    "string": ("string", 0),
    "keyword": ("keyword", 0),
    "builtin": ("function", _DEFAULT_LIBRARY),
    "definition": ("function", _DECLARATION),
    "word": ("function", 0),
    "variable": ("variable", 0),
    "bracket": ("operator", 0),
}
_MARKDOWN_SIGNS = re.compile(r"[\\`*_\[\]<>#&~]")


class Answers:
    def __init__(self, uri: str, document: Document, units: Callable[[str], int]) -> None:
        self._uri = uri
        self._document = document
        self._positions = Positions(document.source, units)

    def _is_here(self, span: Span) -> bool:
        return span.file == self._document.source.name

    def diagnostics(self) -> list[types.Diagnostic]:
        analysis = self._document.analysis
        return [*map(self._diagnostic, analysis.warnings), *self._unreachable()]

    def _diagnostic(self, found: Diagnostic) -> types.Diagnostic:
        span = found.span if found.span and self._is_here(found.span) else Span("", 1, 1)
        advice = [f"help: {found.suggestion}"] if found.suggestion else []
        message = "\n".join([found.message, *found.notes, *advice])
        severity = _SEVERITIES[found.severity]
        return types.Diagnostic(self._positions.range(span), message, severity, source="stackdbg")

    def _unreachable(self) -> Iterator[types.Diagnostic]:
        """One for each run of lines. Editors dim these, and do not list them as problems."""
        ranges: list[types.Range] = []
        for span in sorted(filter(self._is_here, self._document.analysis.unreachable)):
            this = self._positions.range(span)
            if ranges and ranges[-1].end.line + 1 >= this.start.line:
                this = types.Range(ranges.pop().start, this.end)
            ranges.append(this)
        for one in ranges:
            yield types.Diagnostic(
                one,
                "nothing leads here",
                types.DiagnosticSeverity.Hint,
                source="stackdbg",
                tags=[types.DiagnosticTag.Unnecessary],
            )

    def _word_at(self, position: types.Position) -> Span | None:
        return self._document.word_at(*self._positions.place(position))

    def hover(self, position: types.Position) -> types.Hover | None:
        if not (word := self._word_at(position)) or not (entry := self._document.meaning(word)):
            return None
        heading = f"{entry.name} {entry.signature}".rstrip()
        if entry.span and self._is_here(entry.span):
            written = self._document.source.lines[entry.span.line - 1]
            text = f"{_code(heading)}\n\nLine {entry.span.line}:\n\n{self._own_code(written)}"
        else:
            text = f"{_code(heading)}\n\n" + _MARKDOWN_SIGNS.sub(r"\\\g<0>", entry.text)
        contents = types.MarkupContent(types.MarkupKind.Markdown, text)
        return types.Hover(contents, self._positions.range(word))

    def _own_code(self, line: str) -> str:
        return _code(" ".join(line[:400].split()), self._document.language.name)

    def completions(self, position: types.Position) -> list[types.CompletionItem]:
        document, (line, column) = self._document, self._positions.place(position)
        token = document.token_at(line, column - 1) if column > 1 else None
        if token and token.kind in ("comment", "string"):
            return []
        is_begun = token and token.kind != "bracket" and column <= token.column + token.length
        start = token.column if token and is_begun else column
        typed = Span(document.source.name, line, start, column - start)
        replaced = self._positions.range(typed)
        return [
            types.CompletionItem(
                entry.name,
                kind=types.CompletionItemKind.Function
                if entry.span
                else types.CompletionItemKind.Keyword,
                detail=entry.signature or None,
                documentation=entry.text,
                text_edit=types.TextEdit(replaced, entry.name),
            )
            for entry in document.vocabulary.completions(document.source.excerpt(typed))
            if not (entry.span and entry.span[:3] == typed[:3])  # The name being defined.
        ]

    def _location(self, span: Span) -> types.Location:
        return types.Location(self._uri, self._positions.range(span))

    def _defined_at(self, word: Span) -> Span | None:
        entry = self._document.meaning(word)
        return entry.span if entry and entry.span and self._is_here(entry.span) else None

    def definition(self, position: types.Position) -> types.Location | None:
        span = (word := self._word_at(position)) and self._defined_at(word)
        return self._location(span) if span else None

    def references(self, position: types.Position, with_definition: bool) -> list[types.Location]:
        if not (word := self._word_at(position)):
            return []
        unwanted = None if with_definition else self._defined_at(word)
        return [self._location(span) for span in self._document.uses(word) if span != unwanted]

    def symbols(self) -> list[types.DocumentSymbol]:
        entries = self._document.vocabulary.defined_in(self._document.source.name)
        return [self._symbol(entry, entry.span) for entry in entries if entry.span]

    def _symbol(self, entry: Entry, span: Span) -> types.DocumentSymbol:
        name = self._positions.range(span)
        end = self._positions.end_of(span.line + entry.further_lines)
        is_label = entry.is_address and not entry.signature
        kind = types.SymbolKind.Constant if is_label else types.SymbolKind.Function
        whole = types.Range(name.start, end)
        return types.DocumentSymbol(entry.name, kind, whole, name, entry.signature or None)

    def inlay_hints(self, within: types.Range) -> list[types.InlayHint]:
        """At the ends of lines, as in the IDE, so that columns of code stay in line."""
        document = self._document
        notes = [(one.span, one.text) for one in (*document.analysis.signatures, *document.hints)]
        return [
            types.InlayHint(self._positions.end_of(span.line), text, padding_left=True)
            for span, text in sorted(notes)
            if self._is_here(span) and within.start.line < span.line <= within.end.line + 1
        ]

    def semantic_tokens(self) -> types.SemanticTokens:
        numbers: list[int] = []
        last = types.Position(0, 0)
        for token in self._document.tokens:
            if token.kind not in _TOKEN_TYPES:
                continue
            name, modifiers = _TOKEN_TYPES[token.kind]
            at = self._positions.range(self._document.span_of(token))
            down = at.start.line - last.line
            across = at.start.character - (0 if down else last.character)
            length = at.end.character - at.start.character
            numbers += down, across, length, LEGEND.token_types.index(name), modifiers
            last = at.start
        return types.SemanticTokens(numbers)


def _code(text: str, language: str = "text") -> str:
    fence = "`" * max(3, 1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence}{language}\n{text}\n{fence}"
