"""The lists of a whole run agree with stopping and stepping through it, in every language."""

from itertools import islice

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stackdbg.debugger.analysis.queries.calls import Calls
from stackdbg.debugger.engine.timeline import History
from stackdbg.debugger.replies import finish
from support.random_sessions import MOST_STEPS, cells, changes, moves, start
from support.sessions import LANGUAGES, do, everything, session_on

every_language = pytest.mark.parametrize("language", LANGUAGES)
conditions = st.sampled_from(["", "", " if step % 3", " if top > 3", " thread 0"])


def explored(data, language):
    """A session that has run, perhaps with its past changed, and stands somewhere."""
    session = start(data, language)
    for _ in range(data.draw(st.integers(0, 2), "changes")):
        do(session, data.draw(moves, "move"))
        session.execute(data.draw(changes(session), "change"))
    do(session, f"goto {MOST_STEPS}", data.draw(moves, "move"))
    return session


def ask(session, line):
    before = everything(session.machine), session.furthest
    reply = session.execute(line)
    assert (everything(session.machine), session.furthest) == before
    assert not reply.ok or reply.result["total"] == len(reply.result["rows"])
    return reply.result["rows"] if reply.ok else None


def stops_from_the_start(session):
    """The steps at which `continue` stops for the one point there is, up to the furthest."""
    furthest = session.furthest
    do(session, "goto 0")
    while session.step < furthest:
        do(session, "continue")
        if session.stop.reason in ("breakpoint", "watch") and session.step <= furthest:
            yield session.step


@every_language
@settings(max_examples=25)
@given(data=st.data())
def test_hits_are_the_stops_of_the_breakpoint(language, data):
    session = explored(data, language)
    tokens = session.places.tokens(session.program.sources[0].name)
    if not tokens:
        return
    token, condition = data.draw(st.sampled_from(tokens)), data.draw(conditions)
    place = f"{token.line}:{token.column}"
    rows = ask(session, f"hits {place}{condition}")
    assert session.execute(f"break {place}{condition}").ok == (rows is not None)
    if rows is None:
        return
    do(session, "goto 0")
    at_start = [0] if session.navigator.stop_here(list(session.breakpoints)) else []
    assert [row["step"] for row in rows] == [*at_start, *stops_from_the_start(session)]


@every_language
@settings(max_examples=25)
@given(data=st.data())
def test_history_has_the_stops_of_the_watch(language, data):
    session = explored(data, language)
    watched = data.draw(st.sampled_from(["depth", *cells(session)])) + data.draw(conditions)
    rows = ask(session, f"history {watched}")
    assert session.execute(f"watch {watched}").ok == (rows is not None)
    if rows is not None:
        assert all(row["old"] != row["new"] for row in rows)
        assert [row["step"] for row in rows] == [*stops_from_the_start(session)]


def running_at(rows, step, thread):
    """The calls that have begun and not ended. One begins a little after its token does."""
    own = (row for row in rows if row["thread"] == thread and row["step"] <= step)
    return [row for row in own if row["end"] is None or step < row["end"]]


@every_language
@settings(max_examples=25)
@given(data=st.data())
def test_calls_agree_with_the_frames_at_every_step(language, data):
    session = start(data, language)
    do(session, f"goto {MOST_STEPS}")
    rows, machine = ask(session, "calls"), session.machine
    is_two_levels = session.program.lower_source() and machine.registers()
    for step in range(session.furthest + 1):
        do(session, f"goto {step}")
        position = machine.position()
        if not position or machine.thread(position.thread).parent is not None:
            continue  # A fork goes on in its parent's calls.
        if is_two_levels and not position.in_source:
            continue
        running = running_at(rows, step, position.thread)
        begun = [row for row in running if row["depth"] <= position.depth]
        assert all(row["step"] == step for row in running if row not in begun)
        assert [row["depth"] for row in begun] == [*range(1, position.depth + 1)]
        frames = machine.frames(position.thread, MOST_STEPS)[-2::-1]
        names = [
            [name.split(":")[0].split()[0] for name in one]
            for one in ([row["name"] for row in begun], [frame.name for frame in frames])
        ]
        assert names[0][:30] == names[1][:30]  # Deeper, caique reuses a frame for a last call.


@every_language
@settings(max_examples=15)
@given(data=st.data())
def test_the_unfolded_tree_has_the_calls_of_the_flat_list(language, data):
    session = start(data, language)
    do(session, f"goto {MOST_STEPS // 3}")
    flat = ask(session, "calls")
    session.defers_lists = True
    do(session, "calls")
    tree, row = session.listing, 0
    finish(tree.search())
    while row < tree.total:
        finish(tree.fetch(range(row, row + 1)))
        if hasattr(tree, "unfold") and tree.unfold(row):
            finish(tree.search())
        row += 1
    finish(tree.fetch(range(tree.total)))
    unfolded = [one.as_data() for one in tree.rows(range(tree.total))]
    assert sorted(unfolded, key=str) == sorted(flat, key=str)


@every_language
@settings(max_examples=15)
@given(data=st.data())
def test_a_list_follows_the_run_as_that_grows_and_changes(language, data):
    session = start(data, language)
    line = data.draw(st.sampled_from(["history depth thread 0", "history top thread 0", "calls"]))
    session.defers_lists = True
    do(session, line)
    listing = Calls(session.program, session.timeline, line) if line == "calls" else session.listing
    session.defers_lists = False
    for _ in range(3):
        do(session, data.draw(moves))
        session.execute(data.draw(changes(session)))
        do(session, data.draw(moves))
        finish(listing.search())
        finish(listing.fetch(range(listing.total)))
        rows = [row.as_data() for row in listing.rows(range(listing.total))]
        assert rows == ask(session, line)
        reached = finish(listing.rows_reached(session.step))
        assert reached == sum(row["step"] <= session.step for row in rows)


@every_language
@settings(max_examples=15)
@given(data=st.data())
def test_printed_goes_to_the_token_that_prints_the_byte(language, data):
    session = start(data, language)
    do(session, f"goto {MOST_STEPS}")
    host, furthest = session.machine.host, session.furthest
    if not (host.output_length and furthest):
        return
    byte = data.draw(st.integers(0, host.output_length - 1))
    do(session, f"printed {byte}")
    assert host.output_length <= byte
    do(session, "step")
    assert host.output_length > byte
    do(session, "goto -")
    assert session.step == furthest


def test_the_tree_is_counted_even_if_setting_out_takes_many_slices(monkeypatch):
    for name in ("_SECONDS_IN_PAST", "_RUNNING_PER_SNAPSHOT"):
        monkeypatch.setattr(f"stackdbg.debugger.engine.timeline.{name}", 0)
    session = session_on(": f 1 ; f f f f f f", history=History(1, 2))
    do(session, "continue")
    session.defers_lists = True
    do(session, "calls")
    assert sum(1 for _ in islice(session.listing.search(), 500)) < 500
    assert session.listing.total == 6
