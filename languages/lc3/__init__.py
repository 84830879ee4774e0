"""The LC-3 of Patt and Patel's textbook, in its second and third editions."""

import os
from collections.abc import Iterable, Mapping, Sequence

from ..language import Example, Language, Option, Options, Program, Token, WordDoc, examples_beside
from ..source import Source, ending_of

_EXAMPLES = {
    "recursion.asm": "A recursive subroutine, with a stack in R6",
    "interrupts.asm": "Keys handled by an interrupt routine",
    "game.asm": "A small game in colour, to play and rewind",
    "buggy.asm": "A program with a bug to find",
}


class Lc3(Language):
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
    )
    several_files = True
    reads_keys = True
    built_ending = ".obj"

    def companions(self, path: str) -> Sequence[str]:
        stem = os.path.splitext(path)[0]
        return () if ending_of(path) == ".asm" else (f"{stem}.sym", f"{stem}.SYM")

    def load(self, sources: Sequence[Source], options: Options) -> Program:
        from .loader import load_images
        from .program import Lc3Program

        return Lc3Program(load_images(sources), options)

    def build(self, sources: Sequence[Source], options: Options, path: str) -> Mapping[str, bytes]:
        from .loader import load_images
        from .object_writer import object_files

        return object_files(load_images(sources), path)

    def highlight(self, text: str) -> Iterable[Token]:
        from .colouring import highlight

        return highlight(text)

    def words(self) -> Mapping[str, WordDoc]:
        from .words import WORDS

        return WORDS

    def examples(self) -> Sequence[Example]:
        return examples_beside(__file__, _EXAMPLES)
