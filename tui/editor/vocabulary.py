"""The words that a program can use: the language's own, and those that it defines."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...languages import Language, Program, Source, Span

# What some languages put before a name to define, call or quote it.
_SIGIL = re.compile(r"[^\w\s](?=[^\W\d])")
_LONGEST_DEFINITION = 400


class Entry(NamedTuple):
    """Of a word that the program defines, `text` is the line that does so."""

    name: str
    signature: str
    text: str
    span: Span | None = None


def _split_sigil(word: str) -> tuple[str, str]:
    return (word[0], word[1:]) if _SIGIL.match(word) else ("", word)


def _ignores_case(language: Language) -> bool:
    """Whether its own words are still coloured as such in the other case."""
    text = "\n".join(word for word in language.words() if word.isalpha())
    usual, swapped = language.highlight(text), language.highlight(text.swapcase())
    return bool(text) and list(usual) == list(swapped)


class Vocabulary:
    """`sources` may have errors. `program` is the last that loaded, perhaps from older text."""

    def __init__(
        self, language: Language, sources: Sequence[Source], program: Program | None
    ) -> None:
        self._ignores_case = _ignores_case(language)
        self._sources = {one.name: one for one in sources}
        self._documented = {
            self._key(name): Entry(name, *doc) for name, doc in language.words().items()
        }
        self._defined: dict[str, list[Entry]] = {}
        self._with_sigils: dict[str, list[Entry]] = {}
        spans = dict.fromkeys(
            Span(one.name, *token[:3])
            for one in sources
            for token in language.highlight(one.text)
            if token.kind == "definition"
        )
        for span in spans:
            self._define(self._sources[span.file].excerpt(span), span)
        for name, span in self._still_defined(program) if program else ():
            if span not in spans:
                self._define(name, span)

    def _key(self, word: str) -> str:
        return word.lower() if self._ignores_case else word

    def _still_defined(self, program: Program) -> Iterator[tuple[str, Span]]:
        """Its definitions, wherever their lines now are."""
        for name, span, _ in program.all_definitions():
            old, new = program.source(span.file), self._sources.get(span.file)
            if not (old and new) or _split_sigil(old.excerpt(span))[1] != _split_sigil(name)[1]:
                continue
            text = old.lines[span.line - 1]
            if new.lines[span.line - 1 : span.line] == [text]:
                yield name, span
            elif text in new.lines:
                yield name, span._replace(line=new.lines.index(text) + 1)

    def _define(self, name: str, span: Span) -> None:
        source = self._sources[span.file]
        text = " ".join(source.lines[span.line - 1][:_LONGEST_DEFINITION].split())
        entry = Entry(name, "", text.removeprefix(f"{name} "), span)
        if source.bundled and (doc := self._documented.get(self._key(name))):
            entry = doc._replace(span=span)
        self._defined.setdefault(self._key(name), []).append(entry)
        sigil, bare = _split_sigil(source.excerpt(span))
        if sigil:
            self._with_sigils.setdefault(bare, []).append(entry)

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
