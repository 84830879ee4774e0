"""`stackdbg explore`: the outcomes that a program's thread schedules can lead to."""

import json
import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from io import BufferedReader
from itertools import count

from ...debugger.analysis.explore import wording
from ...debugger.analysis.explore.report import ScheduleReport, record
from ...debugger.analysis.explore.search import DEFAULT_SCHEDULES, DEFAULT_STEPS, Outcome, Search
from ...debugger.engine.journal import Input
from ...debugger.recording.entries import ENDING, RecordingError
from ...debugger.recording.run_recorder import RunRecorder
from ...languages import Option, Program
from ...languages.contract.ability_checks import EXPLORING, supports, titles_supporting
from ...languages.contract.options import option_value
from ...languages.phrases import counted
from ...languages.reporting.report import report
from .. import exits
from ..arguments import Parser
from ..loading import MOST_INPUT_BYTES, Request, open_input, read_request, reading_input
from ..progress import Progress
from ..streams import is_terminal
from ..terminal import Painter, complain

_SCHEDULES = Option("max-schedules", "try N schedules at most (default 100,000)", minimum=1)
_MOST_SHOWN = 10


def configure(parser: Parser) -> None:
    parser.add_program_arguments()
    add = parser.add_argument
    add("--max-schedules", metavar="N", default=str(DEFAULT_SCHEDULES), help=_SCHEDULES.help)
    add("--out", metavar="DIR", help="the folder for the recordings (default: a new one)")
    add("--json", action="store_true", help="print the outcomes as one JSON object")


def execute(arguments: Namespace) -> int:
    max_schedules = int(option_value(_SCHEDULES, arguments.max_schedules))
    request = _steered(read_request(arguments.files, arguments))
    program = request.load()
    with open_input(arguments.input, request.language) as input:
        folder = _made_folder(arguments.out, arguments.files[0])

        def read_input() -> bytes:
            return _more_input(input, arguments.input or "stdin", len(search.turns.input))

        max_steps = int(request.options.get("max-steps", DEFAULT_STEPS))
        search = Search(program, read_input, max_schedules, max_steps)
        with suppress(KeyboardInterrupt):
            Progress().through(search.run(), partial(_how_far, search))
    found = _recorded(search, request, program, folder)
    if arguments.json:
        outcomes = [_fields(outcome, path) for outcome, path, _ in found]
        print(json.dumps({"complete": search.complete, "outcomes": outcomes}))
    else:
        for number, one in enumerate(found[:_MOST_SHOWN], 1):
            _print_outcome(number, *one, program)
        if len(found) > _MOST_SHOWN:
            more = counted(len(found) - _MOST_SHOWN, "more outcome")
            print(Painter(sys.stdout)(f"and {more} in {folder}; --json lists them all\n"))
        print(wording.verdict(search))
    if not search.finished:
        return exits.INTERRUPTED
    return 0 if [(one.reason, one.code) for one in search.outcomes] == [("exit", 0)] else 1


def _how_far(search: Search) -> str:
    return f"{wording.tally(search)}, {counted(search.preemptions, 'preemption')}"


def _steered(request: Request) -> Request:
    if not supports(request.language, EXPLORING, request.options):
        able = " and ".join(titles_supporting(EXPLORING))
        raise exits.UsageError(
            f"{request.language.title} programs have only one schedule, so there is nothing to "
            f"explore\n  help: `stackdbg run` shows its outcome; explore is for {able} programs"
        )
    options = request.language.steered(request.options) or {}
    for name, value in request.options.items():
        if options.get(name) != value:
            complain(f"stackdbg: note: --{name} has no effect: explore chooses the schedules")
    return request._replace(options=options)


def _more_input(input: BufferedReader, name: str, so_far: int) -> bytes:
    if so_far > MOST_INPUT_BYTES:
        message = f"{name}: error: the input is over the {MOST_INPUT_BYTES >> 20} MiB limit"
        raise exits.Failure(message, exits.UNREADABLE)
    if is_terminal(input) and not so_far:
        complain("stackdbg: note: the program reads input; type it once, for all the schedules")
    with reading_input(name):
        return input.read1(1 << 16)


def _made_folder(asked: str | None, program_path: str) -> str:
    if asked is not None:
        if not asked or (os.path.exists(asked) and not os.path.isdir(asked)):
            raise exits.UsageError(f"--out must name a folder, and `{asked}` is not one")
        os.makedirs(asked, exist_ok=True)
        return asked
    name = os.path.splitext(os.path.basename(program_path))[0] + "-outcomes"
    names = (name if number == 1 else f"{name}-{number}" for number in count(1))
    folder = next(_unused(names))
    os.mkdir(folder)
    return folder


def _unused(paths: Iterator[str]) -> Iterator[str]:
    return (path for path in paths if not os.path.lexists(path))


def _recorded(
    search: Search, request: Request, program: Program, folder: str
) -> list[tuple[Outcome, str, ScheduleReport]]:
    input = Input(bytes(search.turns.input), search.turns.input_closed)
    paths = _unused(os.path.join(folder, f"outcome-{number}{ENDING}") for number in count(1))
    found: list[tuple[Outcome, str, ScheduleReport]] = []
    with Progress() as progress:
        for (outcome, witness), path in zip(search.outcomes.items(), paths, strict=False):
            progress.tick(lambda: f"recording outcome {len(found) + 1} of {len(search.outcomes)}")
            try:
                recorder = RunRecorder(path, *request, piped=True)
                evidence = record(program, input, witness, outcome.reason, recorder)
            except RecordingError as error:
                raise exits.Failure(str(error), exits.UNWRITABLE) from None
            found.append((outcome, path, evidence))
    return found


def _fields(outcome: Outcome, path: str) -> dict[str, object]:
    return {
        "output": outcome.output.decode(errors="replace"),
        "exit": outcome.exit_code,
        "reason": outcome.reason,
        "recording": path,
    }


def _print_outcome(
    number: int, outcome: Outcome, path: str, evidence: ScheduleReport, program: Program
) -> None:
    paint = Painter(sys.stdout)
    ending = wording.ending_of(outcome)
    style = "help" if ending == "exit 0" else "error"
    print(paint(f"outcome {number}:", "strong"), paint(ending, style))
    print(paint("  output:", "faint"), paint(wording.output_of(outcome) or "none"))
    if not evidence.switches:
        print(f"  {wording.NO_SWITCH}")
    for switch in evidence.switches[:_MOST_SHOWN]:
        print(paint(f"  step {switch.step:,}:", "faint"), paint(wording.switch_in_words(switch)))
    if len(evidence.switches) > _MOST_SHOWN:
        print(f"  and {len(evidence.switches) - _MOST_SHOWN:,} more")
    for diagnostic in evidence.diagnostics:
        for line in paint.report(report(diagnostic, program.sources)).split("\n"):
            print(f"  {line}")
    print(paint("  recording:", "faint"), paint(path), end="\n\n")
