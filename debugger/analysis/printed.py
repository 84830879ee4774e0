"""Finds the token that printed a byte of the output, and the value that it printed."""

from typing import NamedTuple

from ...languages import Cell, Flow, Program
from ...languages.contract.ability_checks import has_two_levels
from ..engine.timeline import Timeline
from ..replies import Work
from .origin.search import Finder, Write
from .origin.tree import Origins


class Printing(NamedTuple):
    """The user's token at `step` prints the value in `cell`, if that can be told."""

    step: int
    cell: Cell | None


def whole_output(timeline: Timeline) -> bytes:
    """Up to the furthest step."""
    with timeline.excursion(to=timeline.furthest):
        return timeline.machine.host.output()


def printing_of(program: Program, timeline: Timeline, byte: int) -> Work[Printing]:
    """It moves the timeline about."""
    step = yield from _step_that_prints(timeline, byte)
    yield from timeline.seek(step)
    machine = timeline.machine
    position, effect = machine.position(), machine.effect()
    # A store to a device has a flow, which tells the value from the address.
    sources = [cell for flow in effect.flows[:1] for cell in flow.sources] if effect else []
    cells = sources or (effect.reads[-1:] if effect else ())
    if position and not position.in_source:
        began = (yield from Finder(timeline).last_source_step(step)) or 0
        if cells and not has_two_levels(program, machine):
            write = Write(step, Flow(cells[-1], "moved", cells))
            _, cells = yield from Origins(program, timeline).through_call(write, began)
        else:
            cells = ()
        step = began
    return Printing(step, cells[-1] if cells else None)


def _step_that_prints(timeline: Timeline, byte: int) -> Work[int]:
    """The output only grows, so the steps can be halved."""
    before, after = 0, timeline.furthest
    while after - before > 1:
        middle = (before + after) // 2
        nearest = timeline.checkpoints.at_or_before(middle).step
        yield from timeline.seek(middle := nearest if nearest > before else middle)
        if timeline.machine.host.output_length > byte:
            after = middle
        else:
            before = middle
    return before
