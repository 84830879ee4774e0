"""What a condition costs on a workload's hottest line, or after every step; and a profile."""

from statistics import median

from .figures import Figure
from .timing import WORKLOADS, expect, session_on, timed

_ROUNDS = 5
_TARGETS = {"break": 3, "watch": 10}

# None of these ever stops.
_COMMANDS = {
    "sieve_sort.asm": [
        "break 95 if R1 == 7",
        "break 96 hits 90000000",
        "watch R0 if R0 == x7777 and mem[R1] == x7778",
        "watch R0 + R1 if R0 == x7777 and mem[R1] == x7778",
    ],
    "sum.ivth": [
        "break twin if top == -777777777",
        "watch top if stack[1] + depth == -7 and top == 5",
    ],
    "mix.back": ["break mix if top % 7 == 9", "watch top if top + depth == -7 and top == 5"],
    "fib.tachyon": ["break fib if top == 99", "watch depth if depth > 999"],
    "loops.cachi": ["break stir if top == 999", "watch top if top + depth == -7 and top == 5"],
    "doubling.caique": ["break work if depth > 999", "watch depth if depth > 999"],
}


def measure() -> list[Figure]:
    figures: list[Figure] = []
    for name, commands in _COMMANDS.items():
        # Each round times them all, so a busy spell cannot fall on one alone.
        rounds = [[_run(name, one) for one in ("", *commands)] for _ in range(_ROUNDS)]
        for index, command in enumerate(commands, 1):
            plain, ours = (median(times[at] for times in rounds) for at in (0, index))
            target = _TARGETS[command.split()[0]]
            note = f"in reverse {_reverse(name, command) / plain:.1f}"
            title = f"`{command}`, {name}"
            figures.append(Figure(title, ours / plain, "× `continue`", target, note))
    return [*figures, _profile("doubling.caique")]


def _run(name: str, command: str) -> float:
    session = session_on(name, (WORKLOADS / name).read_text())
    if command:
        timed(session, command)
    seconds = timed(session, "continue")
    expect("the reason for the stop", session.stop.reason, "exit")
    return seconds


def _reverse(name: str, command: str) -> float:
    """Set only at the end, so that hits have yet to be counted."""
    session = session_on(name, (WORKLOADS / name).read_text())
    timed(session, "continue")
    timed(session, command)
    return timed(session, "reverse-continue", 0)


def _profile(name: str) -> Figure:
    ratios: list[float] = []
    for _ in range(_ROUNDS):
        session = session_on(name, (WORKLOADS / name).read_text())
        running = timed(session, "continue")
        ratios.append(timed(session, "profile") / running)
    return Figure(f"`profile`, {name}", median(ratios), "× `continue`", 3)
