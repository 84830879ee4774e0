"""Ivth: a tiny Forth, meant to be grown from within."""

from collections.abc import Iterable, Mapping, Sequence

from ..contract.language import (
    Example,
    Language,
    Options,
    Program,
    Token,
    WordDoc,
    bundled_named,
    examples_beside,
)
from ..contract.source import Source, read_bundled

_PRELUDE = "prelude.ivth"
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

    def bundled(self, options: Options) -> Sequence[Source]:
        return [read_bundled(__file__, _PRELUDE)]

    def load(self, sources: Sequence[Source], options: Options) -> Program:
        return self.load_with(sources, options, self.bundled(options))

    def load_with(
        self, sources: Sequence[Source], options: Options, bundled: Sequence[Source]
    ) -> Program:
        from .program import IvthProgram

        return IvthProgram(sources[0], bundled_named(bundled, _PRELUDE))

    def highlight(self, text: str) -> Iterable[Token]:
        from .lexer import highlight

        return highlight(text)

    def words(self) -> Mapping[str, WordDoc]:
        from .words import WORDS

        return WORDS

    def examples(self) -> Sequence[Example]:
        return examples_beside(__file__, _EXAMPLES)
