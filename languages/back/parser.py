"""Reads Back source into words and threads, going on after each error."""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from ..contract.diagnostics import quoted, suggest
from ..contract.source import Source, Span
from ..toolkit.forth_habits import Echoes
from . import opcodes as op
from .bodies import Body, Instruction, Mistakes, is_past_limits
from .forth import FORTH
from .lexer import CONTROL_WORDS, MARKS, is_literal, is_variable, literal_value, scan
from .pending import Pending


class Parsed(NamedTuple):
    """`words` are in the order in which their definitions end. The `global_words` are defined
    outside the threads, and `thread_words` inside those that have any."""

    threads: list[Body]
    words: list[Body]
    global_words: dict[str, Body]
    thread_words: dict[Body, dict[str, Body]]


class Parser:
    def __init__(self, source: Source, mistakes: Mistakes) -> None:
        self._threads: list[Body] = []
        self._words: list[Body] = []
        self._globals: dict[str, Body] = {}
        self._thread_words: dict[Body, dict[str, Body]] = {}
        self._mistakes = mistakes
        self._source = source
        self._locals: dict[str, Body] = {}
        self._open_threads: list[Body] = []
        self._open_words: list[Body] = []
        self._echoes = Echoes(source)
        self._astray = False
        self._cut_short = False
        self._pending = Pending(self._tokens())

    def _tokens(self) -> Iterator[tuple[str, Span]]:
        for text, line, column in scan(self._source.text):
            if text[0] != "(":
                yield text, Span(self._source.name, line, column, len(text))
            elif text[-1] != ")":
                span = Span(self._source.name, line, column)
                self._mistakes.add("this comment is never closed", span, "end it with `)`")
                self._cut_short = True

    @cached_property
    def _last_definitions(self) -> dict[str, tuple[int, int]]:
        """The line and column where each name is last defined."""
        tokens = (token for token in scan(self._source.text) if token[0][0] != "(")
        return {name[0]: name[1:] for before, name in pairwise(tokens) if before[0] == ":"}

    def parse(self) -> Parsed:
        self._read()
        return Parsed(self._threads, self._words, self._globals, self._thread_words)

    def _read(self) -> None:
        while self._pending.next_text:
            if is_past_limits(self._threads):
                return  # `Code` says so, and the rest could take a minute to read.
            text, span = self._pending.pop()
            if self._echoes.in_prose(span):
                continue
            if text in MARKS:
                self._astray = False
                self._mark(text, span)
            elif self._pending.next_text == "[":
                self._pending.pop()
                self._begin_thread(text, span)
            elif bodies := self._open_words or self._open_threads:
                self._compile(text, span, bodies[-1])
            else:
                self._outside_threads(text, span)
        if not self._cut_short:
            self._abandon_words()
            self._end_source()

    def _end_source(self) -> None:
        for thread in self._open_threads:
            message = f"the thread {quoted(thread.name)} is never closed"
            self._mistakes.add(message, thread.span, "end it with `]`")

    def _outside_threads(self, text: str, span: Span) -> None:
        if advice := text not in self._globals and FORTH.on(text):
            if self._echoes.is_new(span):
                self._mistakes.add(f"unknown word {quoted(text)}", span, advice)
        elif not self._astray and self._echoes.is_new(span):
            self._astray = True
            advice = "code runs in a thread: `main [ ... ]`"
            self._mistakes.add(f"{quoted(text)} is outside any thread", span, advice)

    def _mark(self, mark: str, span: Span) -> None:
        if mark == ":":
            self._begin_word(span)
        elif mark == "[":
            self._mistakes.add("this thread has no name", span, "write `name [ ... ]`")
            self._begin_thread("[", span)
        elif mark == ";" and self._open_words:
            self._open_words[-1].last_line = span.line
            self._end_word()
        elif mark == "]" and self._open_threads:
            self._abandon_words()
            (thread := self._open_threads.pop()).finish()
            thread.last_line = span.line
            if self._locals and not self._open_threads:
                self._thread_words[thread], self._locals = self._locals, {}
        else:
            self._unopened(mark, span)

    def _unopened(self, mark: str, span: Span) -> None:
        opener = {";": ":", "]": "[", ")": "("}[mark]
        advice = "a comment ends at its first `)`" if mark == ")" else ""
        self._mistakes.add(f"this `{mark}` has no `{opener}` before it", span, advice)

    def _begin_thread(self, name: str, span: Span) -> None:
        self._abandon_words()
        if self._open_threads:
            outer = quoted(self._open_threads[-1].name)
            message = f"a thread cannot begin inside the thread {outer}"
            self._mistakes.add(message, span, f"end {outer} with `]` first")
        elif is_literal(name):
            self._mistakes.add("a number cannot name a thread", span, "write `name [ ... ]`")
        self._threads.append(Body(name, span, self._mistakes))
        self._open_threads.append(self._threads[-1])

    def _begin_word(self, colon: Span) -> None:
        if self._open_words:
            outer = quoted(self._open_words[-1].name)
            message = f"a definition cannot begin inside the definition of {outer}"
            self._mistakes.add(message, colon, f"end {outer} with `;` first")
        name, span = ":", colon
        if self._pending.next_text and self._pending.next_text not in MARKS:
            name, span = self._pending.pop()
        else:
            self._mistakes.add("this definition has no name", colon, "write `: name ... ;`")
        if is_literal(name) or is_variable(name) or name in CONTROL_WORDS:
            self._mistakes.add(f"{quoted(name)} has a fixed meaning and cannot be defined", span)
        self._open_words.append(Body(name, span, self._mistakes))

    def _end_word(self) -> None:
        word = self._open_words.pop()
        word.finish()
        self._words.append(word)
        (self._locals if self._open_threads else self._globals)[word.name] = word

    def _abandon_words(self) -> None:
        while self._open_words:
            word = self._open_words[-1]
            message = f"the definition of {quoted(word.name)} is never closed"
            self._mistakes.add(message, word.span, "end it with `;`")
            self._end_word()

    def _word(self, name: str) -> Body | None:
        return self._locals.get(name) or self._globals.get(name)

    def _compile(self, text: str, span: Span, body: Body) -> None:
        if word := self._word(text):
            body.use(word, span)
        elif text in op.BY_WORD:
            body.add(Instruction(op.BY_WORD[text], text, span))
        elif is_variable(text):
            body.add(Instruction(op.STORE if text[0] == "~" else op.FETCH, text, span))
        elif not is_literal(text):
            self._unknown(text, span)
        elif (value := literal_value(text)) is None:
            self._mistakes.add(f"{quoted(text)} does not fit in 64 bits", span)
        else:
            body.add(Instruction(op.PUSH, text, span, value))

    def _unknown(self, text: str, span: Span) -> None:
        if not self._echoes.is_new(span):
            return
        if any(word.name == text for word in self._open_words):
            message = f"{quoted(text)} uses itself: words are expanded, so they cannot recurse"
            self._mistakes.add(message, span, "repeat with `do ... loop`")
            return
        self._mistakes.add(f"unknown word {quoted(text)}", span, self._advice_on(text, span))

    def _advice_on(self, unknown: str, span: Span) -> str:
        if any(word.name == unknown for word in self._words):
            return "it is local to another thread; define it outside the threads"
        if self._last_definitions.get(unknown, (0, 0)) > (span.line, span.column):
            return "it is defined further on; move the definition above its first use"
        return FORTH.on(unknown) or suggest(unknown, self._known_names())

    def _known_names(self) -> list[str]:
        return [*op.BY_WORD, *self._globals, *self._locals]
