"""The long run: `python -m fuzz`, with tests/ on the path. `make fuzz` starts it.

Trials run in a child process, so that a crash or a hang is reported with its seed.
"""

import argparse
import faulthandler
import hashlib
import os
import subprocess
import sys
import time
import traceback
from collections import Counter
from itertools import count
from pathlib import Path

from fuzz.trials import KINDS, Trial

from support.sessions import hot_loops

HANG_SECONDS = 20
COMPARE_EVERY = 5


def serve():
    """Answers each line `KIND SEED` with the outcome, and a digest of what the trial saw."""
    for line in sys.stdin:
        faulthandler.dump_traceback_later(HANG_SECONDS, exit=True)
        try:
            trial = Trial(*line.split())
        except Exception:
            traceback.print_exc(limit=-4)
            print("fault", flush=True)
        else:
            digest = hashlib.sha256(ascii(trial.seen).encode()).hexdigest()
            print("accepted" if trial.accepted else "refused", digest, flush=True)
        faulthandler.cancel_dump_traceback_later()


class Worker:
    def __init__(self, **variables):
        self._environment = {**os.environ, "PYTHONHASHSEED": "0", **variables}
        self._start()

    def _start(self):
        command = [sys.executable, "-X", "faulthandler", "-m", "fuzz", "--serve"]
        pipe = subprocess.PIPE
        self._child = subprocess.Popen(
            command, stdin=pipe, stdout=pipe, text=True, env=self._environment
        )

    def answer(self, kind, seed):
        print(kind, seed, file=self._child.stdin, flush=True)
        if answer := self._child.stdout.readline().split():
            return answer
        self.close()
        self._start()
        return ["crash or hang"]

    def close(self):
        self._child.communicate()


def require_bounds_checks():
    for module in hot_loops():
        if (
            module.__name__.endswith(".core")
            and b"Out of bounds on buffer access" not in Path(module.__file__).read_bytes()
        ):
            sys.exit(f"{module.__file__} is not compiled with bounds checks; use `make fuzz`")


def fuzz(kinds, first_seed, seconds):
    compiled, interpreted = Worker(), Worker(STACKDBG_INTERPRETED="1")
    totals = {kind: Counter() for kind in kinds}
    end = time.monotonic() + seconds
    for seed in count(first_seed):
        for kind, total in totals.items():
            answer = compiled.answer(kind, seed)
            outcome = answer[0]
            total.update(["run", outcome])
            if outcome == "accepted" and seed % COMPARE_EVERY == 0:
                total["compared"] += 1
                if interpreted.answer(kind, seed) != answer:
                    outcome = "differs when interpreted"
            if outcome not in ("accepted", "refused"):
                total["faults"] += 1
                print(f"{outcome}: --kinds {kind} --seed {seed} --seconds 0\n", flush=True)
        if time.monotonic() >= end:
            break
    compiled.close()
    interpreted.close()
    headings = ["run", "accepted", "compared", "faults"]
    print(f"seeds {first_seed} to {seed}".ljust(32), *(f"{one:>9}" for one in headings))
    for kind, total in totals.items():
        print(kind.ljust(32), *(f"{total[one]:9,}" for one in headings))
    return any(total["faults"] for total in totals.values())


def main():
    parser = argparse.ArgumentParser(prog="python -m fuzz")
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=list(KINDS))
    parser.add_argument("--seed", type=int, default=int(time.time()), help="the first seed")
    parser.add_argument("--seconds", type=float, default=300)
    parser.add_argument("--serve", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.serve:
        return serve()
    require_bounds_checks()
    return fuzz(arguments.kinds, arguments.seed, arguments.seconds)


sys.exit(main())
