"""`stackdbg [FILE...]`: the IDE."""

import gc
import os
from argparse import Namespace
from typing import TYPE_CHECKING

from ...languages.contract.diagnostics import quoted, suggest
from ...languages.contract.source import ending_of
from ...languages.registry import installed, language_named
from ..arguments import Parser, given_program_options
from ..exits import UsageError
from ..full_screen import checked_theme, full_screen, require_terminal
from ..loading import (
    Request,
    is_recording,
    presets,
    reporting_errors,
    request_with_suite,
    whole_input,
)
from ..streams import has_terminal

if TYPE_CHECKING:
    from ...debugger.testing.suite.files import SuiteChoice


def configure(parser: Parser) -> None:
    parser.add_program_arguments(required=False)
    parser.add_set_argument()
    parser.add_record_argument()


def execute(arguments: Namespace) -> int:
    if arguments.files and is_recording(arguments.files[0]):
        if arguments.record is not None:
            raise UsageError("the player does not record; take over, then use `record FILE`")
        from ..recordings import only_recording
        from .replay import play

        return play(only_recording(arguments), arguments.theme)
    request, suite = _named_program(arguments) if arguments.files else (None, None)
    if not request:
        _refuse_program_options(arguments)
    require_terminal("the IDE", "`stackdbg run FILE` or `stackdbg repl FILE`")
    gc.disable()  # Until the first frame: opening makes many objects, and little garbage.
    try:
        with full_screen():
            return _open(request, suite, arguments)
    finally:
        gc.enable()


def _open(request: Request | None, suite: "SuiteChoice | None", arguments: Namespace) -> int:
    from ...tui.launch import run_ide, run_picker

    theme = checked_theme(arguments.theme)
    if not request:
        languages = [language_named(arguments.lang)] if arguments.lang else installed().values()
        return run_picker(list(languages), theme=theme)
    language, sources, options = request
    with reporting_errors(sources):
        input, record = whole_input(arguments.input, language), arguments.record
        edits = presets(arguments, request)
        return run_ide(
            language,
            sources,
            options,
            input=input,
            theme=theme,
            record=record,
            presets=edits,
            suite=suite,
        )


def _refuse_program_options(arguments: Namespace) -> None:
    given = given_program_options(arguments) + ["--record"] * (arguments.record is not None)
    if option := next((one for one in given if one != "--lang"), None):
        raise UsageError(f"{option} is for a program; name its file")


def _named_program(arguments: Namespace) -> "tuple[Request, SuiteChoice]":
    first: str = arguments.files[0]
    might_be_a_subcommand = not ending_of(first) and not os.path.exists(first)
    if might_be_a_subcommand and (advice := suggest(first, arguments.subcommands)):
        raise UsageError(f"{quoted(first)} is neither a file nor a subcommand; {advice}")
    # Without a terminal nothing will be edited.
    return request_with_suite(arguments, allow_new=has_terminal())
