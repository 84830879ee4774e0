"""`stackdbg build`: a program as the files that its machine loads."""

import os
from argparse import Namespace
from collections.abc import Mapping
from contextlib import suppress

from ...languages.registry import installed
from ...languages.report import report
from ..arguments import Parser
from ..exits import UNWRITABLE, Failure, UsageError
from ..loading import Request, read_request, reporting_errors
from ..terminal import complain


def configure(parser: Parser) -> None:
    parser.add_program_arguments()
    parser.add_argument(
        "-o", "--output", metavar="OUT", help="the file to write (default: beside the first FILE)"
    )


def execute(arguments: Namespace) -> int:
    request = read_request(arguments.files, arguments)
    language, sources, options = request
    if not language.built_ending:
        others = ", ".join(one.title for one in installed().values() if one.built_ending)
        raise UsageError(
            f"{language.title} programs run from their source, so there is nothing to build\n"
            f"  help: use `stackdbg run`; `build` is for {others}"
        )
    path: str | None = arguments.output
    if path is None:
        path = os.path.splitext(sources[0].name)[0] + language.built_ending
    if not os.path.basename(path):
        raise UsageError(f"-o needs a file's name, such as {path}program{language.built_ending}")
    program = request.load()
    with reporting_errors(sources):
        files = language.build(sources, options, path)
    for warning in program.warnings:
        complain(report(warning, program.sources))
    _write_all(_sparing_inputs(files, request, path))
    return 0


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


def _write_all(files: Mapping[str, bytes]) -> None:
    """No file is replaced until all have been written in full."""
    drafts: dict[str, str] = {}
    path = ""
    try:
        for path, data in files.items():
            if os.path.exists(path) and not os.path.isfile(path):
                raise OSError("it is not a regular file")
            if os.path.exists(path) and not os.access(path, os.W_OK):
                raise OSError("it is read-only")
            draft = f"{os.path.realpath(path)}.{os.getpid()}.tmp"
            with open(draft, "xb") as file:
                drafts[path] = draft
                file.write(data)
        for path, draft in drafts.items():
            os.replace(draft, os.path.realpath(path))  # A link stays a link.
    except OSError as error:
        cause = (error.strerror or str(error)).lower()
        raise Failure(f"{path}: error: cannot write it: {cause}", UNWRITABLE) from None
    finally:
        for draft in drafts.values():
            with suppress(FileNotFoundError):
                os.unlink(draft)
