"""One open file, and what is known of its text."""

from collections.abc import Generator, Sequence
from functools import cached_property

from ..languages import Diagnostic, Hint, Language, LoadError, Options, Program, Source, Span, Token
from ..languages.contract.source import SourceError, source_from
from ..languages.static.analysis import Analysis, analysing
from ..languages.static.comments import unsilenced
from ..languages.static.vocabulary import Entry, Vocabulary

_MOST_REPAIRS = 3


class Document:
    """One version of the text. While it has errors, names keep their meanings from `earlier`."""

    def __init__(
        self, language: Language, options: Options, name: str, text: str, earlier: "Document | None"
    ) -> None:
        self.language = language
        self._options = options
        self._unreadable: list[Diagnostic] = []
        try:
            self.source = source_from(name, text.encode(errors="replace"))
        except SourceError as error:
            self.source = Source(name, "")
            self._unreadable = [Diagnostic(str(error).partition("error: ")[2], None)]
        self._program: Program | None = earlier._program if earlier else None
        self._last_analysis: Analysis = earlier._last_analysis if earlier else Analysis()
        self._analysis = Analysis()
        self._hints: Sequence[Hint] = ()
        self.checking = self._check()
        """Yields every few milliseconds. Whatever needs its results runs the rest of it."""

    def _check(self) -> Generator[None]:
        try:
            if self._unreadable:
                raise LoadError(self._unreadable)
            program = self.language.load([self.source], self._options)
        except LoadError as error:
            self._analysis = Analysis(unsilenced(error.diagnostics, self.language, [self.source]))
            self._program = self._program or self._repaired(error)
            return
        self._program, self._hints = program, program.hints()
        self._analysis = self._last_analysis = yield from analysing(self.language, program)

    def _repaired(self, error: LoadError) -> Program | None:
        """The program without its errors' text, for a file that has had errors from the start."""
        lines = self.source.lines[:]
        for _ in range(_MOST_REPAIRS):
            for span in (one.span for one in error.diagnostics if one.severity == "error"):
                if span and span.file == self.source.name and span.line <= len(lines):
                    text, start = lines[span.line - 1], span.column - 1
                    blank = " " * span.length
                    lines[span.line - 1] = text[:start] + blank + text[start + span.length :]
            try:
                return self.language.load([self.source.with_text("\n".join(lines))], self._options)
            except LoadError as next_error:
                error = next_error
        return None

    def _finish_checking(self) -> None:
        for _ in self.checking:
            pass

    @property
    def analysis(self) -> Analysis:
        """If the text does not load, its `warnings` hold the errors too."""
        self._finish_checking()
        return self._analysis

    @property
    def hints(self) -> Sequence[Hint]:
        self._finish_checking()
        return self._hints

    @cached_property
    def tokens(self) -> list[Token]:
        return list(self.language.highlight(self.source.text))

    @cached_property
    def vocabulary(self) -> Vocabulary:
        self._finish_checking()
        program = self._program
        loaded = program.sources if program else self.language.bundled(self._options)
        sources = [self.source, *(one for one in loaded if one.bundled)]
        return Vocabulary(self.language, sources, program, self._last_analysis.signatures)

    def span_of(self, token: Token) -> Span:
        return Span(self.source.name, *token[:3])

    def token_at(self, line: int, column: int) -> Token | None:
        """The one that the cursor is on, or else just after."""
        touching = [
            one
            for one in self.tokens
            if one.line == line and 0 <= column - one.column <= one.length
        ]
        return touching[-1] if touching else None

    def word_at(self, line: int, column: int) -> Span | None:
        """Like `token_at`, but of a name rather than a bracket beside it, and never of prose."""
        found = [self.token_at(line, column), self.token_at(line, column - 1)]
        words = [one for one in found if one and one.kind not in ("comment", "string")]
        words = [one for one in words if column <= one.column + one.length]
        words.sort(key=lambda one: one.kind == "bracket")
        return self.span_of(words[0]) if words else None

    def meaning(self, word: Span) -> Entry | None:
        return self.vocabulary.meaning(self.source.excerpt(word), word.file, word.line)

    def uses(self, word: Span) -> list[Span]:
        """Everywhere that the same thing is named, its definition too."""
        name, meaning = self.vocabulary.bare(self.source.excerpt(word)), self.meaning(word)
        spans = (self.span_of(one) for one in self.tokens if one.kind not in ("comment", "string"))
        return [
            span
            for span in spans
            if self.vocabulary.bare(self.source.excerpt(span)) == name
            and self.meaning(span) == meaning
        ]
