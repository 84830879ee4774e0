"""The arguments that `test` and `grade` share."""

import os
import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence

from ...debugger.saving import write_whole
from ...debugger.testing.results import Result
from ...debugger.testing.suite.files import is_suite, suite_beside
from ...debugger.testing.suite.model import Suite, SuiteError
from ...debugger.testing.suite.reading import read_suite
from ...languages.contract.diagnostics import quoted, suggest
from ...languages.contract.language import Option
from ...languages.contract.options import option_value
from ...languages.contract.source import SourceError, ending_of
from ...languages.hot_loops import why_slow
from ...languages.phrases import cause_of
from ...languages.registry import installed
from ..arguments import Parser
from ..exits import BAD_PROGRAM, UNWRITABLE, Failure, UsageError
from ..loading import reporting_errors
from ..terminal import complain

_LONG_SECONDS = 3


def add_suite_arguments(parser: Parser) -> None:
    add = parser.add_argument
    add("suite", metavar="SUITE", help="the tests, a .test.toml file")
    add("-k", metavar="TEXT", help="only the test of this name, or those with TEXT in theirs")
    add("--seed", metavar="N", default="0", help="for sampled cases and random fill (default: 0)")
    add("-o", "--output", metavar="OUT", help="write the report to this file")


def whole_number(arguments: Namespace, name: str, least: int = 0) -> int:
    return int(option_value(Option(name, "", minimum=least), str(getattr(arguments, name))))


def suite_at(path: str, files: Sequence[str]) -> Suite:
    if not is_suite(path):
        raise UsageError(
            f"{path} is not a suite\n  help: name that first, as in {suite_beside(path)}"
        )
    try:
        with reporting_errors():
            return read_suite(path, files)
    except SuiteError as error:
        raise Failure(str(error), BAD_PROGRAM) from None


def chosen_tests(suite: Suite, text: str | None) -> Suite:
    if text is None:
        return suite
    if tests := suite.chosen(text):
        return suite._replace(tests=tuple(tests))
    advice = suggest(text, (test.name for test in suite.tests if not test.is_hidden))
    raise UsageError("; ".join(filter(None, [f"no test has {quoted(text)} in its name", advice])))


def require_report_path(path: str | None) -> None:
    """Before the work, so that a slip costs neither that nor a source file."""
    endings = {".toml", *(ending for one in installed().values() for ending in one.endings)}
    if path is not None and ending_of(path) in endings:
        raise UsageError(f"-o would write the report over {path}; give it another ending")
    if path is not None:
        make_folder(os.path.dirname(path) or ".")


def make_folder(path: str) -> None:
    try:
        os.makedirs(path, exist_ok=True)
    except (OSError, ValueError) as error:
        raise Failure(f"{path}: error: cannot make it: {cause_of(error)}", UNWRITABLE) from None


def explain_slowness(suite: Suite, results: Iterable[Result]) -> None:
    if sum(one.seconds for one in results) > _LONG_SECONDS and (why := why_slow(suite.language)):
        complain(f"stackdbg: note: {why}")


def deliver(report: str, path: str | None) -> None:
    """In UTF-8, whatever the locale."""
    data = report.encode(errors="replace")
    if path is None:
        sys.stdout.flush()
        sys.stdout.buffer.write(data)
        return
    try:
        write_whole({path: data})
    except SourceError as error:
        raise Failure(str(error), UNWRITABLE) from None
