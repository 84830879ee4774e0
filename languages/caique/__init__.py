"""caique: a concatenative calculus of quotations, run on the LC-3 or by its rewrite rules."""

from collections.abc import Iterable, Mapping, Sequence

from ..language import Example, Language, Option, Options, Program, Token, WordDoc, examples_beside
from ..source import Source

_EXAMPLES = {
    "laws.caique": "The prelude's laws, as claims",
    "church.caique": "Church numerals and booleans",
    "buggy.caique": "A derivation with a wrong line to find",
}


class Caique(Language):
    name = "caique"
    title = "caique"
    endings = (".caique",)
    comment = ("#", "")
    options = (
        Option(
            "engine",
            "run caique as bytecode on the LC-3 (the default), or by its rewrite rules",
            ("lc3", "rewrite"),
        ),
    )
    built_ending = ".obj"

    def load(self, sources: Sequence[Source], options: Options) -> Program:
        from .parser import parse

        if options.get("engine") == "rewrite":
            from .rewrite_program import RewriteProgram

            return RewriteProgram(parse(sources[0]))
        from .on_lc3.program import Lc3EngineProgram

        return Lc3EngineProgram(parse(sources[0]), options)

    def build(self, sources: Sequence[Source], options: Options, path: str) -> Mapping[str, bytes]:
        from .on_lc3.building import built_files
        from .parser import parse

        return built_files(parse(sources[0]), path)

    def highlight(self, text: str) -> Iterable[Token]:
        from .lexer import highlight

        return highlight(text)

    def words(self) -> Mapping[str, WordDoc]:
        from .words import WORDS

        return WORDS

    def examples(self) -> Sequence[Example]:
        return examples_beside(__file__, _EXAMPLES)
