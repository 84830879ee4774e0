"""Carries out a test's commands, and notices when one does not get where it should."""

from collections.abc import Generator, Sequence
from contextlib import closing
from functools import lru_cache, partial
from itertools import islice
from time import process_time

from ...languages import Program
from ...languages.contract.diagnostics import quoted
from ...languages.contract.typed_code import is_typed
from ...languages.phrases import counted, cut
from ...languages.reporting.report import stack_line
from .. import commands
from ..engine.journal import Input, Schedule
from ..engine.stop_checker import Goal
from ..expressions.escapes import escaped
from ..expressions.syntax import SPECIAL_NAMES
from ..replies import CommandError, UnknownName, Work, finish
from ..resumable import RUN_TYPED_CODE
from ..session import Session
from .failures.failure import Failure, help_line
from .failures.moments import here, in_the_loop, last_own_step
from .suite.model import USUAL_STEPS, Test

MOST_OUTPUT_BYTES = 1 << 20
# For the usual limit on steps. In some languages, a single step can be made very slow.
_SECONDS_ALLOWED = 20
_OUTPUT_QUOTED = 40
_DEEP = 100
_STEPS_OF_A_POLL = 4


class Stopped(Exception):
    """The case cannot go on."""

    def __init__(self, failure: Failure) -> None:
        super().__init__(failure.summary)
        self.failure = failure


class TooSlow(Exception):
    """Where that happens depends on the computer, so such a run is neither shrunk nor opened."""


def refusal(doing: str, error: CommandError) -> Failure:
    """`doing` is the command or the expression that was refused."""
    if isinstance(error, UnknownName):
        summary = f"the program has no {quoted(error.name)}, which this test needs"
        special = f"${error.name}"
        guess = f"did you mean `{special}`?" if special in SPECIAL_NAMES else error.guess
        summary = "; ".join(filter(None, [summary, guess]))
        return Failure(summary, (), partial(here, ""), is_unusual=True)
    first, *rest = str(error).split("\n")
    first = first.partition(": error: ")[2] or first
    return Failure(f"{quoted(doing)} cannot be done: {first}", rest, partial(here, ""))


