"""Turns the lines that were typed into a file that does the same.

In a file each statement starts from an empty stack, so the plain ones are joined into one. And a
name has only one meaning there, so a word that had several gets a name for each.
"""

from collections.abc import Iterator, Sequence
from itertools import count

from ..contract.source import Source, Span
from .lexer import scan
from .parser import parse, parse_typed, statements
from .syntax import DEFINED, Body, Syntax


def program_of(lines: Sequence[str], prelude: Source) -> str:
    sources = [Source(f"<typed-{number}>", line) for number, line in enumerate(lines, 1)]
    renamed = _renamed(sources, prelude)
    kept: list[str] = []
    terms: list[str] = []
    for source in sources:
        plain = set(_plain_lines(source))
        for number, line in enumerate(source.lines, 1):
            text = line
            for token, column in reversed(scan(line)):
                if name := renamed.get(Span(source.name, number, column, len(token))):
                    text = text[: column - 1] + name + text[column - 1 + len(token) :]
            if number in plain:
                code, mark, comment = text.partition("#")
                terms.append(code.strip().removesuffix("==").strip())
                text = mark + comment
            kept.append(text)
    return "".join(f"{line}\n" for line in [*kept, " ".join(filter(None, terms))] if line.strip())


def _plain_lines(source: Source) -> Iterator[int]:
    """Those of the statements that neither define nor claim."""
    for tokens, _ in statements(source):
        if not any(text in (":=", "==") for text, _ in tokens[:-1]) and tokens[-1][0] != ":=":
            yield from range(tokens[0][1].line, tokens[-1][1].line + 1)


def _renamed(sources: Sequence[Source], prelude: Source) -> dict[Span, str]:
    """New names, by where they go. The last meaning of a word keeps its name, unless the word was
    also used before its first definition."""
    syntax = parse(Source("", ""), prelude)
    known = syntax.definitions
    uses: dict[Body, list[Span]] = {}
    names: dict[Body, str] = {}
    others: list[int] = []
    for source in sources:
        typed = parse_typed(syntax, source, known)
        known = typed.known
        for name, body in typed.definitions.items():
            names[body], uses[body] = name, []
        # One that is overridden within its own source goes with the one that overrides it.
        for (name, span), *rest in (tokens for tokens, _ in statements(source)):
            if rest and rest[0][0] == ":=":
                uses[known[name]].append(span)
        for term in typed.terms:
            if (body := known.get(syntax.texts[term])) and body in uses:
                uses[body].append(syntax.spans[term])
            else:
                others.append(term)
    needed, taken = _words_reached(syntax, others), {*syntax.texts, *known}
    renamed: dict[Span, str] = {}
    for body, name in names.items():
        if name in needed or known[name] != body:
            fresh = next(one for n in count(1) if (one := f"{name}_{n}") not in taken)
            taken.add(fresh)
            renamed.update(dict.fromkeys(uses[body], fresh))
    return renamed


def _words_reached(syntax: Syntax, terms: list[int]) -> set[str]:
    """Their spellings, and those of the words that the prelude runs for them."""
    reached = set(terms)
    while terms:
        term = terms.pop()
        if syntax.kinds[term] == DEFINED or not syntax.is_own(term):
            inside = set(syntax.sequence(syntax.inside[term])) - reached
            reached |= inside
            terms += inside
    return {syntax.texts[term] for term in reached}
