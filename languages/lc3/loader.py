"""Loads the files of a program, whatever their formats."""

import os
from collections.abc import Sequence

from ..diagnostics import Diagnostic, LoadError
from ..source import Source, Span
from .assembler import assemble
from .image import Image
from .occupancy import Occupancy


def load_images(sources: Sequence[Source]) -> list[Image]:
    """An image for each source but the symbol tables. Raises `LoadError` for all files at once."""
    tables = {_stem(source): source for source in sources if source.ending == ".sym"}
    stems = {_stem(source) for source in sources if source.ending != ".sym"}
    images: list[Image] = []
    found: list[Diagnostic] = []
    occupancy = Occupancy()
    for source in sources:
        if source.ending == ".sym":
            if _stem(source) not in stems:
                message = "this symbol table belongs to none of the program's files"
                fix = "name the object file; the `.sym` beside it is read too"
                found.append(Diagnostic(message, Span(source.name, 1, 1), "error", fix))
            continue
        try:
            image = _load(source, tables.get(_stem(source)))
        except LoadError as error:
            found += error.diagnostics
            continue
        images.append(image)
        clashes = (
            occupancy.claim(one.origin, one.origin + len(one.words), one.span)
            for one in image.segments
        )
        found += sorted([*image.warnings, *filter(None, clashes)], key=lambda one: one.span or ())
    if any(one.severity == "error" for one in found):
        raise LoadError(found)
    return images


def _load(source: Source, table: Source | None) -> Image:
    # An `.obj` with no bytes is the listing of one, which is assembly.
    if source.data is None and source.ending not in (".bin", ".hex"):
        return assemble(source)
    from .object_reader import read_object

    return read_object(source, table)


def _stem(source: Source) -> str:
    return os.path.splitext(os.path.abspath(source.name))[0]
