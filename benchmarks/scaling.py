"""How costs grow when a Back program's heap, stack or input is ten times the size."""

from collections.abc import Callable
from random import Random
from statistics import median
from typing import NamedTuple

from stackdbg.debugger import Session
from stackdbg.debugger.engine.journal import Input
from stackdbg.languages import Status

from .figures import Figure
from .timing import cpu_seconds, expect_finished, in_fresh_process, session_on, timed

_GROWTH = 10
_JUMPS = 20
_SPARE = "spare [ 0 if 1 then ]"
_MOVES = ("run", "reverse", "jump")


def _run(session: Session, size: int) -> None:
    timed(session, "continue")


def _run_with_input(session: Session, size: int) -> None:
    """Gives each number only once the program waits for it, so each is an event of its own."""
    timeline = session.timeline
    for _ in range(size):
        while timeline.advance(10**12) is Status.READY:
            pass
        timeline.record(Input(b"1\n"))
    timed(session, "continue")


class Case(NamedTuple):
    """`program` prints its size, which stands in it as `{0}`."""

    name: str
    program: str
    size: int
    rounds: int
    run: Callable[[Session, int], None] = _run


_CASES = [
    Case(
        "Heap cells",
        "main [ {0} alloc ~a {0} 0 do 1 @a @i + write @i 1 + ~i loop"
        " 0 {0} 0 do @i 1 - ~i @a @i + read + loop . ]",
        1_000_000,
        3,
    ),
    Case("Stack values", "main [ {0} 0 do 1 loop {0} 1 do + loop . ]", 1_000_000, 3),
    Case("Input events", "main [ 0 {0} 0 do , + loop . ]", 100_000, 1, _run_with_input),
]


def measure() -> list[Figure]:
    figures: list[Figure] = []
    for case in _CASES:
        sizes = (case.size, case.size * _GROWTH)
        # Here, the smaller size would be given memory that is already mapped, and the larger not.
        rounds = [
            [in_fresh_process(_costs, case, size) for size in sizes] for _ in range(case.rounds)
        ]
        for index, move in enumerate(_MOVES):
            small, large = (median(costs[which][index] for costs in rounds) for which in (0, 1))
            name = f"{case.name}, {sizes[0]:,} to {sizes[1]:,}: {move}"
            note = f"{small * 1000:,.1f} ms to {large * 1000:,.1f} ms"
            figures.append(Figure(name, large / small, "× the cost", _GROWTH, note))
    return figures


def _costs(case: Case, size: int) -> tuple[float, float, float]:
    session = session_on("scaling.back", f"{case.program.format(size)}\n{_SPARE}")
    running = cpu_seconds(lambda: case.run(session, size))
    expect_finished(session, str(size))
    steps = Random(0).sample(range(session.timeline.step), _JUMPS)
    timed(session, "break 2:14")  # Without one, going back would be a mere jump.
    reversing = timed(session, "reverse-continue", 0)
    jumping = sum(timed(session, f"goto {step}", step) for step in steps) / _JUMPS
    return running, reversing, jumping
