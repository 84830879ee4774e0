"""Cachi-Forth: a forking stack language in which every text is a program."""

from collections.abc import Sequence
from types import MappingProxyType

from ..contract.evolution import Evolution
from ..contract.language import Option, Options, Program
from ..contract.source import Source
from ..toolkit.built_in import BuiltInLanguage


class Cachi(BuiltInLanguage):
    name = "cachi"
    title = "Cachi-Forth"
    endings = (".cachi",)
    # The language has no comments, but a definition that is never called does as well.
    comment = (">note", "end")
    options = (Option("runs", "run N times, a line each, feeding @last", minimum=1),)
    mutates = True
    highlighter = "colouring"
    example_titles = (
        ("tree.cachi", "A tree of forks, pruned as it grows"),
        ("waves.cachi", "Three threads draw three waves"),
        ("memory.cachi", "Each run builds on the one before"),
        ("garden.cachi", "Labels and protected parts, ready to mutate"),
        ("buggy.cachi", "Sums of squares with a bug to find"),
    )
    blank = ""
    listener_options = MappingProxyType({"max-steps": 10**15})
    scratch = ">note A function that doubles a number. end\n>double dup + end\n21 @double out\n"

    def is_unfinished(self, code: str) -> bool:
        from .typed_lines import open_blocks

        return open_blocks(code) > 0

    def program_of(self, lines: Sequence[str]) -> str:
        from .typed_lines import program_of

        return program_of(lines)

    def settled(self, options: Options) -> Options:
        return {"seed": 0, "max-steps": 10_000, **options}

    def load(self, sources: Sequence[Source], options: Options) -> Program:
        from .program import CachiProgram

        return CachiProgram(sources[0], self.settled(options))

    def evolve(self, source: Source, options: Options, seed: int) -> Evolution:
        from .mutation import evolve

        return evolve(source, self.settled(options), seed)
