"""`stackdbg grade`: a suite on a whole class."""

import csv
import io
import os
from argparse import Namespace
from collections.abc import Iterator, Sequence
from glob import escape, glob
from statistics import mean

from ...debugger.testing.results import points_of
from ...debugger.testing.submissions import substitution
from ...debugger.testing.suite.model import Suite, SuiteError
from ...languages.contract.diagnostics import quoted
from ...languages.phrases import counted
from ...languages.visible import visible
from ..arguments import Parser
from ..exits import BAD_PROGRAM, Failure
from ..grading import options
from ..grading.folder_names import folder_names
from ..grading.reports import concealed, text_report
from ..grading.spare_cores import usable_cores
from ..grading.submission import remove_recordings
from ..grading.workers import Job, Pool
from ..progress import Progress
from ..terminal import complain

# A spreadsheet takes a cell that begins with one of these for a formula.
_FORMULA_SIGNS = ("=", "+", "-", "@")


def configure(parser: Parser) -> None:
    parser.usage = "%(prog)s [options] SUITE SUBMISSION..."
    options.add_suite_arguments(parser)
    add = parser.add_argument
    add("submissions", nargs="+", metavar="SUBMISSION", help="a student's file or folder")
    add("--feedback", metavar="DIR", help="write each student a report, and record their failures")
    add("--notes", action="store_true", help="add a column that says why points were lost")
    add("--jobs", metavar="N", default=usable_cores(), help="how many at once (default: all cores)")
    add(
        "--timeout", metavar="SECONDS", default=60, help="the longest a test may take (default: 60)"
    )


def execute(arguments: Namespace) -> int:
    paths: list[str] = arguments.submissions
    seed, size = options.whole_number(arguments, "seed"), options.whole_number(arguments, "jobs", 1)
    suite = options.chosen_tests(options.suite_at(arguments.suite, paths[:1]), arguments.k)
    options.require_report_path(arguments.output)
    folders = [*_folders(arguments.feedback, paths)] if arguments.feedback else [None] * len(paths)
    jobs = [*map(Job, paths, folders)]
    pool = Pool(suite, jobs, seed, options.whole_number(arguments, "timeout", 1))
    try:
        with Progress() as progress:
            pool.run(size, lambda: progress.tick(lambda: f"graded {pool.done:,} of {len(jobs):,}"))
    except SuiteError as error:
        raise Failure(str(error), BAD_PROGRAM) from None
    options.deliver(_table(suite, jobs, with_notes=arguments.notes), arguments.output)
    for job in jobs:
        if job.feedback:
            _write_feedback(job, job.feedback)
    for note in _notes(suite, jobs):
        complain(visible(note).replace("\n", " "))
    options.explain_slowness(suite, (one for job in jobs for one in job.results))
    scores = [points_of(job.results) for job in jobs]
    average = f"the mean is {round(mean(score for score, _ in scores), 1):g} of {scores[0][1]:,}"
    complain(f"graded {counted(len(jobs), 'submission')}; {average}")
    return 0


def _notes(suite: Suite, jobs: Sequence[Job]) -> Iterator[str]:
    """What a teacher should look into before trusting the scores."""
    if len(jobs) == 1 and os.path.isdir(path := jobs[0].path) and not jobs[0].results[0].loads:
        yield f"note: if {path} holds a whole class, give {os.path.join(path, '*')}"
    for job in jobs:
        if note := substitution(suite, job.path):
            yield f"{job.path}: note: {note}"
        if trouble := next((one for one in job.results if one.is_unusual or not one.loads), None):
            yield f"{job.path}: note: {trouble.headline}"
    for index, test in enumerate(suite.tests):
        results = [job.results[index] for job in jobs]
        if any(one.is_vacuous for one in results):
            yield f"{test.span}: note: {quoted(test.name)} compares nothing; it needs `same`"
        elif len(jobs) > 1 and not any(one.passed for one in results):
            yield f"{test.span}: note: no submission passed {quoted(test.name)}"


def _folders(parent: str, paths: Sequence[str]) -> Iterator[str]:
    """One for each, without the recordings of an earlier run."""
    for name in folder_names(paths):
        options.make_folder(folder := os.path.join(parent, name))
        remove_recordings(glob(os.path.join(escape(folder), "[0-9][0-9]*-*.sdbg")))
        yield folder


def _write_feedback(job: Job, folder: str) -> None:
    results = [
        one._replace(recording=one.recording and os.path.basename(one.recording))
        for one in concealed(job.results)
    ]
    options.deliver(text_report(results), os.path.join(folder, "report.txt"))


def _table(suite: Suite, jobs: Sequence[Job], *, with_notes: bool) -> str:
    table = io.StringIO()
    writer = csv.writer(table, lineterminator="\n")
    names = [_cell(test.name) for test in suite.tests]
    writer.writerow(["submission", "score", "max_score", *names, *["notes"] * with_notes])
    for job in jobs:
        failed = (one for one in job.results if not one.passed)
        note = next((f"{one.test.name}: " * one.loads + one.headline for one in failed), "")
        scores = [*points_of(job.results), *(one.score for one in job.results)]
        writer.writerow([_cell(job.path), *scores, *[_cell(note)] * with_notes])
    return table.getvalue()


def _cell(text: str) -> str:
    text = visible(text).replace("\n", "␊").replace("\t", " ")
    return f"'{text}" if text.lstrip().startswith(_FORMULA_SIGNS) else text
