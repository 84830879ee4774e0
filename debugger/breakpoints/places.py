"""Turns a place as users write it (a line, a token, a word, an address) into code addresses."""

import os
import posixpath
import re
from bisect import bisect_left
from collections import defaultdict
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from ...languages import Program, Snippet, Source, Span
from ...languages.contract.diagnostics import quoted
from ..replies import CommandError, UnknownName

_LINE = re.compile(r"(?:(?P<file>.+?):)??(?P<line>[0-9]{1,9})(?::(?P<column>[0-9]{1,9}))?")
_ADDRESS = re.compile(r"\*?0?[xX](?P<hex>[0-9a-fA-F]{1,16})|\*(?P<decimal>[0-9]{1,18})")


class Place(NamedTuple):
    """`where` is a spelling that finds the place again. `spans` are its tokens, in order."""

    where: str
    addresses: frozenset[int] = frozenset()
    spans: tuple[Span, ...] = ()

    def may_be_in(self, snippet: Snippet) -> bool:
        """Whether it names a word or a line of that typed code, or a token copied into it."""
        if self.where in snippet.entries or snippet.source.name.strip("<>") in self.where:
            return True
        return not set(self.spans).isdisjoint(site.span for site in snippet.sites)


def _folded(path: str) -> str:
    return posixpath.normpath(path.replace("\\", "/")).lower()


def _may_name(name: str, source: Source) -> bool:
    """In any case and with either slash, on every system: a suite's commands travel."""
    if _folded(name) in (_folded(source.name), _folded(os.path.basename(source.name))):
        return True
    with suppress(OSError, ValueError):
        return _folded(os.path.abspath(name)) == (source.path and _folded(source.path))
    return False


class Places:
    def __init__(self, program: Program) -> None:
        self._program = program

    def find(self, where: str) -> Place:
        if at := self.line_of(where):
            return self._find_line(*at)
        if addresses := self._program.all_entries(where):
            return self._place(where, frozenset(addresses))
        if address := _ADDRESS.fullmatch(where):
            number = int(address["hex"], 16) if address["hex"] else int(address["decimal"])
            if not self._program.has_address(number):
                raise CommandError(f"there is no code at address {where}")
            return self._place(where, frozenset([number]))
        if line := _LINE.fullmatch(where):
            raise CommandError(f"the program has no file named {quoted(line['file'])}")
        names = [known.name for known in self._program.all_definitions()]
        if where in names:
            raise CommandError(f"{quoted(where)} has no code that runs")
        otherwise = "give LINE, LINE:COLUMN, a name or an address"
        raise UnknownName(f"there is no {quoted(where)} in the program", where, names, otherwise)

    def spelling(self, file: str, line: int, column: int | None = None) -> str:
        """A place as `find` reads it."""
        prefix = "" if file == self._program.sources[0].name else f"{file}:"
        return f"{prefix}{line}" if column is None else f"{prefix}{line}:{column}"

    def tokens(self, file: str) -> list[Span]:
        """The tokens of a file that can run, in order."""
        return self._tokens_by_file.get(file, [])

    def span_at(self, address: int) -> Span | None:
        return self._span_by_address.get(address)

    def carried_over(self, where: str, old: "Places") -> str:
        """`where`, a place in the `old` program, moved with its line through the edits since."""
        from .line_moves import moved_column, moved_line  # Not needed to open a session.

        at = old.line_of(where)
        after = at and self._successor(at[0], old)
        if not (at and after):
            return where
        before, line, column = at
        moved = moved_line(before.lines, after.lines, line)
        if column and line <= len(before.lines) and moved <= len(after.lines):
            column = moved_column(before.lines[line - 1], after.lines[moved - 1], column)
        return self.spelling(after.name, moved, column)

    def _successor(self, before: Source, old: "Places") -> Source | None:
        """The source of the same name, or the one that it has been saved as."""
        pairs = zip(old._program.sources, self._program.sources, strict=False)
        renamed = (new for one, new in pairs if one is before and not new.bundled)
        return self._program.source(before.name) or next(renamed, None)

    def line_of(self, where: str) -> tuple[Source, int, int | None] | None:
        """The source, line and column that `where` spells, if it spells a line."""
        line = _LINE.fullmatch(where)
        source = line and self._source_named(line["file"])
        if not (line and source):
            return None
        return source, int(line["line"]), int(line["column"] or 0) or None

    def _find_line(self, source: Source, line: int, column: int | None) -> Place:
        last_line = len(source.lines) - (len(source.lines) > 1 and not source.lines[-1])
        if not 1 <= line <= last_line:
            raise CommandError(f"there is no line {line}: {source.name} ends at line {last_line}")
        tokens = self.tokens(source.name)
        wanted = (line, column or 0)
        index = bisect_left(tokens, wanted, key=lambda t: (t.line, t.column + t.length - 1))
        if index == len(tokens) or (column and tokens[index].line != line):
            if column:
                raise CommandError(f"line {line} has no code at or after column {column}")
            raise CommandError(f"there is no code on or after line {line}")
        token = tokens[index]
        where = self.spelling(source.name, token.line, token.column if column else None)
        return Place(where, frozenset(self._addresses_by_span[token]), (token,))

    def _place(self, where: str, addresses: frozenset[int]) -> Place:
        spans = {span for address in addresses if (span := self.span_at(address))}
        return Place(where, addresses, tuple(sorted(spans)))

    def _source_named(self, name: str | None) -> Source | None:
        sources = self._program.sources
        if not name:
            return sources[0]
        exact = (
            one for one in sources if name in (os.path.basename(one.name), one.name.strip("<>"))
        )
        loose = (one for one in sources if _may_name(name, one))
        return self._program.source(name) or next(exact, None) or next(loose, None)

    @cached_property
    def _addresses_by_span(self) -> dict[Span, list[int]]:
        found: dict[Span, list[int]] = defaultdict(list)
        for site in self._program.all_sites():
            found[site.span].append(site.address)
        return found

    @cached_property
    def _span_by_address(self) -> dict[int, Span]:
        bundled = {source.name for source in self._program.sources if source.bundled}
        sites = [*self._program.all_sites(), *self._program.other_sites()]
        sites.sort(key=lambda site: site.span.file in bundled)
        return {site.address: site.span for site in reversed(sites)}

    @cached_property
    def _tokens_by_file(self) -> dict[str, list[Span]]:
        found: dict[str, list[Span]] = defaultdict(list)
        for span in sorted(self._addresses_by_span):
            found[span.file].append(span)
        return found
