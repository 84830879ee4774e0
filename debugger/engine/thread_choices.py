"""Finds the points of a run at which the turn could go to another thread."""

from collections.abc import Sequence

from ...languages import Machine, Program, Stops
from ..breakpoints.breakpoint import Breakpoint
from ..replies import Stop, Work
from .navigator import Navigator
from .stop_checker import Goal
from .timeline import Timeline

_FIRST_WINDOW = 64


def other_ready(machine: Machine) -> int | None:
    """A thread that could take the turn, going round from the one that has it."""
    position = machine.position()
    running = position.thread if position else 0
    others = (thread for thread in machine.ready_threads() if thread != running)
    return min(others, key=lambda thread: (thread < running, thread), default=None)


def run_until_ready(
    program: Program,
    machine: Machine,
    navigator: Navigator,
    points: Sequence[Breakpoint],
    thread: int | None,
) -> Work[Stop]:
    """Until `thread`, or with None any other, could take the turn. Only a shared step wakes one."""
    shared, stop = program.shared_addresses(), Stop("step")
    while stop.reason == "step" and not _could_take_turn(machine, thread):
        position = machine.position()
        if position and position.address in shared:
            stop = yield from navigator.forward(points, Goal(), until=machine.steps + 1)
        else:
            stop = yield from navigator.forward(points, Goal(addresses=shared))
        yield
    return stop


def _could_take_turn(machine: Machine, thread: int | None) -> bool:
    return other_ready(machine) is not None if thread is None else thread in machine.ready_threads()


def last_choice(program: Program, timeline: Timeline) -> Work[int | None]:
    """The last shared step before this one that another thread could have come before. A switch
    at any later step leads to the same end. It moves the timeline."""
    machine, stops = timeline.machine, Stops(program.shared_addresses())
    end, width, found = timeline.step, _FIRST_WINDOW, None
    while end > 0 and found is None:
        start = max(0, end - width)
        yield from timeline.seek(start)
        while timeline.step < end:
            position = machine.position()
            is_shared = position and position.address in stops.addresses
            if is_shared and other_ready(machine) is not None:
                found = timeline.step
            timeline.advance(end, stops)
            yield
        end, width = start, 2 * width
    return found
