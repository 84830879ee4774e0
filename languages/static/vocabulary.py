"""The words that a program can use: the language's own, and those that it defines."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..contract.findings import Signature
from ..contract.language import Definition, Language, Program, WholeDefinition
from ..contract.source import Source, Span

# What some languages put before a name to define, call or quote it.
_SIGIL = re.compile(r"[^\w\s](?=[^\W\d])")
_LONGEST_DEFINITION = 400


class Entry(NamedTuple):
    """Of a word that the program defines, `text` is the line that does so, and its definition goes
    on for `further_lines`. It `is_address` if it names a cell of memory, as a label does."""

    name: str
    signature: str
    text: str
    span: Span | None = None
    further_lines: int = 0
    is_address: bool = False


def _split_sigil(word: str) -> tuple[str, str]:
    return (word[0], word[1:]) if _SIGIL.match(word) else ("", word)


def _ignores_case(language: Language) -> bool:
    """Whether its own words are still coloured as such in the other case."""
    text = "\n".join(word for word in language.words() if word.isalpha())
    usual, swapped = language.highlight(text), language.highlight(text.swapcase())
    return bool(text) and list(usual) == list(swapped)


class Vocabulary:
    """`sources` may have errors. `program` is the last that loaded, perhaps from older text, and
    the `signatures` are its own."""

    def __init__(
        self,
        language: Language,
        sources: Sequence[Source],
        program: Program | None,
        signatures: Sequence[Signature] = (),
    ) -> None:
        self._ignores_case = _ignores_case(language)
        self._sources = {one.name: one for one in sources}
        self._documented = {
            self._key(name): Entry(name, *doc) for name, doc in language.words().items()
        }
        self._defined: dict[str, list[Entry]] = {}
        self._with_sigils: dict[str, list[Entry]] = {}
        self._program = program
        self._signatures = {one.span: one.text for one in signatures}
        known = dict(self._still_defined(program)) if program else {}
        spans = dict.fromkeys(
            Span(one.name, *token[:3])
            for one in sources
            for token in language.highlight(one.text)
            if token.kind == "definition"
        )
        for span in spans:
            self._define(self._sources[span.file].excerpt(span), span, known.get(span))
        for span, definition in known.items():
            if span not in spans:
                self._define(definition.name, span, definition)

    def _key(self, word: str) -> str:
        return word.lower() if self._ignores_case else word

    def _still_defined(self, program: Program) -> Iterator[tuple[Span, Definition]]:
        """Its definitions, wherever their lines now are."""
        for definition in program.all_definitions():
            name, span, _ = definition
            old, new = program.source(span.file), self._sources.get(span.file)
            if not (old and new) or _split_sigil(old.excerpt(span))[1] != _split_sigil(name)[1]:
                continue
            text = old.lines[span.line - 1]
            if new.lines[span.line - 1 : span.line] == [text]:
                yield span, definition
            elif text in new.lines:
                yield span._replace(line=new.lines.index(text) + 1), definition
            elif new.excerpt(span) == old.excerpt(span):
                yield span, definition

    def _define(self, name: str, span: Span, known: Definition | None) -> None:
        source = self._sources[span.file]
        text = " ".join(source.lines[span.line - 1][:_LONGEST_DEFINITION].split())
        entry = Entry(name, "", text.removeprefix(f"{name} "), span)
        if known and self._program:
            last_line = known.last_line if isinstance(known, WholeDefinition) else None
            entry = entry._replace(
                signature=self._signatures.get(known.span, ""),
                further_lines=last_line - known.span.line if last_line else 0,
                is_address=known.value is not None and self._program.has_memory(known.value),
            )
        if source.bundled and (doc := self._documented.get(self._key(name))):
            entry = doc._replace(span=span)
        self._defined.setdefault(self._key(name), []).append(entry)
        sigil, bare = _split_sigil(source.excerpt(span))
        if sigil:
            self._with_sigils.setdefault(bare, []).append(entry)

    def bare(self, word: str) -> str:
        """The same for all ways to write a name: with a sigil, a label, or in another case."""
        return self._key(_split_sigil(word.partition(":")[0] or word)[1])

    def defined_in(self, file: str) -> list[Entry]:
        found = (one for entries in self._defined.values() for one in entries)
        here = [(one.span, one) for one in found if one.span and one.span.file == file]
        return [entry for _, entry in sorted(here)]

    def meaning(self, word: str, file: str, line: int) -> Entry | None:
        """Of several definitions, the last one up to `line`, or else the first."""
        key = self._key(word)
        found = self._defined.get(key)
        if not found and key in self._documented:
            return self._documented[key]
        found = found or self._with_sigils.get(_split_sigil(word.partition(":")[0])[1], [])
        here = [one for one in found if one.span and one.span.file == file]
        above = [one for one in here if one.span and one.span.line <= line]
        return next(iter(above[-1:] or here or found), None)

    def completions(self, prefix: str) -> list[Entry]:
        """Shortest first. Bundled code offers only the words that have docs."""
        entries = dict(self._documented)
        if self._ignores_case and prefix.islower():
            entries = {key: one._replace(name=key) for key, one in entries.items()}
        for key, (first, *_) in self._defined.items():
            if first.span and not self._sources[first.span.file].bundled:
                entries[key] = first
        if sigil := _split_sigil(prefix + "a")[0]:
            for bare, (first, *_) in self._with_sigils.items():
                entries.setdefault(sigil + bare, first._replace(name=sigil + bare))
        fitting = [one for one in entries.values() if one.name.lower().startswith(prefix.lower())]
        return sorted(fitting, key=lambda one: (len(one.name) if prefix else 0, one.name.lower()))
