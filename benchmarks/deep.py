"""Moving about in a run of a billion LC-3 steps."""

import resource
import sys
from random import Random
from statistics import median

from .figures import Figure
from .timing import SIEVE_SORT, in_fresh_process, session_on, timed, yardstick

_STEPS = 10**9
_PLACES = 200
_LONGEST_RUN_ON = 2_000_000


def measure() -> list[Figure]:
    return in_fresh_process(_measure_here)


def _measure_here() -> list[Figure]:
    text = SIEVE_SORT.read_text().replace("ROUNDS  .FILL #32", "ROUNDS  .FILL #2000")
    session = session_on(SIEVE_SORT.name, text)
    units = [yardstick()]
    running = timed(session, f"goto {_STEPS}", _STEPS)
    units.append(yardstick())
    random = Random(0)
    jumps: list[float] = []
    backs: list[float] = []
    backs_after_running: list[float] = []
    for _ in range(_PLACES):
        step = random.randrange(1, _STEPS - _LONGEST_RUN_ON)
        jumps.append(timed(session, f"goto {step}", step))
        backs.append(timed(session, "back", step - 1))
        count = random.randrange(1, _LONGEST_RUN_ON)
        timed(session, f"stepi {count}")
        backs_after_running.append(timed(session, "back", step + count - 2))
    unit = min(*units, yardstick())
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    mebibytes = peak / (2**20 if sys.platform == "darwin" else 2**10)

    def worst(name: str, seconds: list[float], target: float) -> Figure:
        note = f"worst of {_PLACES}; median {median(seconds) / unit:.2g}"
        return Figure(f"A billion steps: {name}", max(seconds) / unit, "yardsticks", target, note)

    return [
        Figure("A billion steps: getting there", running / unit, "yardsticks", None),
        worst("a jump", jumps, 0.03),
        worst("a step back after a jump", backs, 0.003),
        worst("a step back after running on", backs_after_running, 0.003),
        Figure("A billion steps: peak memory", mebibytes, "MiB", 400),
    ]
