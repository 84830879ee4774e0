"""Tachyon: a stack language with lists as code and a stack of environment pages."""

from collections.abc import Iterable, Mapping, Sequence

from ..contract.language import Example, Language, Options, Program, Token, WordDoc, examples_beside
from ..contract.source import Source

_EXAMPLES = {
    "factorial.tachyon": "Factorials by recursion",
    "pages.tachyon": "Pages, shadowing and dynamic scope",
    "gcd.tachyon": "Euclid's algorithm with while",
    "buggy.tachyon": "A sum of squares with a bug to find",
}


class Tachyon(Language):
    name = "tachyon"
    title = "Tachyon"
    endings = (".tachyon",)
    comment = ("//", "")

    def load(self, sources: Sequence[Source], options: Options) -> Program:
        from .program import TachyonProgram

        return TachyonProgram(sources[0])

    def highlight(self, text: str) -> Iterable[Token]:
        from .lexer import highlight

        return highlight(text)

    def words(self) -> Mapping[str, WordDoc]:
        from .words import WORDS

        return WORDS

    def examples(self) -> Sequence[Example]:
        return examples_beside(__file__, _EXAMPLES)
