"""A program with its runtime, as files that any LC-3 simulator takes."""

from collections.abc import Mapping

from ...contract.source import Source, ending_of
from ...lc3.object_writer import object_files
from ..syntax import Syntax
from .compiler import compile_program


def built_files(syntax: Syntax, runtime: Source, path: str, format: str) -> Mapping[str, bytes]:
    """Raises `LoadError`."""
    image = compile_program(syntax, runtime).image
    if ending_of(path) == ".asm" and not format:
        return {path: image.source.encode()}
    return object_files([image], path, format)
