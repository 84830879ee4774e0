"""Finds and reads the files that are to be tested, whatever a student has handed in."""

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

from ...languages import Language, Options, Source
from ...languages.contract.source import SourceError, ending_of
from ...languages.registry import LanguageError, language_of, read_program
from ...languages.visible import visible
from .suite.model import Suite
from .suite.reading import read_suite

_MOST_FILES = 10_000
_MOST_NAMED = 5


class BadSubmission(Exception):
    """The message says what is missing or wrong."""


def read_submission(suite: Suite, paths: Sequence[str]) -> list[Source]:
    """`paths` are files, or one folder. With none, it is the suite's own program."""
    folder = paths[0] if len(paths) == 1 and os.path.isdir(paths[0]) else None
    try:
        sources = _read(suite, _found_in(folder, suite) if folder else paths or suite.program)
        for source in sources if folder else ():
            _require_inside(source, folder or "")
    except (BadSubmission, SourceError, LanguageError) as error:
        raise BadSubmission(visible(str(error).replace(": error: ", ": ", 1))) from None
    return sources


def substitution(suite: Suite, path: str) -> str:
    """Says so, if `path` is a folder in which a file of another name stands in for the program."""
    with suppress(BadSubmission):
        if os.path.isdir(path) and suite.program:
            wanted, found = os.path.basename(suite.program[0]), _found_in(path, suite)[0]
            if os.path.basename(found).lower() != wanted.lower():
                return f"there is no {wanted}, so {_within(path, found)} was tested"
    return ""


def program_to_debug(
    path: str, files: Sequence[str], *, allow_new: bool = False
) -> tuple[Language, list[Source], Options]:
    """All that a run of the suite at `path` loads, with the `files` in place of its own program.
    Raises `SuiteError`, `SourceError` or `LanguageError`."""
    suite = read_suite(path, files)
    try:
        is_folder = len(files) == 1 and os.path.isdir(files[0])
        paths = _found_in(files[0], suite) if is_folder else files or suite.program
        _require_language(suite, paths)
    except BadSubmission as bad:
        raise SourceError(f"stackdbg: error: {bad}") from None
    sources = read_program(paths, suite.language.name, allow_new=allow_new)[1]
    return suite.language, [*suite.without_helpers(sources), *suite.helpers], suite.options


def _require_language(suite: Suite, paths: Sequence[str]) -> None:
    if mismatch := other_language(suite, paths):
        raise BadSubmission(mismatch)


def other_language(suite: Suite, paths: Sequence[str]) -> str:
    """Says so, if one of them is not in the suite's."""
    language = suite.language
    for path in paths:
        if ending_of(path) not in language.endings and (other := _title_of_language(path)):
            return f"{path} is in {other}, but the tests are for {language.title}"
    return ""


def _read(suite: Suite, paths: Sequence[str]) -> list[Source]:
    for path in paths:
        if not os.path.isfile(path):
            cause = "is not a regular file" if os.path.exists(path) else "is missing"
            raise BadSubmission(f"{path} {cause}")
    _require_language(suite, paths)
    helpers = {os.path.normcase(source.path or "") for source in suite.all_helpers}
    own = [path for path in paths if os.path.normcase(os.path.abspath(path)) not in helpers]
    sources = read_program(own or paths, suite.language.name)[1]
    if not (sources[0].data or sources[0].text.strip()):
        raise BadSubmission(f"{sources[0].name} is empty")
    return sources


def _title_of_language(path: str) -> str:
    try:
        return language_of(path).title
    except LanguageError:
        return ""


def _require_inside(source: Source, folder: str) -> None:
    """A link could hand in the reference, and get its source back in a recording."""
    if not os.path.realpath(source.name).startswith(os.path.join(os.path.realpath(folder), "")):
        raise BadSubmission(f"{source.name} is a link to a file outside the submission")


def _files_in(folder: str) -> Iterator[str]:
    """Without what archivers and version control add."""
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(one for one in folders if one[0] != "." and one != "__MACOSX")
        paths = (os.path.join(parent, name) for name in sorted(names) if name[0] != ".")
        yield from map(os.path.normpath, paths)


def _within(folder: str, path: str) -> str:
    """For one of `_files_in(folder)`. On Windows, `relpath` fails on a name such as `aux.asm`."""
    return path.removeprefix(os.path.join(os.path.normpath(folder), ""))


def _without_rival(path: str, files: Sequence[str]) -> str:
    """Several at one depth may well be several students' work."""
    rank = os.path.basename(path).lower(), path.count(os.sep)
    rivals = [one for one in files if (os.path.basename(one).lower(), one.count(os.sep)) == rank]
    if len(rivals) > 1:
        raise BadSubmission(f"it is not clear which file to test: {rivals[0]} or {rivals[1]}")
    return path


def _found_in(folder: str, suite: Suite) -> list[str]:
    """By name, in any case and nearest the top; or else the only file that it could be."""
    files = sorted(islice(_files_in(folder), _MOST_FILES), key=lambda path: path.count(os.sep))
    by_name = {os.path.basename(path).lower(): path for path in reversed(files)}
    wanted = [os.path.basename(path) for path in suite.program]
    if not (missing := [name for name in wanted if name.lower() not in by_name]) and wanted:
        return [_without_rival(by_name[name.lower()], files) for name in wanted]
    given = {os.path.basename(source.name).lower() for source in suite.all_helpers}
    ending = ending_of(wanted[0]) if wanted else suite.language.endings[0]
    others = [path for path in files if os.path.basename(path).lower() not in given]
    fitting = [path for path in others if ending_of(path) == ending]
    if len(wanted) <= 1 and len(fitting) == 1:
        return fitting
    names = [_within(folder, path) for path in files[:_MOST_NAMED]]
    held = ", ".join(names) + ", …" * (len(files) > len(names))
    what = " and no ".join(missing) or f"single {ending} file"
    raise BadSubmission(f"the submission has no {what}; it holds {held or 'nothing'}")