class Performer:
    """For one case, on a session that stands at step 0. Its work may raise `Stopped`."""

    def __init__(self, session: Session, test: Test) -> None:
        self._session, self._test = session, test
        self._seconds_left = self._seconds = _SECONDS_ALLOWED * max(
            1, test.max_steps // USUAL_STEPS
        )

    def set_up(self) -> Work[None]:
        session = self._session
        session.navigator.names_loops = False
        session.timeline.clock = float  # It stands at 0, so that each run is the same.
        session.record_event(Input(self._test.input.encode(), last=True))
        if session.program.defines_as_it_runs and _only_types_code(self._test):
            yield from self._define_words()
        for line in self._test.setup:
            yield from self._perform(line)
            if failures := self.broken_conventions(line):
                raise Stopped(failures[0])
            if not session.machine.host.input_closed:
                session.record_event(Input(b"", last=True))

    def run(self, switches: Sequence[tuple[int, int]]) -> Work[None]:
        session = self._session
        for step, thread in switches:
            yield from session.navigator.jump(step)
            session.record_event(Schedule(thread))
        yield from self._perform(self._test.run)

    def broken_conventions(self, line: str) -> list[Failure]:
        errors = self._session.machine.call_errors
        if not errors or commands.parse(line)[0].name != "call":
            return []
        advice = {one.message: one.suggestion for one in self._session.run_warnings}
        find = partial(last_own_step, remark="it returned here")
        return [Failure(error, help_line(advice.get(error, "")), find) for error in errors]

    def _define_words(self) -> Work[None]:
        """Runs just past the last definition, and so leaves out any main program after that."""
        session = self._session
        if (addresses := _after_definitions(session.program)) is not None:
            yield from self._within_limits(self._run_to(addresses))
            self._require_no_obstacle()

    def _run_to(self, addresses: frozenset[int]) -> Work[None]:
        self._session.stop = yield from self._session.navigator.forward(
            (), Goal(addresses=addresses)
        )

    def _perform(self, line: str) -> Work[None]:
        session = self._session
        had_ended = bool(session.ended)
        try:
            command, argument = commands.parse(line)
            if isinstance(answer := command.handler(session, argument), Generator):
                yield from self._within_limits(answer)
        except CommandError as error:
            raise Stopped(refusal(line, error)) from None
        if command.direction > 0:
            self._require_no_obstacle()
        has_ended = session.stop.reason == "exit" and not had_ended
        if command.name in RUN_TYPED_CODE and (
            session.machine.typed or (has_ended and command.name == "call")
        ):
            raise Stopped(Failure(f"{quoted(line)} ended the program, and did not return"))
        if command.name == "until" and session.stop.reason != "step":
            raise Stopped(Failure(f"the program ended before it came to {quoted(argument)}"))

    def _within_limits(self, work: Work[object]) -> Work[None]:
        host, began = self._session.machine.host, process_time()
        with closing(work):
            for _ in work:
                self._seconds_left -= process_time() - began
                if host.output_length > MOST_OUTPUT_BYTES:
                    return
                if self._seconds_left < 0:
                    raise TooSlow(f"the run was still going after {self._seconds} seconds")
                yield
                began = process_time()

    def _require_no_obstacle(self) -> None:
        session = self._session
        host, (reason, detail, *_) = session.machine.host, session.stop
        is_cut_off = session.program.keeps_step_limit and session.step >= self._test.max_steps
        if host.output_length > MOST_OUTPUT_BYTES:
            summary = f"the output did not end: it went past {MOST_OUTPUT_BYTES >> 20} MiB"
            raise Stopped(Failure(summary, self._output_so_far(), in_the_loop, is_unusual=True))
        if reason == "limit" or is_cut_off:
            summary = f"the run did not end within {counted(session.step, 'step')}"
            summary += self._what_it_was_doing()
            raise Stopped(Failure(summary, self._output_so_far(), in_the_loop, is_unusual=True))
        if fault := session.fault:
            is_placed = fault.span and not is_typed(fault.span.file)
            where = f" in line {fault.span.line}" if fault.span and is_placed else ""
            details = [*fault.notes, *help_line(fault.suggestion)]
            if reason == "fault" and session.machine.stack_depth(session.thread):
                details.append(f"stack: {stack_line(session.machine, session.thread)}")
            summary = f"the run stopped{where}: {fault.message}"
            raise Stopped(Failure(summary, details, partial(here, "it stopped here" * bool(where))))
        if reason == "input":
            raise Stopped(Failure(f"the run is {detail}", (), partial(here, "it waits here")))

    def _what_it_was_doing(self) -> str:
        session, machine = self._session, self._session.machine
        if _waits_for_input(session):
            return ": it was waiting for more input than the test gives"
        if (depth := machine.call_depth(session.thread)) > _DEEP:
            return f", and was {depth:,} calls deep"
        return ", and kept printing" * (machine.host.output_length * 100 > session.step)

    def _output_so_far(self) -> list[str]:
        output = self._session.machine.host.output()[: 4 * _OUTPUT_QUOTED].decode(errors="replace")
        return [f'its output begins "{escaped(cut(output, _OUTPUT_QUOTED))}"'] if output else []


def _waits_for_input(session: Session) -> bool:
    """Whether the last few steps polled a device for input that has run out."""
    machine, timeline, end = session.machine, session.timeline, session.step
    if machine.host.peek(1):
        return False
    with timeline.excursion(to=max(0, end - _STEPS_OF_A_POLL)):
        while machine.steps < end:
            effect = machine.effect()
            if effect and any(map(machine.shows_input, islice(effect.reads, _STEPS_OF_A_POLL))):
                return True
            finish(timeline.replay(machine.steps + 1))
    return False


def _only_types_code(test: Test) -> bool:
    """Whether it runs words, and leaves the program itself where it stands."""
    moves = (command for command, _ in map(commands.parse, (*test.setup, test.run)))
    return all(command.name in RUN_TYPED_CODE for command in moves if command.direction)


@lru_cache(maxsize=4)
def _after_definitions(program: Program) -> frozenset[int] | None:
    """The addresses of the code that follows them all. None if there are no definitions."""
    ends = [getattr(one, "last_line", None) or one.span.line for one in program.definitions()]
    last, file = max(ends, default=0), program.sources[0].name
    later = (at for at, span, _ in program.sites() if span.file == file and span.line > last)
    return frozenset(later) if ends else None
