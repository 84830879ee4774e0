"""Searches back from the present step to the start of its call, for each line's last run."""

from collections import defaultdict

from ....languages import Program, Span
from ...engine.call_levels import level_probe
from ...engine.scan_windows import ScanWindows
from ...engine.timeline import Timeline
from ...replies import Work
from .findings import Findings
from .products import Product, Products
from .visits import Level, Line, Visit, Visits, present_level

# In a longer window, it is worth arming a stop on each line that is still sought.
_MOST_STEPS_UNFILTERED = 128
_MOST_LEVELS_KEPT, _MOST_PRODUCTS_KEPT = 64, 4096
# The first is done before a step is painted, so it must not be felt.
_SECONDS_A_SLICE = 0.003


class _Code:
    """The user's own lines that can run."""

    def __init__(self, program: Program) -> None:
        self.snippets = program.snippets
        self.addresses = defaultdict[Line, list[int]](list)
        self.first_tokens: dict[Line, Span] = {}
        self.lines_by_word = defaultdict[str, set[Line]](set)
        self.words: dict[Span | None, str] = {}
        bundled = {source.name for source in program.sources if source.bundled}
        for address, span, word in program.all_sites():
            if span.file not in bundled:
                line = span.file, span.line
                self.addresses[line].append(address)
                self.first_tokens[line] = min(span, self.first_tokens.get(line, span))
                self.lines_by_word[word].add(line)
                self.words[span] = word


class LineValues:
    """A step costs little, as only the steps since the last look are searched."""

    def __init__(self, program: Program, timeline: Timeline) -> None:
        self._timeline, self._program, self._code = timeline, program, _Code(program)
        self._revision = timeline.journal.revision
        self._by_level: dict[Level, Findings] = {}
        self._products: dict[Visit, Product] = {}
        self._present = Findings(0, 0, 0, set())

    @property
    def known(self) -> dict[Line, str]:
        """What each line produced, of those found so far to have run. Many produce nothing."""
        return {line: self._product_of(visit) or "" for line, visit in self._present.last.items()}

    def look(self, thread: int) -> Work[None]:
        """At the thread's present call. Drop the work as soon as the run moves or changes."""
        self._catch_up()
        level, span = present_level(self._program, self._timeline, thread)
        visits = Visits(self._program, self._timeline, level)
        self._present = self._findings(level, span)
        if any(visit.span is None for visit in visits.here()):  # An expanded word begins here.
            self._present.note([Visit(self._timeline.step - 1, None)], self._timeline.step)
        return self._timeline.run_in_past(self._search(self._present, visits), _SECONDS_A_SLICE)

    def _catch_up(self) -> None:
        journal = self._timeline.journal
        if journal.revision != self._revision:
            changed, self._revision = journal.changed_since(self._revision), journal.revision
            self._by_level = {at: one for at, one in self._by_level.items() if one.now <= changed}
            self._products = {at: one for at, one in self._products.items() if one.end < changed}
        if self._program.snippets is not self._code.snippets:
            self._code, self._by_level = _Code(self._program), {}
        if len(self._products) > _MOST_PRODUCTS_KEPT + len(self._present.last):
            in_use = set(self._present.last.values())
            self._products = {at: one for at, one in self._products.items() if at in in_use}

    def _findings(self, level: Level, span: Span | None) -> Findings:
        now, found = self._timeline.step, self._by_level.pop(level, None)
        while found and found.since > now:
            found = found.earlier
        if found and now <= found.now:
            found.go_back_to(now)
        else:
            found = Findings(now, now, now, self._lines_to_seek(level, span), found)
        self._by_level[level] = found
        if len(self._by_level) > _MOST_LEVELS_KEPT:
            del self._by_level[next(iter(self._by_level))]
        return found

    def _lines_to_seek(self, level: Level, span: Span | None) -> set[Line]:
        """Where the hot loop cannot pass deeper calls by, the lines of other words would stop it
        at every step."""
        code, machine = self._code, self._timeline.machine
        if level_probe(machine):
            return set(code.addresses)
        word = code.words.get(span) or machine.thread(level.thread).name
        return set(code.lines_by_word.get(word) or code.lines_by_word["main"])

    def _search(self, findings: Findings, visits: Visits) -> Work[None]:
        timeline, code = self._timeline, self._code
        products = Products(self._program, timeline, visits)
        windows = ScanWindows(timeline, visits.floor, findings.searched)
        while True:
            for line, visit in sorted(findings.last.items(), key=lambda item: -item[1].step):
                if self._product_of(visit) is None:
                    first = code.first_tokens[line]
                    self._products[visit] = yield from products.of(visit, first, findings.now)
            windows.end = findings.searched
            windows.floor = max(visits.floor, findings.earlier.now if findings.earlier else 0)
            if not (findings.sought and windows.remain):
                return
            start, end, stops = windows.start, windows.end, visits.every_token
            if end - start > _MOST_STEPS_UNFILTERED:
                stops = visits.only_at(
                    [at for one in findings.sought for at in code.addresses[one]]
                )
            found = yield from visits.between(start, end, stops)
            if timeline.step < end:
                windows.narrow(timeline.step)
            else:
                windows.leave(start)
                findings.note(found, start)

    def _product_of(self, visit: Visit) -> str | None:
        product, now = self._products.get(visit), self._present.now
        holds = product and (product.end == now or (product.is_whole and product.end < now))
        return product.text if product and holds else None
