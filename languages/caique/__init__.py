"""caique: a concatenative calculus of quotations, run on the LC-3 or by its rewrite rules."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType

from ..contract.language import Option, Options, Program
from ..contract.source import Source, ending_of, read_bundled
from ..lc3 import Lc3
from ..toolkit.built_in import BuiltInLanguage, bundled_named

_PRELUDE, _RUNTIME, _SYSTEM = "prelude.caique", "runtime.asm", "os3.asm"


class Caique(BuiltInLanguage):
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
    example_titles = (
        ("laws.caique", "The prelude's laws, as claims"),
        ("church.caique", "Church numerals and booleans"),
        ("buggy.caique", "A derivation with a wrong line to find"),
    )
    blank = ""
    listener_options = MappingProxyType({"engine": "rewrite"})
    scratch = "# A word that doubles a quotation.\ntwice := dup cat\n[A] twice\n== [A A]\n"

    def is_unfinished(self, code: str) -> bool:
        from .parser import statements

        return any(unclosed for _, unclosed in statements(Source("", code)))

    def program_of(self, lines: Sequence[str]) -> str:
        from .saving import program_of

        return program_of(lines, read_bundled(__file__, _PRELUDE))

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
            from .machine import RewriteProgram

            return RewriteProgram(syntax)
        from .on_lc3.program import Lc3EngineProgram

        runtime, system = bundled_named(bundled, _RUNTIME), bundled_named(bundled, _SYSTEM)
        return Lc3EngineProgram(syntax, runtime, system)

    def build(self, sources: Sequence[Source], options: Options, path: str) -> Mapping[str, bytes]:
        from ..lc3.object_writer import object_files
        from .on_lc3.compiler import compile_program
        from .parser import parse

        syntax = parse(sources[0], read_bundled(__file__, _PRELUDE))
        image = compile_program(syntax, read_bundled(__file__, _RUNTIME)).image
        format = str(options.get("format", ""))
        if ending_of(path) == ".asm" and not format:
            return {path: image.source.encode()}
        return object_files([image], path, format)
