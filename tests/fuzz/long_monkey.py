"""The long run of the monkey: `python -m fuzz.long_monkey`. `make fuzz` starts it."""

import argparse
import asyncio
import faulthandler
import io
import sys
import time
import traceback
from concurrent.futures import ProcessPoolExecutor
from contextlib import redirect_stderr
from itertools import count, islice

from fuzz.monkey import SCREENS, Monkey

ACTS_A_SEED = 250
HANG_SECONDS = 300
SEEDS_A_BATCH = 4


def play(screen, seed):
    """How many events there were, and the report of a failure."""
    faulthandler.dump_traceback_later(HANG_SECONDS, exit=True, file=sys.__stderr__)
    monkey, report = Monkey(screen, seed), ""
    try:
        with redirect_stderr(io.StringIO()):
            asyncio.run(monkey.play(ACTS_A_SEED))
    except Exception:
        again = f"--screens '{screen}' --seed {seed} --events 1"
        report = f"{traceback.format_exc(limit=-8)}after {monkey.done[-6:]}\nfault: {again}\n"
    faulthandler.cancel_dump_traceback_later()
    return monkey.events, report


def main():
    parser = argparse.ArgumentParser(prog="python -m fuzz.long_monkey")
    parser.add_argument("--screens", nargs="+", choices=SCREENS, default=SCREENS)
    parser.add_argument("--seed", type=int, default=int(time.time()), help="the first seed")
    parser.add_argument("--events", type=int, default=100_000)
    parser.add_argument("--jobs", type=int, help="how many at once (default: one a core)")
    arguments = parser.parse_args()
    events = faults = 0
    seeds = count(arguments.seed)
    while events < arguments.events:
        batch = islice(seeds, SEEDS_A_BATCH if arguments.events > 1 else 1)
        games = [(screen, seed) for seed in batch for screen in arguments.screens]
        with ProcessPoolExecutor(arguments.jobs) as pool:  # A new one frees what apps leave behind.
            for played, report in pool.map(play, *zip(*games, strict=True)):
                events, faults = events + played, faults + bool(report)
                print(report, end="", flush=True)
        print(f"to seed {games[-1][1]}: {events:,} events, {faults} faults", flush=True)
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
