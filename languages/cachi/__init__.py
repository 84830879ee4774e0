"""Cachi-Forth: a forking stack language in which every text is a program."""

from collections.abc import Iterable, Mapping, Sequence

from ..contract.evolution import Evolution
from ..contract.language import (
    Example,
    Language,
    Option,
    Options,
    Program,
    Token,
    WordDoc,
    examples_beside,
)
from ..contract.source import Source

_EXAMPLES = {
    "tree.cachi": "A tree of forks, pruned as it grows",
    "waves.cachi": "Three threads draw three waves",
    "memory.cachi": "Each run builds on the one before",
    "garden.cachi": "Labels and protected parts, ready to mutate",
    "buggy.cachi": "Sums of squares with a bug to find",
}


class Cachi(Language):
    name = "cachi"
    title = "Cachi-Forth"
    endings = (".cachi",)
    # The language has no comments, but a definition that is never called does as well.
    comment = (">note", "end")
    options = (Option("runs", "run N times, a line each, feeding @last", minimum=1),)
    mutates = True

    def settled(self, options: Options) -> Options:
        return {"seed": 0, "max-steps": 10_000, **options}

    def load(self, sources: Sequence[Source], options: Options) -> Program:
        from .program import CachiProgram

        return CachiProgram(sources[0], self.settled(options))

    def evolve(self, source: Source, options: Options, seed: int) -> Evolution:
        from .mutation import evolve

        return evolve(source, self.settled(options), seed)

    def highlight(self, text: str) -> Iterable[Token]:
        from .colouring import highlight

        return highlight(text)

    def words(self) -> Mapping[str, WordDoc]:
        from .words import WORDS

        return WORDS

    def examples(self) -> Sequence[Example]:
        return examples_beside(__file__, _EXAMPLES)
