"""Tachyon: a stack language with lists as code and a stack of environment pages."""

from collections.abc import Sequence

from ..contract.language import Options, Program
from ..contract.source import Source
from ..toolkit.built_in import BuiltInLanguage


class Tachyon(BuiltInLanguage):
    name = "tachyon"
    title = "Tachyon"
    endings = (".tachyon",)
    comment = ("//", "")
    example_titles = (
        ("factorial.tachyon", "Factorials by recursion"),
        ("pages.tachyon", "Pages, shadowing and dynamic scope"),
        ("gcd.tachyon", "Euclid's algorithm with while"),
        ("buggy.tachyon", "A sum of squares with a bug to find"),
    )
    blank = ""
    scratch = "// A word that doubles a number.\n'double [ dup + ] #\n21 double dstk\n"

    def is_unfinished(self, code: str) -> bool:
        from .lexer import leaves_a_list_open

        return leaves_a_list_open(code)

    def load(self, sources: Sequence[Source], options: Options) -> Program:
        from .program import TachyonProgram

        return TachyonProgram(sources[0])
