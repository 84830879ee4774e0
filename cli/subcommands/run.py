"""`stackdbg run`: a program at full speed, with no history. It must start fast: import little."""

import os
import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence
from contextlib import nullcontext, suppress
from io import BufferedReader
from time import perf_counter, time
from typing import TYPE_CHECKING

from ...languages import Diagnostic, Host, Machine, Program, Span, Status
from ...languages.hot_loops import LONG_RUN_STEPS, why_slow
from ...languages.reporting.report import fault_report, report
from ...languages.static.comments import load_warnings
from ...languages.visible import visible
from .. import exits
from ..arguments import Parser
from ..loading import Request, open_input, read_request, reading_input, request_without_file
from ..streams import is_terminal
from ..terminal import complain

if TYPE_CHECKING:
    from ...debugger.recording.run_recorder import RunRecorder
    from ...debugger.replies import Reason
    from ..keyboard import LentTerminal
    from ..own_values import FinalValues

# Output appears, and Ctrl+C is noticed, between bursts.
_BURST_SECONDS = 0.02
_FIRST_BURST = 1024
_LARGEST_BURST = 1 << 24
# How long to wait for a key. A program that polls may be counting time, so it gets to run on.
_KEY_SECONDS = {Status.INPUT: 0.25, Status.POLLING: 0.01}


def configure(parser: Parser) -> None:
    parser.add_program_arguments(required=False)
    parser.usage = "%(prog)s [options] (FILE... | - | -e CODE)"
    add = parser.add_argument
    add("-e", action="append", dest="code", metavar="CODE", help="a line of the program itself")
    parser.add_set_argument()
    add("--print", action="append", metavar="EXPR", help="print a value after the run; repeatable")
    parser.add_record_argument()
    add("--stats", action="store_true", help="print steps and time on stderr")
    add("--quiet", action="store_true", help="print no warnings")


def execute(arguments: Namespace) -> int:
    request = _request(arguments)
    program = request.load()
    warnings = load_warnings(request.language, program)
    with open_input(arguments.input, request.language) as input:
        terminal = _terminal(input) if request.language.reads_keys else None
        run = _Run(
            program, warnings, input, arguments.input or "stdin", terminal, quiet=arguments.quiet
        )
        run.prepare(arguments.set or (), arguments.print or ())
        if arguments.record is not None:
            run.record(arguments.record, request)
        started = perf_counter()
        try:
            with terminal or nullcontext():
                code, last_words = run.as_often_as_asked(request)
        except KeyboardInterrupt:
            code, last_words = exits.INTERRUPTED, run.where("interrupted")
        finally:
            run.end_recording()
    run.say_warnings()
    if last_words:
        run.say(last_words)
    if code != exits.INTERRUPTED and not run.print_values():
        code = code or exits.USAGE
    if arguments.stats:
        steps, seconds = run.earlier_steps + run.machine.steps, max(perf_counter() - started, 1e-9)
        run.say(f"{steps:,} steps in {seconds:.3f} s ({steps / seconds:,.0f} steps/s)")
    return code


def _request(arguments: Namespace) -> Request:
    files: list[str] = arguments.files
    if not (files or arguments.code):
        raise exits.UsageError(
            "name a FILE to run, or - for stdin, or give -e CODE\n  help: see `stackdbg run --help`"
        )
    if not arguments.code and "-" not in files:
        return read_request(files, arguments)
    if len(files) + bool(arguments.code) > 1:
        raise exits.UsageError("give the program in one way only: as files, as - or with -e")
    return request_without_file(arguments.code, arguments)


def _terminal(input: BufferedReader) -> "LentTerminal | None":
    if not (is_terminal(input) or is_terminal(sys.stdout)):
        return None
    from ..keyboard import LentTerminal

    with suppress(OSError):
        return LentTerminal(input.fileno() if is_terminal(input) else None)


