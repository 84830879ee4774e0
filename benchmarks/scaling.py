"""How costs grow when a Back program's heap, stack or input is ten times the size, and how
a line's does as the listener is typed into."""

from collections.abc import Callable
from functools import partial
from random import Random
from statistics import median
from typing import NamedTuple

from stackdbg.cli.listener.listener import Listener
from stackdbg.debugger import Session
from stackdbg.debugger.engine.journal import Input
from stackdbg.languages import Source, Status
from stackdbg.languages.registry import language_named

from .figures import Figure
from .timing import cpu_seconds, expect, expect_finished, in_fresh_process, session_on, timed

_GROWTH = 10
_JUMPS = 20
_SPARE = "spare [ 0 if 1 then ]"
_LINES = 1000
_LINES_TIMED = 50
_LISTENED = [
    ("ivth", ": w{0} {0} + ; 1 w{0} drop", ""),
    ("ivth", ": w{0} {0} + ; 1 w{0} drop", ":break w0"),
    ("back", ": w{0} {0} + ; 1 w{0} drop", ""),
    ("cachi", ">w{0} 1 + end 1 @w{0} pop", ""),
    ("caique", "w{0} := dup cat", ""),
    ("lc3", "ADD R1, R1, #1", ""),
    ("tachyon", "'w{0} [ {0} + ] # 1 w{0} drop", ""),
]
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
    return figures + [_listening(*case) for case in _LISTENED]


def _listening(name: str, line: str, command: str) -> Figure:
    """Two listeners are timed in turn, so that whatever else slows the machine slows both."""
    young, old = (_listener(name, line, command, count) for count in (1, _LINES))
    lines = [line.format(_LINES + number) for number in range(_LINES_TIMED)]
    costs = [[cpu_seconds(partial(_type, one, text)) for one in (young, old)] for text in lines]
    first, last = map(median, zip(*costs, strict=True))
    title = f"Listener, 1 line to {_LINES:,}: {name}" + f", after `{command}`" * bool(command)
    note = f"{first * 1000:.2f} ms to {last * 1000:.2f} ms"
    return Figure(title, last / first, "× the cost", 1.5, note)


def _listener(name: str, line: str, command: str, count: int) -> Listener:
    """One that has had `count` lines, and `command` after the first."""
    language = language_named(name)
    blank = Source("<listener>", language.blank or "")
    listener = Listener(Session(language, [blank], language.listener_options))
    for text in line.format(0), command, *map(line.format, range(1, count)):
        _type(listener, text)
    return listener


def _type(listener: Listener, line: str) -> None:
    answer = listener.take(line)
    expect(f"the error of `{line}`", answer and answer.reply.error, None)


def _costs(case: Case, size: int) -> tuple[float, float, float]:
    session = session_on("scaling.back", f"{case.program.format(size)}\n{_SPARE}")
    running = cpu_seconds(lambda: case.run(session, size))
    expect_finished(session, str(size))
    steps = Random(0).sample(range(session.timeline.step), _JUMPS)
    timed(session, "break 2:14")  # Without one, going back would be a mere jump.
    reversing = timed(session, "reverse-continue", 0)
    jumping = sum(timed(session, f"goto {step}", step) for step in steps) / _JUMPS
    return running, reversing, jumping
