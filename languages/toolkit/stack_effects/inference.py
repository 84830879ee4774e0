"""Walks each word, and again whenever the effect of one that it calls has changed."""

from collections import Counter, defaultdict, deque
from collections.abc import Generator, Iterator

from ...contract.diagnostics import Diagnostic
from ...contract.findings import Finding, Signature
from .spelling import spelled
from .steps import RETURN, StackCode, Word
from .walk import Summary, Walk
from .warnings import broken_promise, faults

_MOST_CHANGES = 6
_MOST_YIELDS = 10_000
"""Some two million steps. Of a program that needs more, nothing is said."""


def infer(code: StackCode) -> Iterator[Finding | None]:
    for count, finding in enumerate(_Inference(code).findings()):
        if count > _MOST_YIELDS + 10 * len(code.words) and finding is None:
            return
        yield finding


class _Inference:
    """A word that has not been walked is taken never to return. So recursion starts from the
    paths that do not recurse."""

    def __init__(self, code: StackCode) -> None:
        self._code = code
        self._summaries: dict[Word, Summary] = {}
        self._callers: defaultdict[Word, dict[Word, None]] = defaultdict(dict)
        self._faults: dict[Word, list[Diagnostic]] = {}
        self._broken_promises: dict[Word, Diagnostic] = {}

    def findings(self) -> Iterator[Finding | None]:
        yield from self._settle()
        for word in self._code.words:
            effects = self._summaries[word].effects
            if word.span and effects and word.start != RETURN:
                yield Signature(word.name, word.span, spelled(effects))
            yield from self._faults.get(word, ())
        yield from self._broken_promises.values()
        for start in self._code.mains:
            walk = Walk(self._code, start, self._summaries.__getitem__, is_main=True)
            yield from walk.run()
            yield from (yield from self._faults_in(walk))

    def _settle(self) -> Generator[None]:
        pending, changes = deque(self._code.words), Counter[Word]()
        waiting = set(pending)
        while pending:
            waiting.remove(word := pending.popleft())
            summary = yield from self._walk(word)
            if changes[word] >= _MOST_CHANGES:
                summary = Summary(effects=None)
            if summary != self._summaries.get(word):
                self._summaries[word] = summary
                changes[word] += 1
                pending += (one for one in self._callers[word] if one not in waiting)
                waiting.update(self._callers[word])
            yield

    def _walk(self, word: Word) -> Generator[None, None, Summary]:
        def summary_of(called: Word) -> Summary:
            self._callers[called][word] = None
            return self._summaries.get(called, Summary())

        walk = Walk(self._code, word.start, summary_of, is_main=False)
        yield from walk.run()
        if word.span:
            self._faults[word] = yield from self._faults_in(walk)
            # An early walk has only some of the paths, but a later one may have lost count.
            if broken := broken_promise(self._code, word, walk):
                self._broken_promises.setdefault(word, broken)
        return walk.summary

    def _faults_in(self, walk: Walk) -> Generator[None, None, list[Diagnostic]]:
        found: list[Diagnostic] = []
        for count, fault in enumerate(faults(self._code, walk), 1):
            found += [fault] if fault else []
            if count % 500 == 0:
                yield
        return found
