"""The memory that the program used last, found by replaying."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Literal

from ...languages import Cell, Effect, Machine, Program
from ...languages.reporting.frames import is_bundled
from ..engine.journal import Edit
from ..engine.timeline import SOURCE_STEPS, Timeline
from ..replies import finish
from ..session import Session

Access = Literal["read", "write"]

_MOST_CELLS_A_STEP = 256
# Someone is waiting for the screen, so the search gives up early.
_FIRST_WINDOW, _WIDEST_WINDOW, _FURTHEST_BACK = 8, 1024, 16_384
_STEPS_SEARCHED_FOR_A_WRITE = 2000


def recent_accesses(session: Session, steps: int, *, bundled: bool) -> dict[int, Access]:
    """The addresses that the last few steps used, the latest last. A write outranks a later read,
    and an edit just made is a write. What `bundled` code does counts only if asked."""
    program, timeline = session.program, session.timeline
    with timeline.excursion():
        latest = list(islice(_steps_backwards(program, timeline, steps, bundled), steps))
    accesses: dict[int, Access] = {}
    edits = [one.cell for one in timeline.journal.at(timeline.step) if isinstance(one, Edit)]
    uses = [(one.reads[:_MOST_CELLS_A_STEP], _targets(one)) for _, one in reversed(latest)]
    for reads, writes in [*uses, ((), edits)]:
        for address in _addresses(reads):
            accesses[address] = accesses.pop(address, "read")
        for address in _addresses(writes):
            accesses.pop(address, None)
            accesses[address] = "write"
    return accesses


def last_stored(session: Session) -> int | None:
    """Where the user's own code last stored a value, unless that was long ago. A register that a
    subroutine only saves and restores does not count, nor does what a call pushes."""
    program, timeline = session.program, session.timeline
    restores: set[tuple[Cell, Cell]] = set()
    with timeline.excursion():
        steps = _steps_backwards(program, timeline, _FIRST_WINDOW, bundled=False)
        for depth, effect in islice(steps, _STEPS_SEARCHED_FOR_A_WRITE):
            flows = () if effect.destination else effect.flows[:_MOST_CELLS_A_STEP]
            for target, source in ((f.target, f.sources[0]) for f in flows if f.kind == "moved"):
                if target.kind == "memory" and not (depth and (target, source) in restores):
                    return int(target.key)
                restores.add((source, target))
    return None


def own_effect(program: Program, machine: Machine) -> Effect | None:
    """That of the next step, unless it is in bundled code or goes into it."""
    position = machine.position()
    if not position or is_bundled(program, machine.thread(position.thread).span):
        return None
    effect = machine.effect()
    return None if effect and is_bundled(program, effect.destination) else effect


def _steps_backwards(
    program: Program, timeline: Timeline, width: int, bundled: bool
) -> Iterator[tuple[int, Effect]]:
    """The call depth and effect of each step so far, the latest first. It moves the timeline."""
    machine, end = timeline.machine, timeline.step
    floor = max(end - _FURTHEST_BACK, 0)
    while end > floor:
        start, steps = max(end - width, floor), list[tuple[int, Effect]]()
        finish(timeline.seek(start))
        while timeline.step < end:
            if effect := machine.effect() if bundled else own_effect(program, machine):
                position = machine.position()
                steps.append((position.depth if position else 0, effect))
                timeline.advance(timeline.step + 1)
            else:
                timeline.advance(end, SOURCE_STEPS)
        yield from reversed(steps)
        end, width = start, min(4 * width, _WIDEST_WINDOW)


def _targets(effect: Effect) -> list[Cell]:
    return [flow.target for flow in effect.flows[:_MOST_CELLS_A_STEP]]


def _addresses(cells: Iterable[Cell]) -> list[int]:
    return [int(cell.key) for cell in cells if cell.kind == "memory"]
