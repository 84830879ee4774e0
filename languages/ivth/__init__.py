"""Ivth: a tiny Forth, meant to be grown from within."""

from collections.abc import Iterable, Mapping, Sequence

from ..language import Example, Language, Options, Program, Token, WordDoc, examples_beside
from ..source import Source

_EXAMPLES = {
    "hello.ivth": "Hello, world: a loop made of two jumps",
    "arithmetic.ivth": "Arithmetic grown from nor and +",
    "fibonacci.ivth": "Fibonacci numbers by recursion",
    "buggy.ivth": "A countdown with a bug to find",
}


class Ivth(Language):
    name = "ivth"
    title = "Ivth"
    endings = (".ivth", ".iv")
    comment = ("(*", "*)")

    def load(self, sources: Sequence[Source], options: Options) -> Program:
        from .program import IvthProgram

        return IvthProgram(sources[0])

    def highlight(self, text: str) -> Iterable[Token]:
        from .lexer import highlight

        return highlight(text)

    def words(self) -> Mapping[str, WordDoc]:
        from .words import WORDS

        return WORDS

    def examples(self) -> Sequence[Example]:
        return examples_beside(__file__, _EXAMPLES)
