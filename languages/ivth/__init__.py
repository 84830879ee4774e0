"""Ivth: a tiny Forth, meant to be grown from within."""

from collections.abc import Sequence

from ..contract.language import Options, Program
from ..contract.source import Source, read_bundled
from ..toolkit.built_in import BuiltInLanguage, bundled_named

_PRELUDE = "prelude.ivth"


class Ivth(BuiltInLanguage):
    name = "ivth"
    title = "Ivth"
    endings = (".ivth", ".iv")
    comment = ("(*", "*)")
    example_titles = (
        ("hello.ivth", "Hello, world: a loop made of two jumps"),
        ("arithmetic.ivth", "Arithmetic grown from nor and +"),
        ("fibonacci.ivth", "Fibonacci numbers by recursion"),
        ("buggy.ivth", "A countdown with a bug to find"),
    )
    blank = ""
    scratch = "(* A word that doubles a number. *)\n: twice dup + ;\n21 twice .n\n"

    def is_unfinished(self, code: str) -> bool:
        is_defining = in_comment = False
        for word in code.split():
            if in_comment or word == "(*":
                in_comment = word != "*)"
            elif word in (":", ";"):
                is_defining = word == ":"
        return is_defining or in_comment

    def bundled(self, options: Options) -> Sequence[Source]:
        return [read_bundled(__file__, _PRELUDE)]

    def load(self, sources: Sequence[Source], options: Options) -> Program:
        return self.load_with(sources, options, self.bundled(options))

    def load_with(
        self, sources: Sequence[Source], options: Options, bundled: Sequence[Source]
    ) -> Program:
        from .program import IvthProgram

        return IvthProgram(sources[0], bundled_named(bundled, _PRELUDE))
