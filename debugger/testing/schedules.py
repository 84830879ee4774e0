"""Finds the schedules that a test with `schedules = "all"` must try."""

from collections.abc import Iterator, Sequence
from itertools import islice

from ..analysis.explore.search import DEFAULT_SCHEDULES, Search
from ..analysis.explore.turns import Start
from ..engine.journal import Input
from ..replies import Work
from ..session import Session
from .performing import Performer
from .suite.model import Test


def search_after_setup(session: Session, test: Test) -> Work[Search]:
    """A test may look at any value, so runs that leave different ones are all told apart."""
    yield from Performer(session, test).set_up()
    journal = session.timeline.journal
    past = [*islice(zip(journal.steps, journal.events, strict=True), session.event_count)]
    start = Start([one for one in past if not isinstance(one[1], Input)], session.step)
    pieces, limit = iter([session.input_since(0)]), int(session.options["max-steps"])
    return Search(
        session.program, lambda: next(pieces, b""), DEFAULT_SCHEDULES, limit, start, by_state=True
    )


def schedules_of(search: Search) -> Iterator[Sequence[tuple[int, int]]]:
    """The switches that lead to each outcome, as soon as it is found. Between them come empty
    ones, every few milliseconds."""
    searching, given = search.run(), 0
    while not search.finished:
        next(searching, None)
        new = [*islice(reversed(search.outcomes.values()), len(search.outcomes) - given)]
        given += len(new)
        yield from (witness.switches for witness in reversed(new))
        yield ()
