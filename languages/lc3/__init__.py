"""The LC-3 of Patt and Patel's textbook, in its second and third editions."""

import os
from collections.abc import Mapping, Sequence

from ..contract.language import Option, Options, Program
from ..contract.source import Source, ending_of, read_bundled
from ..toolkit.built_in import BuiltInLanguage, bundled_named

_LENIENT_THIRD_EDITION = 0


def _system_file(edition: int) -> str:
    return "os2.asm" if edition == 2 else "os3.asm"


class Lc3(BuiltInLanguage):
    name = "lc3"
    title = "LC-3"
    endings = (".asm", ".obj", ".bin", ".hex")
    binary_endings = (".obj",)
    comment = (";", "")
    options = (
        Option(
            "lc3-edition",
            "the textbook's edition (default: 3, with access violations only warned about)",
            ("2", "3"),
        ),
        Option(
            "fill",
            "what registers, and memory that nothing loads, start with (default: zero)",
            ("zero", "random"),
        ),
    )
    several_files = True
    reads_keys = True
    built_ending = ".obj"
    build_formats = ("classic", "lc3tools")
    revision = 2
    highlighter = "colouring"
    example_titles = (
        ("recursion.asm", "A recursive subroutine, with a stack in R6"),
        ("interrupts.asm", "Keys handled by an interrupt routine"),
        ("game.asm", "A small game in colour, to play and rewind"),
        ("buggy.asm", "A program with a bug to find"),
    )
    blank = "        .ORIG x3000\n        HALT\n        .END\n"
    scratch = """\
; Prints a greeting.
        .ORIG x3000
        LEA  R0, HELLO
        PUTS
        HALT
HELLO   .STRINGZ "Hello\\n"
        .END
"""

    def program_of(self, lines: Sequence[str]) -> str:
        code = (line.strip() for typed in lines for line in typed.splitlines())
        return "".join(f"        {line}\n" for line in (".ORIG x3000", *code, "HALT", ".END"))

    def companions(self, path: str) -> Sequence[str]:
        stem = os.path.splitext(path)[0]
        return () if ending_of(path) == ".asm" else (f"{stem}.sym", f"{stem}.SYM")

    def settled(self, options: Options) -> Options:
        return {"lc3-edition": _LENIENT_THIRD_EDITION, **options}

    def bundled(self, options: Options) -> Sequence[Source]:
        return [read_bundled(__file__, _system_file(self._edition(options)))]

    def _edition(self, options: Options) -> int:
        return int(self.settled(options)["lc3-edition"])

    def load(self, sources: Sequence[Source], options: Options) -> Program:
        return self.load_with(sources, options, self.bundled(options))

    def load_with(
        self, sources: Sequence[Source], options: Options, bundled: Sequence[Source]
    ) -> Program:
        from .loader import load_images
        from .program import Lc3Program
        from .start import first_origin

        edition = self._edition(options)
        system = bundled_named(bundled, _system_file(edition))
        images = load_images(sources)
        seed = int(options.get("seed", 0)) if options.get("fill") == "random" else None
        program = Lc3Program(images, edition, system, seed)
        if self.revision_in(options) < 2:  # No file was passed over, even one of data.
            program.layout.start = first_origin(images)
        return program

    def build(self, sources: Sequence[Source], options: Options, path: str) -> Mapping[str, bytes]:
        from .loader import load_images
        from .object_writer import object_files

        return object_files(load_images(sources), path, str(options.get("format", "")))
