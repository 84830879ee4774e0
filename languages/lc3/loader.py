"""Loads the files of a program, whatever their formats."""

import os
from collections.abc import Iterator, Mapping, Sequence

from ..contract.diagnostics import Diagnostic, LoadError
from ..contract.source import Source, Span
from ..phrases import counted
from .assembler import assemble
from .image import Image, Segment


def load_images(sources: Sequence[Source]) -> list[Image]:
    """An image for each source but the symbol tables. Raises `LoadError` for all files at once."""
    tables = {_stem(source): source for source in sources if source.ending == ".sym"}
    stems = {_stem(source) for source in sources if source.ending != ".sym"}
    images: list[Image] = []
    found: list[Diagnostic] = []
    owners: dict[int, str] = {}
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
        replacements = (warning for one in image.segments for warning in _replacing(one, owners))
        warnings = sorted([*image.warnings, *replacements], key=lambda one: one.span or ())
        images.append(image._replace(warnings=warnings))
        found += warnings
        for segment in image.segments:
            owners.update(dict.fromkeys(segment.addresses, source.name))
    if any(one.severity == "error" for one in found):
        raise LoadError(found)
    return images


def _replacing(segment: Segment, owners: Mapping[int, str]) -> Iterator[Diagnostic]:
    """`owners` names the file that has loaded each address so far."""
    replaced: dict[str, list[int]] = {}
    for address in filter(owners.__contains__, segment.addresses):
        replaced.setdefault(owners[address], []).append(address)
    for file, addresses in replaced.items():
        first, last = addresses[0], addresses[-1]
        where = f"at x{first:04X}" if first == last else f"from x{first:04X} to x{last:04X}"
        yield Diagnostic(
            f"this segment replaces {counted(len(addresses), 'word')} of {file}, {where}",
            segment.span,
            "warning",
            "where files overlap, the one named last wins; to keep both, give one another origin",
        )


def _load(source: Source, table: Source | None) -> Image:
    # An `.obj` with no bytes is the listing of one, which is assembly.
    if source.data is None and source.ending not in (".bin", ".hex"):
        return assemble(source)
    from .object_reader import read_object

    return read_object(source, table)


def _stem(source: Source) -> str:
    return os.path.splitext(os.path.abspath(source.name))[0]
