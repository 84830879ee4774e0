"""Evolves a program by replacing as few of its tokens as will change its output."""

import re
from collections.abc import Generator, Iterator, Mapping, Sequence
from random import Random
from typing import NamedTuple, TypeVar

from ..contract.evolution import CannotMutate, Change, Evolution, Generation
from ..contract.host import Host
from ..contract.language import Options
from ..contract.machine import Status
from ..contract.source import Source
from ..toolkit.scanning import SourceWords
from . import opcodes as op
from .code import Code
from .earlier_runs import EarlierRuns
from .lexer import read_token
from .machine import CachiMachine

# These tables and bounds decide what a seed means. `@time` is left out, so that a mutant can be
# run again with the same result.
_WORDS = (
    *("+", "-", "*", "/", "dup", "swap", "drop", "bit", "bval", "out", "#p1", "#p2", "#p3"),
    *("loop", "ifg", "ifl", "end", "prune", "branch2", "branch3", "branch4", "branch5"),
    *("@last", "@random"),
)
_NUMBERS = tuple(map(str, range(128)))
_MOST_CHANGES = 5
_FEWEST_TRIES, _MOST_TRIES = 24, 2000
# Work is counted in steps, not seconds, so that every computer gives up at the same point.
_WORK = 8_000_000
_WORK_TO_LOAD_A_TOKEN = 40
_SLICE_STEPS = 10_000

Item = TypeVar("Item")
Edits = Mapping[int, str]
"""New tokens, by address."""


class _Run(NamedTuple):
    steps: int
    output: str
    cut_short: bool


def evolve(source: Source, options: Options, seed: int) -> Evolution:
    code = Code(source)
    first = yield from _run(code, options, int(options["max-steps"]))
    parent = Generation(source, (), *first)
    yield parent
    breeder = _Breeder(code, options, first.steps, seed)
    labels = _labels(code)
    while not parent.lost_labels:
        mutant = yield from breeder.mutant_of(parent)
        parent = mutant._replace(lost_labels=sorted(labels - _labels(Code(mutant.source))))
        yield parent


def _run(code: Code, options: Options, limit: int) -> Generator[None, None, _Run]:
    """Every run has the same clock, `@random` and `@last`, so only the text tells them apart."""
    host = Host(debugging=False)
    machine = CachiMachine(code, host, EarlierRuns(options), int(options["seed"]), limit)
    yield
    while machine.run(_SLICE_STEPS) is Status.READY:
        yield
    return _Run(machine.steps, host.output().decode().strip(), bool(machine.exit_note()))


def _labels(code: Code) -> set[str]:
    return {one.label for at, one in enumerate(code.lexemes) if one.label and not code.is_note(at)}


def _unprotected(code: Code) -> Iterator[int]:
    depth = 0
    for address, text in enumerate(code.texts):
        if text == "[":
            depth += 1
        elif text == "]":
            depth = max(0, depth - 1)
        elif not depth and not code.is_note(address):
            yield address


def _edited(source: Source, edits: Edits) -> Source:
    addresses = iter(range(len(source.text)))
    return source.with_text(
        re.sub(r"\S+", lambda word: edits.get(next(addresses), word[0]), source.text)
    )


class _Breeder:
    """Finds mutants for the first program, which took `steps`, and for its descendants."""

    def __init__(self, first: Code, options: Options, steps: int, seed: int) -> None:
        self._options, self._steps = options, steps
        self._random = Random(seed)
        self._places = list(_unprotected(first))
        calls = (f"@{name}" for name in first.program.functions)
        words = (*_WORDS, *(call for call in calls if read_token(call).opcode == op.CALL))
        self._kinds = (words, words, _NUMBERS[:10], _NUMBERS)
        cost = 1 + steps + _WORK_TO_LOAD_A_TOKEN * len(first.texts)
        self._tries = max(_FEWEST_TRIES, min(_WORK // cost, _MOST_TRIES))

    def mutant_of(self, parent: Generation) -> Generator[None, None, Generation]:
        if not self._places:
            raise CannotMutate("nothing can be mutated: no token stands outside [ ] and notes")
        if not self._steps:
            raise CannotMutate("nothing can be mutated: the program takes no steps")
        tried: set[frozenset[tuple[int, str]]] = set()
        for edits in self._attempts():
            if (key := frozenset(edits.items())) in tried:
                continue
            tried.add(key)
            if run := (yield from self._accepted(parent, edits)):
                return (yield from self._pared(parent, edits, run))
        raise CannotMutate(
            f"gave up after {len(tried):,} mutants: none changed the output "
            f"and took at least 90% of the first program's steps ({self._steps:,})"
        )

    def _attempts(self) -> Iterator[Edits]:
        for size in range(1, min(_MOST_CHANGES, len(self._places)) + 1):
            for _ in range(self._tries if size == 1 else self._tries // 4):
                edits: dict[int, str] = {}
                while len(edits) < size:
                    address = self._pick(self._places)
                    edits[address] = self._pick(self._pick(self._kinds))
                yield edits

    def _pick(self, items: Sequence[Item]) -> Item:
        # Of `Random`'s methods, Python promises the sequence of this one alone.
        return items[int(self._random.random() * len(items))]

    def _accepted(self, parent: Generation, edits: Edits) -> Generator[None, None, _Run | None]:
        run = yield from _run(Code(_edited(parent.source, edits)), self._options, self._steps)
        return run if run.output != parent.output and 10 * run.steps >= 9 * self._steps else None

    def _pared(
        self, parent: Generation, edits: Edits, run: _Run
    ) -> Generator[None, None, Generation]:
        """The mutant, without any edit that it can do without."""
        for spare in edits:
            fewer = {at: text for at, text in edits.items() if at != spare}
            if fewer and (leaner := (yield from self._accepted(parent, fewer))):
                return (yield from self._pared(parent, fewer, leaner))
        source = _edited(parent.source, edits)
        old, new = SourceWords(parent.source), SourceWords(source)
        changes = [Change(new.span(at), old.texts[at], edits[at]) for at in sorted(edits)]
        return Generation(source, changes, *run)