class _Run:
    def __init__(
        self,
        program: Program,
        warnings: Iterable[Diagnostic],
        input: BufferedReader,
        input_name: str,
        terminal: "LentTerminal | None",
        *,
        quiet: bool,
    ) -> None:
        self._terminal = terminal
        self._program: Program = program
        self._input = input
        self._input_name = input_name
        self._host = Host(debugging=False, piped=not is_terminal(input))
        self._host.wants_mistakes = not quiet
        self._host.spill = self._write_output
        self._host.warnings.extend(warnings)
        self._line_is_open = False
        # On a screen that the program draws, a warning would spoil the picture and be wiped out.
        self._has_drawn = False
        self.machine: Machine = program.start(self._host)
        self.earlier_steps = 0
        self._recorder: RunRecorder | None = None
        self._reason: Reason = "interrupted"
        self._presets: Sequence[str] = ()
        self._values: FinalValues | None = None
        self._last_byte = b"\n"

    def prepare(self, presets: Sequence[str], expressions: Sequence[str]) -> None:
        """Refuses a bad `--set` or `--print` before anything runs or is recorded."""
        if presets or expressions:
            from ..own_values import FinalValues

            self._presets, self._values = presets, FinalValues(expressions, presets, self._program)

    def _apply_presets(self) -> None:
        from ..own_values import apply_presets

        for event in apply_presets(self._presets, self._program, self.machine):
            if self._recorder:
                self._recorder.event(0, event)

    def print_values(self) -> bool:
        """Returns whether each had one."""
        if not self._values:
            return True
        lines, errors = self._values.lines(self._program, self.machine)
        if lines:
            # A message on the same screen has already ended the program's last line.
            is_open = self._line_is_open if _streams_are_shared() else self._last_byte != b"\n"
            print("\n" * is_open + "\n".join(map(visible, lines)), flush=True)
            self._line_is_open = False
        for error in errors:
            self.say(error)
        return not errors

    def record(self, path: str, request: Request) -> None:
        from ...debugger.recording.entries import RecordingError
        from ...debugger.recording.run_recorder import RunRecorder
        from ..recordings import warn_unrecorded

        try:
            self._recorder = RunRecorder(path, *request, piped=self._host.piped, report=self.say)
        except RecordingError as error:
            warn_unrecorded(str(error))

    def end_recording(self) -> None:
        if self._recorder:
            self._recorder.end(self.machine, self._reason)

    def as_often_as_asked(self, request: Request) -> tuple[int, str]:
        """The exit code, and what to say of it once the terminal is back to normal."""
        options = request.language.settled(request.options)
        limit = int(options["max-steps"]) if "max-steps" in options else None
        for _ in range(int(request.options.get(request.language.runs_option, 1)) - 1):
            code, last_words = self._to_the_end(limit)
            if code:
                return code, last_words
            if last_words:
                self.say(last_words)
            self.earlier_steps += self.machine.steps
            request = request._replace(options={**request.options, **self.machine.carry_over()})
            self._reason = "interrupted"
            self._program = request.load()
            self.machine = self._program.start(self._host)
            if self._recorder:
                self._recorder.new_run(request.options)
        return self._to_the_end(limit)

    def _to_the_end(self, limit: int | None) -> tuple[int, str]:
        machine, burst = self.machine, _FIRST_BURST
        if self._presets:
            self._apply_presets()
        self._pass_on_output()
        while True:
            self._set_clock()
            before, started = machine.steps, perf_counter()
            status = machine.run(burst if limit is None else min(burst, limit - before))
            if perf_counter() - started > _BURST_SECONDS:
                burst = max(1, burst // 2)
            elif machine.steps - before == burst:
                burst = min(burst * 2, _LARGEST_BURST)
            if before < LONG_RUN_STEPS - self.earlier_steps <= machine.steps:
                self._explain_slowness()
            self._pass_on_output()
            if status is Status.EXIT:
                self._reason = "exit"
                note = machine.exit_note()
                notes = self._circling() if note and machine.steps == limit else ()
                return machine.exit_code(), note and self._note(note, None, notes)
            if status in (Status.FAULT, Status.DEADLOCK):
                self._reason = "fault" if status is Status.FAULT else "deadlock"
                return exits.FAULT, fault_report(machine.fault(), self._program.sources, machine)
            if limit is not None and machine.steps >= limit:
                self._reason = "limit"
                return exits.LIMIT, self.where("stopped by --max-steps", self._circling())
            if not self._host.input_closed:
                self._read_input(status)

    def _explain_slowness(self) -> None:
        if why := why_slow(self.machine):
            self._host.warnings.append(Diagnostic(why, None, "note"))

    def say(self, text: str) -> None:
        if self._line_is_open:
            print(file=sys.stderr)
            self._line_is_open = False
        complain(text)

    def where(self, what: str, notes: tuple[str, ...] = ()) -> str:
        position = self.machine.position()
        span = self.machine.thread(position.thread).span if position else None
        return self._note(f"{what} after {self.machine.steps:,} steps", span, notes)

    def _note(self, text: str, span: Span | None, notes: tuple[str, ...]) -> str:
        return report(Diagnostic(text, span, "note", notes=notes), self._program.sources)

    def _circling(self) -> tuple[str, ...]:
        from ...languages.reporting.circling import circling

        lines = circling(self._program, self.machine)
        return (f"it was {lines}",) if lines else ()

    def _set_clock(self) -> None:
        if self._program.uses_clock:
            self._host.clock = int(time())
            if self._recorder:
                from ...debugger.engine.journal import Clock

                self._recorder.event(self.machine.steps, Clock(self._host.clock))

    def _pass_on_output(self) -> None:
        self._write_output()
        if self._recorder:
            self._recorder.progress(self.machine)
        if not self._has_drawn:
            self.say_warnings()

    def say_warnings(self) -> None:
        for warning in self._host.warnings if self._host.wants_mistakes else ():
            self.say(report(warning, self._program.sources))
        self._host.warnings.clear()

    def _write_output(self) -> None:
        data = self._host.drain()
        if self._recorder:
            self._recorder.output(data)
        if data:
            self._last_byte = data[-1:]
            if self._values:
                self._values.keep(data)
            if self._terminal:
                self._terminal.notice(data)
                self._has_drawn |= b"\x1b" in data and is_terminal(sys.stdout)
            sys.stdout.buffer.write(data)
            sys.stdout.buffer.flush()
            self._line_is_open = not data.endswith(b"\n") and _streams_are_shared()

    def _read_input(self, status: Status) -> None:
        data = None
        with reading_input(self._input_name):
            if self._terminal and self._terminal.keyboard:
                data = self._terminal.keyboard.read(_KEY_SECONDS.get(status, 0))
            elif status in (Status.INPUT, Status.POLLING):
                data = self._input.read1(1 << 16)
        if data is not None:
            if self._recorder:
                from ...debugger.engine.journal import Input

                self._recorder.event(self.machine.steps, Input(data, last=not data))
            self._host.give(data)
            self._host.input_closed = not data


def _streams_are_shared() -> bool:
    """Whether a message could land in the midst of the program's output."""
    try:
        return is_terminal(sys.stderr) or os.path.sameopenfile(
            sys.stdout.fileno(), sys.stderr.fileno()
        )
    except (OSError, ValueError):
        return False
