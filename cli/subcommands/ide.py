"""`stackdbg [FILE...]`: the IDE."""

import gc
import os
from argparse import Namespace
from pathlib import Path

from ...languages import Source
from ...languages.diagnostics import quoted, suggest
from ...languages.registry import installed, language_named
from ...languages.source import ending_of, read_source
from ..arguments import Parser, options_for
from ..exits import UsageError
from ..loading import Request, is_recording, read_request, reporting_errors, whole_input
from ..terminal import has_terminal
from ..themes import checked_theme


def configure(parser: Parser) -> None:
    parser.add_program_arguments(required=False)
    parser.add_record_argument()


def execute(arguments: Namespace) -> int:
    if arguments.files and is_recording(arguments.files[0]):
        if arguments.record is not None:
            raise UsageError("the player does not record; take over, then use `record FILE`")
        from ..recordings import only_recording
        from .replay import play

        return play(only_recording(arguments), arguments.theme)
    request = _named_program(arguments) if arguments.files else None
    if not has_terminal():
        raise UsageError(
            "the IDE needs a terminal\n"
            "  help: without one, use `stackdbg run FILE` or `stackdbg repl FILE`"
        )
    gc.disable()  # Until the first frame: opening makes many objects, and little garbage.
    try:
        return _open(request, arguments)
    finally:
        gc.enable()


def _open(request: Request | None, arguments: Namespace) -> int:
    from ...tui.launch import run_ide

    theme = checked_theme(arguments.theme)
    language, sources, options = request or _example(arguments)
    with reporting_errors(sources):
        input, record = whole_input(arguments.input), arguments.record
        return run_ide(language, sources, options, input=input, theme=theme, record=record)


def _named_program(arguments: Namespace) -> Request:
    first: str = arguments.files[0]
    might_be_a_subcommand = not ending_of(first) and not os.path.exists(first)
    if might_be_a_subcommand and (advice := suggest(first, arguments.subcommands)):
        raise UsageError(f"{quoted(first)} is neither a file nor a subcommand; {advice}")
    return read_request(arguments.files, arguments)


def _example(arguments: Namespace) -> Request:
    with reporting_errors():
        languages = [language_named(arguments.lang)] if arguments.lang else installed().values()
        language = next((one for one in languages if one.examples()), None)
        if language is None:
            raise UsageError("there is no example to open; name a program's file")
        source = _own_copy(Path(language.examples()[0].path), language.name)
    return Request(language, [source], options_for(language, arguments))


def _own_copy(example: Path, language: str) -> Source:
    """The user's copy of an example, edits and all, so that saving never touches the package."""
    from ...debugger.user_folders import data_folder

    copy = data_folder() / "examples" / language / example.name
    try:
        if not copy.exists():
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(example.read_bytes())
    except OSError:
        return Source(example.name, read_source(str(example)).text)
    source = read_source(str(copy))
    source.name = example.name
    return source
