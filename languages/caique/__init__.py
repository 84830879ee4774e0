"""caique: a concatenative calculus of quotations, run on the LC-3 or by its rewrite rules."""

from collections.abc import Iterable, Mapping, Sequence

from ..contract.language import (
    Example,
    Language,
    Option,
    Options,
    Program,
    Token,
    WordDoc,
    bundled_named,
    examples_beside,
)
from ..contract.source import Source, read_bundled
from ..lc3 import Lc3

_PRELUDE, _RUNTIME, _SYSTEM = "prelude.caique", "runtime.asm", "os3.asm"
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
    build_formats = Lc3.build_formats
    revision = 2

    def settled(self, options: Options) -> Options:
        return {"engine": "lc3", **options}

    def bundled(self, options: Options) -> Sequence[Source]:
        prelude = read_bundled(__file__, _PRELUDE)
        if self._rewrites(options):
            return [prelude]
        from .. import lc3

        return [prelude, read_bundled(__file__, _RUNTIME), read_bundled(lc3.__file__, _SYSTEM)]

    def _rewrites(self, options: Options) -> bool:
        return self.settled(options)["engine"] == "rewrite"

    def load(self, sources: Sequence[Source], options: Options) -> Program:
        return self.load_with(sources, options, self.bundled(options))

    def load_with(
        self, sources: Sequence[Source], options: Options, bundled: Sequence[Source]
    ) -> Program:
        from .parser import parse
        from .words import COMBINATORS, FIRST_COMBINATORS

        combinators = COMBINATORS if self.revision_in(options) > 1 else FIRST_COMBINATORS
        syntax = parse(sources[0], bundled_named(bundled, _PRELUDE), combinators)
        if self._rewrites(options):
            from .rewrite_program import RewriteProgram

            return RewriteProgram(syntax)
        from .on_lc3.program import Lc3EngineProgram

        runtime, system = bundled_named(bundled, _RUNTIME), bundled_named(bundled, _SYSTEM)
        return Lc3EngineProgram(syntax, runtime, system)

    def build(self, sources: Sequence[Source], options: Options, path: str) -> Mapping[str, bytes]:
        from .on_lc3.building import built_files
        from .parser import parse

        syntax = parse(sources[0], read_bundled(__file__, _PRELUDE))
        return built_files(
            syntax, read_bundled(__file__, _RUNTIME), path, str(options.get("format", ""))
        )

    def highlight(self, text: str) -> Iterable[Token]:
        from .lexer import highlight

        return highlight(text)

    def words(self) -> Mapping[str, WordDoc]:
        from .words import WORDS

        return WORDS

    def examples(self) -> Sequence[Example]:
        return examples_beside(__file__, _EXAMPLES)
