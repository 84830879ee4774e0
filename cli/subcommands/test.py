"""`stackdbg test`: a suite on one program."""

import sys
from argparse import Namespace
from collections.abc import Sequence

from ...debugger.shell_words import shell_line
from ...debugger.testing.results import Result, verdict
from ...debugger.testing.submissions import substitution
from ...debugger.testing.suite.files import is_suite, suite_beside
from ...debugger.testing.suite.model import SuiteError, Test
from ...languages.visible import visible
from ..arguments import Parser
from ..exits import BAD_PROGRAM, TESTS_FAILED, Failure
from ..grading import options
from ..grading.reports import REPORTS, WHOLE_FORMATS, concealed, text_of
from ..grading.submission import Submission
from ..progress import Progress
from ..terminal import Painter, complain


def configure(parser: Parser) -> None:
    parser.usage = "%(prog)s [options] SUITE [FILE...]"
    options.add_suite_arguments(parser)
    add = parser.add_argument
    add(
        "files", nargs="*", metavar="FILE", help="the program or its folder, if not the suite's own"
    )
    add("--format", choices=REPORTS, default="text", help="the kind of report (default: text)")
    add("--recordings", metavar="DIR", help="keep a recording of each failure in this folder")
    add("--show-hidden", action="store_true", help="report and record hidden tests too")


def execute(arguments: Namespace) -> int:
    path, files, seed = arguments.suite, arguments.files, options.whole_number(arguments, "seed")
    if not (is_suite(path) or any(map(is_suite, files))):  # A program stands for its own suite.
        path, files = suite_beside(path), [path, *files]
    suite = options.chosen_tests(options.suite_at(path, files), arguments.k)
    options.require_report_path(arguments.output)
    if arguments.recordings is not None:
        options.make_folder(arguments.recordings)
    revealed = arguments.show_hidden
    submission = Submission(suite, files, seed, recordings=arguments.recordings, revealed=revealed)
    if len(files) == 1 and (note := substitution(suite, files[0])):
        complain(visible(f"{files[0]}: note: {note}"))
    shown = list[Result] if revealed or arguments.format in WHOLE_FORMATS else concealed
    is_live = arguments.format == "text" and arguments.output is None
    results: list[Result] = []
    for test in suite.tests:
        results.append(_run(submission, test, len(results) + 1, len(suite.tests)))
        if is_live:
            *earlier, last = shown(results)
            _print(text_of(last, earlier))
    options.explain_slowness(suite, results)
    for problem in submission.problems:
        complain(f"stackdbg: warning: a failure was not recorded: {problem}")
    if is_live:
        _print([verdict(results), *_advice(results, [path, *files], seed, revealed)])
    else:
        options.deliver(REPORTS[arguments.format](shown(results), path), arguments.output)
    return 0 if all(result.passed for result in results) else TESTS_FAILED


def _run(submission: Submission, test: Test, number: int, count: int) -> Result:
    def how_far() -> str:
        return f"test {number} of {count}" + f", case {submission.cases_run + 1:,}" * bool(
            test.vary
        )

    try:
        return Progress().through(submission.run(test, on_all_cores=True), how_far)
    except SuiteError as error:
        raise Failure(str(error), BAD_PROGRAM) from None


def _advice(results: Sequence[Result], paths: list[str], seed: int, revealed: bool) -> list[str]:
    failed = [one for one in results if one.case and not one.passed]
    command = shell_line(["stackdbg", *paths, *["--seed", str(seed)] * bool(seed)])
    lines = [f"To debug a failure, open `{command}` and press Enter on it."]
    lines *= any(not (one.recording or one.test.is_hidden) for one in failed)
    if not revealed and any(one.test.is_hidden for one in failed):
        lines.append("With --show-hidden, hidden tests are reported like the others.")
    return lines


def _print(lines: Sequence[str]) -> None:
    paint, styles = Painter(sys.stdout), {"PASS": "help", "FAIL": "error"}
    for line in lines:
        print(paint(line[:4], styles.get(line[:4], "")) + paint(line[4:]), flush=True)
