"""Finds the installed languages, and the one that a file is written in."""

import os
import sys
from collections.abc import Iterator, Sequence
from functools import cache

from . import entry_points
from .contract.diagnostics import suggest
from .contract.language import Language
from .contract.source import Source, ending_of, read_or_start, read_source


class LanguageError(Exception):
    """No language fits the request. The message says what to do instead."""


@cache
def installed() -> dict[str, Language]:
    """The languages by name. One that fails to import is left out, with a line on stderr."""
    return {language.name: language for language in _load_entry_points()}


def _load_entry_points() -> Iterator[Language]:
    for reference in entry_points.references("stackdbg.languages"):
        try:
            yield entry_points.load(reference)()
        except Exception as error:
            print(f"stackdbg: warning: cannot load {reference}: {error}", file=sys.stderr)


def language_named(name: str) -> Language:
    if language := installed().get(name.lower()):
        return language
    advice = suggest(name, installed()) or f"choose from {', '.join(installed())}"
    raise LanguageError(f"there is no language `{name}`; {advice}")


def language_of(path: str) -> Language:
    for language in installed().values():
        if ending_of(path) in language.endings:
            return language
    endings = " ".join(ending for known in installed().values() for ending in known.endings)
    raise LanguageError(
        f"cannot tell the language of {path} from its ending; use --lang, or one of {endings}"
    )


def read_program(
    paths: Sequence[str], lang: str | None = None, *, allow_new: bool = False
) -> tuple[Language, list[Source]]:
    """The language and sources of a program. With `allow_new`, a text file that does not exist
    is an empty source. Raises `LanguageError` or `SourceError`."""
    if not paths:
        raise LanguageError("name a program's file")
    try:
        language = language_named(lang) if lang else language_of(paths[0])
    except LanguageError:
        if not lang:
            read_source(paths[0], binary=True)  # A missing file is the more useful complaint.
        raise
    if len(paths) > 1 and not language.several_files:
        raise LanguageError(f"{language.title} programs are one file, but {len(paths)} were given")
    binary = language.binary_endings
    beside = (next(filter(os.path.isfile, language.companions(path)), None) for path in paths)
    paths = [*paths, *(path for path in beside if path and path not in paths)]
    read_text = read_or_start if allow_new else read_source
    return language, [
        read_source(path, binary=True) if ending_of(path) in binary else read_text(path)
        for path in paths
    ]
