"""Finds the points of a run at which the turn could go to another thread."""

from ...languages import Machine, Program, Stops
from ..replies import Work
from .scan_windows import ScanWindows
from .timeline import Timeline


def other_ready(machine: Machine) -> int | None:
    """A thread that could take the turn, going round from the one that has it."""
    position = machine.position()
    running = position.thread if position else 0
    others = (thread for thread in machine.ready_threads() if thread != running)
    return min(others, key=lambda thread: (thread < running, thread), default=None)


def last_choice(program: Program, timeline: Timeline) -> Work[int | None]:
    """The last shared step before this one that another thread could have come before. A switch
    at any later step leads to the same end. It moves the timeline."""
    machine, stops = timeline.machine, Stops(program.shared_addresses())
    windows, found = ScanWindows(timeline, 0, timeline.step), None
    while windows.remain and found is None:
        start, end = windows.start, windows.end
        yield from timeline.seek(start)
        while timeline.step < end:
            position = machine.position()
            is_shared = position and position.address in stops.addresses
            if is_shared and other_ready(machine) is not None:
                found = timeline.step
            timeline.advance(end, stops)
            yield
        windows.leave(start)
    return found
