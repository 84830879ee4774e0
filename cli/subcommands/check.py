"""`stackdbg check`: errors and warnings, without running anything."""

from argparse import Namespace

from ...languages.registry import LanguageError, language_named, language_of
from ...languages.reporting.report import report
from ...languages.static.analysis import analyse
from ..arguments import Parser
from ..exits import Failure
from ..loading import read_request
from ..terminal import complain


def configure(parser: Parser) -> None:
    parser.add_program_arguments()


def execute(arguments: Namespace) -> int:
    programs = _programs(arguments.files, arguments.lang)
    return max(_check(paths, arguments) for paths in programs)


def _programs(paths: list[str], lang: str | None) -> list[list[str]]:
    """Each file is a program, but those of a language that takes several files are one."""
    chosen = language_named(lang) if lang else None
    programs: dict[str | int, list[str]] = {}
    for index, path in enumerate(paths):
        try:
            language = chosen or language_of(path)
            key = language.name if language.several_files else index
        except LanguageError:
            key = index  # It is reported in its turn.
        programs.setdefault(key, []).append(path)
    return list(programs.values())


def _check(paths: list[str], arguments: Namespace) -> int:
    try:
        request = read_request(paths, arguments)
        program = request.load()
    except Failure as failure:
        complain(str(failure))
        return failure.code
    for warning in analyse(request.language, program).warnings:
        complain(report(warning, program.sources))
    return 0
