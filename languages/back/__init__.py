"""Back: a concurrent Forth, compiled to bytecode."""

from collections.abc import Mapping, Sequence

from ..contract.language import Option, Options, Program
from ..contract.source import Source
from ..toolkit.built_in import BuiltInLanguage


class Back(BuiltInLanguage):
    name = "back"
    title = "Back"
    endings = (".back", ".backb")
    comment = ("(", ")")
    options = (Option("quantum", "the most steps in a thread's turn (default 1000)", minimum=1),)
    reads_text = True
    built_ending = ".backb"
    example_titles = (
        ("pipeline.back", "Three threads pass numbers down a line"),
        ("race.back", "A race on a shared cell: steer it both ways"),
        ("deadlock.back", "A deadlock that another schedule avoids"),
        ("buggy.back", "A sum of squares with a bug to find"),
    )
    blank = "main [ ]\n"
    scratch = """\
( One thread squares a number that another sends it. )
: square dup * ;
main [ 1 7 send recv . 10 emit ]
worker [ 0 recv square send ]
"""

    def is_unfinished(self, code: str) -> bool:
        from .typed_lines import is_unfinished

        return is_unfinished(code)

    def program_of(self, lines: Sequence[str]) -> str:
        from .typed_lines import program_of

        return program_of(lines)

    def settled(self, options: Options) -> Options:
        return {"quantum": 1000, **options}

    def steered(self, options: Options) -> Options:
        kept = {name: value for name, value in options.items() if name != "seed"}
        return {**kept, "quantum": 2**61}

    def load(self, sources: Sequence[Source], options: Options) -> Program:
        from .program import BackProgram

        return BackProgram(sources[0], self.settled(options))

    def build(self, sources: Sequence[Source], options: Options, path: str) -> Mapping[str, bytes]:
        from .bytecode import write_bytecode
        from .program import BackProgram

        program = BackProgram(sources[0], self.settled(options))
        return {path: write_bytecode(program.code).encode()}
