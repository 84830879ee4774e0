"""Asking about a whole run: how soon a list is there, and what values beside the source cost."""

from collections.abc import Iterator
from random import Random
from statistics import median

from stackdbg.debugger import Session
from stackdbg.debugger.replies import Work, finish

from .figures import Figure
from .timing import SIEVE_SORT, WORKLOADS, cpu_seconds, expect, session_on, timed, yardstick

_ROUNDS, _JUMPS, _STEPS = 5, 41, 41
_PAGE = 20
# Each list, its count of rows, and its target in yardsticks.
_LISTS = (("hits 95 show R1", 1_435_200, 1), ("history R2", 1_988_325, None))


def measure() -> list[Figure]:
    figures = [figure for one in _LISTS for figure in _list(*one)]
    return [*figures, *map(_values, sorted(path.name for path in WORKLOADS.iterdir()))]


def _finished(name: str) -> Session:
    session = session_on(name, (WORKLOADS / name).read_text())
    session.defers_lists = True  # As in the IDE.
    timed(session, "continue")
    return session


def _seconds(work: Work[None]) -> float:
    return cpu_seconds(lambda: finish(work))


def _list(line: str, total: int, target: float | None) -> Iterator[Figure]:
    session, ratios = _finished(SIEVE_SORT.name), list[float]()
    for _ in range(_ROUNDS):
        seconds = timed(session, line)
        assert session.listing
        seconds += _seconds(session.listing.search())
        seconds += _seconds(session.listing.fetch(range(_PAGE)))
        ratios.append(seconds / yardstick())
    listing, random = session.listing, Random(0)
    assert listing
    expect(f"the count of `{line}`", listing.total, total)
    title, note = f"`{line}`, {SIEVE_SORT.name}", f"{listing.total:,} rows"
    yield Figure(f"{title}: counted, and a page", median(ratios), "yardsticks", target, note)
    tops = [random.randrange(listing.total - _PAGE) for _ in range(_JUMPS)]
    times = [_seconds(listing.fetch(range(top, top + _PAGE))) for top in tops]
    expect("that the page is there", listing.has_rows(range(tops[-1], tops[-1] + _PAGE)), True)
    note = f"at worst {max(times) * 1000:.0f} ms"
    yield Figure(f"{title}: any page of {_PAGE}", median(times) * 1000, "ms", 50, note)


def _values(name: str) -> Figure:
    """All the work for one step, deep in a run, whether or not it is done before the paint."""
    session = _finished(name)
    timed(session, f"goto {session.furthest // 2}")
    times: dict[str, list[float]] = {"step": [], "back": []}
    first = _seconds(session.line_values.look(session.thread))
    for move, seconds in times.items():
        for _ in range(_STEPS):
            timed(session, move)
            seconds.append(cpu_seconds(lambda: finish(session.line_values.look(session.thread))))
    note = f"going back {median(times['back']) * 1000:.1f}; after a jump {first * 1000:.0f}"
    return Figure(f"Values beside the source, {name}", median(times["step"]) * 1000, "ms", 10, note)
