"""From the arguments to a program and its input."""

import os
import sys
from argparse import Namespace
from collections.abc import Generator, Sequence
from contextlib import contextmanager, nullcontext
from io import BufferedReader, RawIOBase
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from ..languages import Language, LoadError, Options, Program, Source
from ..languages.contract.limits import MAX_SOURCE_BYTES
from ..languages.contract.options import checked_options, every_option
from ..languages.contract.source import SourceError, ending_of, source_from
from ..languages.phrases import cause_of
from ..languages.registry import LanguageError, language_named, read_program
from ..languages.reporting.report import report
from ..languages.text_input import as_utf8
from .exits import BAD_PROGRAM, UNREADABLE, Failure, UsageError
from .streams import is_terminal

if TYPE_CHECKING:
    from ..debugger.expressions.assignment import Assignment
    from ..debugger.testing.suite.files import SuiteChoice

MOST_INPUT_BYTES = 64 * 1024 * 1024


class Request(NamedTuple):
    """A program that has been read, but not yet loaded."""

    language: Language
    sources: Sequence[Source]
    options: Options

    def load(self) -> Program:
        with reporting_errors(self.sources):
            return self.language.load(self.sources, self.options)


@contextmanager
def reporting_errors(sources: Sequence[Source] = ()) -> Generator[None]:
    """Turns the errors of finding, reading and loading a program into failures."""
    try:
        yield
    except LanguageError as error:
        raise UsageError(str(error)) from None
    except SourceError as error:
        raise Failure(str(error), UNREADABLE) from None
    except LoadError as error:
        reports = (report(diagnostic, sources) for diagnostic in error.diagnostics)
        raise Failure("\n".join(reports), BAD_PROGRAM) from None


def is_recording(path: str) -> bool:
    """As the debugger has it, which `run` must not import."""
    return ending_of(path) == ".sdbg"


def read_request(paths: Sequence[str], arguments: Namespace, *, allow_new: bool = False) -> Request:
    for path in filter(is_recording, paths):
        raise UsageError(
            f"{path} is a recording, not a program\n"
            "  help: `stackdbg replay REC` plays it, and with --verify runs and checks it"
        )
    for path in (path for path in paths if path.lower().endswith(".test.toml")):
        raise UsageError(f"{path} is a suite, not a program\n  help: `stackdbg test SUITE` runs it")
    with reporting_errors():
        language, sources = read_program(paths, arguments.lang, allow_new=allow_new)
    return _request(language, sources, arguments)


def request_with_suite(
    arguments: Namespace, *, allow_new: bool = False
) -> "tuple[Request, SuiteChoice]":
    """For a debugger, to which a suite may be named in a program's place, or before it."""
    from ..debugger.testing.suite.files import SuiteChoice, is_suite

    files: list[str] = arguments.files
    path = next(filter(is_suite, files), None)
    if path is None:
        request = read_request(arguments.files, arguments, allow_new=allow_new)
        return request, SuiteChoice.usual(request.options)
    from ..debugger.testing.submissions import program_to_debug
    from ..debugger.testing.suite.model import SuiteError

    try:
        with reporting_errors():
            files = [file for file in files if file != path]
            language, sources, options = program_to_debug(path, files, allow_new=allow_new)
    except SuiteError as error:
        raise Failure(str(error), BAD_PROGRAM) from None
    given = given_options(language, arguments)
    choice = SuiteChoice.usual(given)._replace(path=path)
    return Request(language, sources, {**options, **given}), choice


def request_without_file(code: Sequence[str] | None, arguments: Namespace) -> Request:
    """A program whose lines are `code`, or else one from stdin."""
    if not arguments.lang:
        raise UsageError(f"with {'-e' if code else '-'}, name the language: add --lang NAME")
    with reporting_errors():
        language = language_named(arguments.lang)
        if code:
            source = source_from("<code>", os.fsencode("\n".join(code)))
        else:
            with reading_input("stdin"):
                source = source_from("<stdin>", sys.stdin.buffer.read(MAX_SOURCE_BYTES + 1))
    return _request(language, [source], arguments)


def _request(language: Language, sources: Sequence[Source], arguments: Namespace) -> Request:
    return Request(language, sources, given_options(language, arguments))


def given_options(language: Language, arguments: Namespace) -> Options:
    given = {name: getattr(arguments, name) for name in every_option()}
    return checked_options(language, given, "--")


def presets(arguments: Namespace, request: Request) -> "Sequence[Assignment]":
    """The edits of `--set`, for a session."""
    if not arguments.set:
        return ()
    from .own_values import presets_for

    return presets_for(arguments.set, *request)


@contextmanager
def reading_input(name: str) -> Generator[None]:
    try:
        yield
    except OSError as error:
        message = f"{name}: error: cannot read the input: {cause_of(error)}"
        raise Failure(message, UNREADABLE) from None


@contextmanager
def open_input(path: str | None, language: Language) -> Generator[BufferedReader]:
    """The file of `--input`, or else stdin, as a program in `language` is to read it."""
    with reading_input(path or "stdin"):
        stdin = cast(BufferedReader, sys.stdin.buffer)
        opened = nullcontext(stdin) if path is None else open(path, "rb")  # noqa: SIM115
    with opened as file:
        yield BufferedReader(_Utf8(file)) if language.reads_text and not is_terminal(file) else file


class _Utf8(RawIOBase):
    def __init__(self, file: BufferedReader) -> None:
        self._chunks = as_utf8(iter(file.read1, b""))
        self._unread = b""

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._unread or next(self._chunks, b"")
        count = min(len(data), len(buffer))
        buffer[:count], self._unread = data[:count], data[count:]
        return count


def whole_input(path: str | None, language: Language) -> bytes | None:
    """All of `--input`, for a session, which must be able to replay it."""
    if path is None:
        return None
    with open_input(path, language) as file, reading_input(path):
        data = file.read(MOST_INPUT_BYTES + 1)
    if len(data) > MOST_INPUT_BYTES:
        limit = f"the debugger's {MOST_INPUT_BYTES >> 20} MiB limit"
        raise Failure(f"{path}: error: the input is over {limit}", UNREADABLE)
    return data
