"""Finds the lines that a run is going round, to explain why it reached its step limit."""

from collections import Counter
from itertools import groupby
from time import perf_counter

from ..contract.host import Host
from ..contract.language import Program
from ..contract.machine import Machine, Status
from ..contract.source import Span
from ..contract.typed_code import is_typed
from .frames import own_span

_STEPS_WATCHED = 10_000
# Some steps are very slow, and the user is waiting.
_MOST_SECONDS = 1.0
_RANGES_NAMED = 6
_RUNNING = (Status.READY, Status.POLLING)


def circling(program: Program, machine: Machine) -> str:
    """Such as `circling lines 3-5 and 9`, or empty if the run is in no loop."""
    spans = circled_lines(program, machine)
    files = [one.name for one in program.sources if not (one.bundled or is_typed(one.name))]
    several_files = len({*files, *(span.file for span in spans)}) > 1
    parts = [
        _named([span.line for span in group]) + (f" of {file}" if several_files else "")
        for file, group in groupby(spans, lambda span: span.file)
    ]
    return f"circling {'; '.join(parts)}" if parts else ""


def circled_lines(program: Program, machine: Machine) -> list[Span]:
    """A token of each of the user's lines that the run keeps coming back to, in order.

    It runs a little way ahead to see, and leaves the machine and its host as they were.
    """
    own = {one.name: order for order, one in enumerate(program.sources) if not one.bundled}
    if machine.position() is None:
        # Its language ends a run at the limit, so the last steps stand in for the next.
        trail = _trail(program, _rerun(program, machine), machine.steps)
    else:
        trail = _trail_ahead(program, machine)
    repeated = sorted((span for span, count in Counter(trail).items() if count > 1), reverse=True)
    lines = {(own[span.file], span.line): span for span in repeated}
    return [lines[key] for key in sorted(lines)]


def _trail_ahead(program: Program, machine: Machine) -> list[Span]:
    present = machine.snapshot()
    try:
        with machine.host.rehearsal():
            trail = _trail(program, machine, machine.steps + _STEPS_WATCHED)
            if trail and machine.run(0) is Status.EXIT:
                # Any loop that comes after the present one has not been run yet.
                del trail[len(trail) - trail[::-1].index(trail[0]) :]
            return trail
    finally:
        machine.restore(present)


def _rerun(program: Program, ended: Machine) -> Machine:
    """A new machine, some way short of where `ended` stands."""
    host = Host(debugging=False)
    host.clock, host.input_closed = ended.host.clock, True
    machine = program.start(host)
    goal = max(ended.steps - _STEPS_WATCHED, ended.steps // 2)
    while machine.steps < goal and machine.run(goal - machine.steps) in _RUNNING:
        host.drain()
    return machine


def _trail(program: Program, machine: Machine, end: int) -> list[Span]:
    """The user's tokens that run up to step `end`. If bundled code takes all those
    steps, they count for the token that called it."""
    trail: list[Span] = []
    spans: dict[int, Span | None] = {}
    deadline = perf_counter() + _MOST_SECONDS
    while machine.steps < end and (position := machine.position()) and perf_counter() < deadline:
        if position.in_source:
            if position.address not in spans:
                spans[position.address] = own_span(program, machine, position.thread)
            if span := spans[position.address]:
                trail.append(span)
        if machine.run(1) not in _RUNNING:
            break
    if not trail and machine.steps == end and (position := machine.position()):
        caller = own_span(program, machine, position.thread)
        return [caller, caller] if caller else []
    return trail


def _named(lines: list[int]) -> str:
    """Such as `lines 3-5 and 9`."""
    runs = [
        [line for _, line in run]
        for _, run in groupby(enumerate(lines), lambda pair: pair[1] - pair[0])
    ]
    names = [f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs[:_RANGES_NAMED]]
    if left_out := sum(map(len, runs[_RANGES_NAMED:])):
        names.append(f"{left_out:,} more")
    listed = f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else names[0]
    return f"line{'s' * (len(lines) > 1)} {listed}"
