"""`continue` on each workload: plain, among stops that are never reached, and in reverse."""

from collections import defaultdict
from importlib.metadata import version
from importlib.util import find_spec
from statistics import median
from typing import NamedTuple

from stackdbg.debugger import Session

from .figures import Figure
from .timing import (
    SIEVE_SORT,
    SIEVE_SORT_OUTPUT,
    WORKLOADS,
    cpu_seconds,
    expect,
    expect_finished,
    session_on,
    timed,
    yardstick,
)

_ROUNDS = 7
_BREAKPOINTS = 100
_TEN = range(10)
_PEER = "lc3-ensemble-test"


class Spare(NamedTuple):
    """Code that never runs, to hold the breakpoints: `opening`, a `line` for each, and `closing`.
    It goes in after the first `after`, or else at the end. `{}` in the line is a digit."""

    opening: str
    line: str
    closing: str
    watches: list[str]
    after: str = ""


class Workload(NamedTuple):
    name: str
    output: str
    target: float
    spare: Spare

    @property
    def text(self) -> str:
        return (WORKLOADS / self.name).read_text()


_VARIABLES = [f"v{n}" for n in _TEN]
_LC3 = Spare(
    "", "ADD R0, R0, #{}", "\n".join(f"{v} .FILL 0" for v in _VARIABLES), _VARIABLES, "x000A\n"
)
_IVTH = Spare(": spare", "{}", ";", [])  # It has no variables.
_BACK = Spare("0 if", "1 ~v{}", "then", _VARIABLES, "[")
_TACHYON = Spare("'spare [", "'v{} 1 #", "] #", _VARIABLES)
_CACHI = Spare(">spare", "{}", "end", [f"bits if bits == {n}" for n in _TEN])

_WORKLOADS = [
    Workload(SIEVE_SORT.name, SIEVE_SORT_OUTPUT, 0.10, _LC3),
    Workload("sum.ivth", "-1453759936\n", 0.30, _IVTH),
    Workload("mix.back", "22458\n", 0.30, _BACK),
    Workload("ping_pong.back", "2000000\n", 0.20, _BACK),
    Workload("fib.tachyon", "832040\n", 0.30, _TACHYON),
    Workload("loops.cachi", "65 66\n", 0.30, _CACHI),
]


def measure() -> list[Figure]:
    # Each round times everything once, so a busy spell cannot fall on one figure alone.
    times: dict[str, list[float]] = defaultdict(list)
    has_peer = find_spec("ensemble_test") is not None
    for _ in range(_ROUNDS):
        times["yardstick"].append(yardstick())
        for workload in _WORKLOADS:
            session = session_on(workload.name, workload.text)
            times[workload.name].append(_run_out(session, workload))
            session = _with_stops(workload)
            times[f"stops {workload.name}"].append(_run_out(session, workload))
            times[f"back {workload.name}"].append(timed(session, "reverse-continue", 0))
        if has_peer:
            times[_PEER].append(_run_peer())
    usual = {name: median(seconds) for name, seconds in times.items()}
    unit = usual["yardstick"]

    figures = [Figure("One yardstick", unit, "s", None)]
    figures += [
        Figure(f"`continue`, {name}", usual[name] / unit, "yardsticks", target)
        for name, _, target, _ in _WORKLOADS
    ]
    if has_peer:
        name = f"{_PEER} {version(_PEER)}, {SIEVE_SORT.name}"
        figures.append(Figure(name, usual[_PEER] / unit, "yardsticks", None, "keeps no history"))
    else:
        figures[1] = figures[1]._replace(note=f"no peer: {_PEER} is not installed")
    for kind, title, target in [
        ("stops", "100 breakpoints and 10 watches", 1.3),
        ("back", "`reverse-continue` past them", 2.0),
    ]:
        figures += [
            Figure(
                f"{title}, {name}", usual[f"{kind} {name}"] / usual[name], "× `continue`", target
            )
            for name, *_ in _WORKLOADS
        ]
    return figures


def _with_stops(workload: Workload) -> Session:
    text, spare = workload.text, workload.spare
    at = text.index(spare.after) + len(spare.after) if spare.after else len(text)
    head = f"{text[:at]}\n{spare.opening}\n"
    lines = "".join(f"{spare.line.format(n % 10)}\n" for n in range(_BREAKPOINTS))
    session = session_on(workload.name, f"{head}{lines}{spare.closing}\n{text[at:]}")
    for n in range(_BREAKPOINTS):
        timed(session, f"break {len(head.splitlines()) + 1 + n}")
    for watch in spare.watches:
        timed(session, f"watch {watch}")
    places = {point.place.addresses for point in session.breakpoints.active() if point.place}
    expect("the number of places with a breakpoint", len(places), _BREAKPOINTS)
    return session


def _run_out(session: Session, workload: Workload) -> float:
    seconds = timed(session, "continue")
    expect_finished(session, workload.output)
    return seconds


def _run_peer() -> float:
    from ensemble_test.core import Simulator

    simulator = Simulator()
    simulator.load_code(SIEVE_SORT.read_text())
    seconds = cpu_seconds(simulator.run)
    expect(f"the output of {_PEER}", simulator.output, SIEVE_SORT_OUTPUT)
    return seconds
