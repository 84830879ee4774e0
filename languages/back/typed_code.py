"""Loads code that is typed into a thread of a running program."""

from collections.abc import Mapping

from ..contract.diagnostics import Diagnostic, LoadError, quoted
from ..contract.language import WholeDefinition
from ..contract.limits import MAX_INSTRUCTIONS
from ..contract.source import Source, Span
from ..contract.typed_code import TYPED_FRAME, Snippet
from ..contract.views import Cell
from .bodies import Body, Mistakes
from .code import Code
from .expansions import Expansions, words_in
from .parser import Parsed, Parser
from .typed_names import NO_NAMES, TypedNames

_LONGEST_EXAMPLE = 40


def load_typed(
    code: Code, file: Parsed, source: Source, thread: int, earlier: Snippet | None
) -> Snippet:
    """The snippet's `start` is the range of its addresses."""
    names: TypedNames = earlier.names if earlier else NO_NAMES
    mistakes = Mistakes()
    parser = _TypedParser(source, mistakes, file, code.threads[thread], names.words)
    words, body = parser.parse().words, parser.body
    typed_variables = names.variables_of(thread)
    known = code.variables[thread].keys() | typed_variables.keys()
    room = MAX_INSTRUCTIONS - (code.typed_start - len(code.threads)) - names.size
    start, new_variables = code.add_typed(body, thread, known, room, mistakes)
    addresses = range(start, start + body.size)

    expansions = Expansions({body: start}, words_in(body), code.add_placeholders(words))

    names = names._replace(size=names.size + body.size)
    if words:
        names = names._replace(words={**names.words, **{word.name: word for word in words}})
    if new_variables:
        slots = {name: code.typed_slots[thread, name] for name in new_variables}
        names = names._replace(variables={**names.variables, thread: {**typed_variables, **slots}})
    return Snippet(
        source,
        addresses,
        expansions.sites,
        definitions=[WholeDefinition(word.name, word.span, None, word.last_line) for word in words],
        entries=_entries(code, addresses, expansions, body),
        names=names,
        sets=[Cell("variable", name, thread) for name in new_variables],
    )


def _entries(
    code: Code, addresses: range, expansions: Expansions, body: Body
) -> dict[str, list[int]]:
    """By name, the built-in words and variables that it runs, and the copies of other words."""
    entries: dict[str, list[int]] = {}
    for address in addresses:
        entries.setdefault(code.instructions[address].text, []).append(address)
    copies = {word.name: [address] for word, address in expansions.unused.items()}
    for word, starts in expansions.starts.items():
        if word is not body:
            copies.setdefault(word.name, []).extend(starts.addresses)
    return entries | copies


class _TypedParser(Parser):
    """Reads the source into `body`, as if it stood at the end of the file's `thread`."""

    def __init__(
        self,
        source: Source,
        mistakes: Mistakes,
        file: Parsed,
        thread: Body,
        typed_words: Mapping[str, Body],
    ) -> None:
        super().__init__(source, mistakes)
        self.body = Body(TYPED_FRAME, Span(source.name, 1, 1), mistakes)
        self._open_threads.append(self.body)
        self._file = file
        self._scopes = (typed_words, file.thread_words.get(thread, {}), file.global_words)

    def _word(self, name: str) -> Body | None:
        scopes = (self._locals, *self._scopes)
        return next((scope[name] for scope in scopes if name in scope), None)

    def _known_names(self) -> list[str]:
        return [*super()._known_names(), *(name for scope in self._scopes for name in scope)]

    def _advice_on(self, unknown: str, span: Span) -> str:
        for number, thread in enumerate(self._file.threads):
            if unknown in self._file.thread_words.get(thread, ()):
                return f"it is local to {quoted(thread.name)}; choose that with `thread {number}`"
            if unknown == thread.name:
                return (
                    f"it names a thread; to type code into that, choose it with `thread {number}`"
                )
        return super()._advice_on(unknown, span)

    def _mark(self, mark: str, span: Span) -> None:
        if mark == "[":
            self._begin_thread(mark, span)
        elif mark == "]":
            self._unopened(mark, span)
        else:
            super()._mark(mark, span)

    def _begin_thread(self, name: str, span: Span) -> None:
        inside: list[str] = []
        while self._pending.next_text not in ("", "]", "["):
            inside.append(self._pending.pop()[0])
        advice = "type only what goes between the brackets"
        if 0 < len(example := " ".join(inside)) <= _LONGEST_EXAMPLE:
            advice += f": `{example}`"
        message = "typed code already runs in a thread, and cannot begin another"
        raise LoadError([Diagnostic(message, span, suggestion=advice)])

    def _end_source(self) -> None:
        self.body.finish()
