"""`stackdbg build`: a program as the files that its machine loads."""

import os
from argparse import Namespace
from collections.abc import Mapping

from ...debugger.saving import write_whole
from ...debugger.shell_words import shell_line
from ...languages import Language, Option, Options
from ...languages.contract.ability_checks import BUILDING, supports, titles_supporting
from ...languages.contract.options import option_value
from ...languages.contract.source import SourceError, ending_of
from ...languages.registry import installed
from ...languages.reporting.report import report
from ...languages.static.comments import load_warnings
from ..arguments import Parser
from ..exits import UNWRITABLE, Failure, UsageError
from ..loading import Request, read_request, reporting_errors
from ..terminal import complain


def configure(parser: Parser) -> None:
    parser.add_program_arguments()
    parser.add_argument(
        "-o", "--output", metavar="OUT", help="the file to write (default: beside the first FILE)"
    )
    formats = dict.fromkeys(name for one in installed().values() for name in one.build_formats)
    parser.add_argument(
        "--format",
        metavar="|".join(formats),
        help="the kind of file to write (default: the simplest that holds the program)",
    )


def execute(arguments: Namespace) -> int:
    request = read_request(arguments.files, arguments)
    language, sources, options = request
    if not supports(language, BUILDING):
        others = ", ".join(titles_supporting(BUILDING))
        raise UsageError(
            f"{language.title} programs run from their source, so there is nothing to build\n"
            f"  help: use `stackdbg run`; `build` is for {others}"
        )
    path: str | None = arguments.output
    if path is None:
        path = os.path.splitext(sources[0].name)[0] + language.built_ending
    if not os.path.basename(path):
        raise UsageError(f"-o needs a file's name, such as {path}program{language.built_ending}")
    options = {**options, **_chosen_format(language, arguments.format)}
    program = request.load()
    with reporting_errors(sources):
        files = language.build(sources, options, path)
    for warning in load_warnings(language, program):
        complain(report(warning, program.sources))
    try:
        write_whole(_sparing_inputs(files, request, path))
    except SourceError as error:
        raise Failure(str(error), UNWRITABLE) from None
    if len({os.path.splitext(name)[0] for name in files}) > 1:
        parts = shell_line(name for name in files if ending_of(name) == ending_of(path))
        complain(f"stackdbg: note: the program is in several files; load them all: {parts}")
    return 0


def _chosen_format(language: Language, name: str | None) -> Options:
    if name is None:
        return {}
    if not language.build_formats:
        raise UsageError(f"{language.title} programs are built in one format; leave out --format")
    return {"format": option_value(Option("format", "", language.build_formats), name)}


def _sparing_inputs(files: Mapping[str, bytes], request: Request, main: str) -> dict[str, bytes]:
    """A companion that was read, such as a symbol table, may be left as it is if it is right."""
    kept = dict(files)
    for path in filter(os.path.exists, files):
        for source in request.sources:
            if not (source.path and os.path.samefile(path, source.path)):
                continue
            if path == main or files[path] != (source.data or source.encode()):
                raise UsageError(
                    f"building would overwrite {source.name}, which is one of its inputs\n"
                    "  help: choose another name with -o"
                )
            kept.pop(path, None)
    return kept
