"""`profile`: what it counts, in every language, and that it disturbs nothing."""

from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stackdbg.debugger import Session
from stackdbg.debugger.analysis.trace import recent_steps
from stackdbg.debugger.replies import finish
from stackdbg.languages.registry import installed
from support.random_sessions import changes, start
from support.sessions import LANGUAGES, do, everything, session_on

FOREVER = ".ORIG x3000\nL ADD R0, R0, #1\nBR L\n.END\n"


def example(language, name):
    return next(one.path for one in installed()[language].examples() if f"{name}." in one.path)


def profiled(text, name, options=None):
    return do(session_on(text, name, options), "continue", "profile").result


def by_line(result, field="steps"):
    return {one["line"]: one[field] for one in result["lines"]}


def by_word(result):
    return {one["word"]: one["steps"] for one in result["words"]}


def never_ran(result):
    return [(one["first"], one["last"]) for one in result["never_ran"]]


@pytest.mark.parametrize("language", LANGUAGES)
@settings(max_examples=15)
@given(data=st.data())
def test_the_counts_add_up_and_the_session_stays_put(language, data):
    session = start(data, language)
    do(session, f"goto {data.draw(st.integers(0, 30))}")
    session.execute(data.draw(changes(session)))
    do(session, f"goto {data.draw(st.integers(30, 600))}")
    before = everything(session.machine), session.stop
    reply = session.execute("profile")
    assert (everything(session.machine), session.stop) == before
    assert reply.ok == (session.timeline.furthest > 0)
    if not reply.ok:
        return
    result = reply.result
    assert sum(one["steps"] for one in result["words"]) == result["steps"] == session.timeline.step
    own = Counter({one["word"]: one["steps"] for one in result["words"] if not one["bundled"]})
    # Only these two make code as they run.
    assert language in ("lc3", "caique") or not own["(no source)"]
    assert sum(one["steps"] for one in result["lines"]) == own.total() - own["(no source)"]
    ran = [(one["file"], one["line"]) for one in result["lines"] if one["runs"]]
    for idle in result["never_ran"]:
        assert not any(
            file == idle["file"] and idle["first"] <= at <= idle["last"] for file, at in ran
        )


def test_lines_words_and_ranges():
    text = ".ORIG x3000\nLD R1, N\nL JSR F\nADD R1, R1, #-1\nBRp L\nBR E\n"
    text += "NOT R0, R0\n; why\nNOT R0, R0\nF RET\nNOT R0, R0\nE HALT\nN .FILL #3\n.END\n"
    result = profiled(text, "a.asm")
    assert by_line(result) == {2: 1, 3: 3, 4: 3, 5: 3, 6: 1, 10: 3, 12: 1}
    assert never_ran(result) == [(7, 9), (11, 11)]
    assert by_word(result)["main"] == 11
    assert any(one["bundled"] for one in result["words"])


def test_code_written_at_run_time_is_counted():
    text = ".ORIG x3000\nLD R0, I\nLD R1, A\nSTR R0, R1, #0\nJSRR R1\nJSR I\nHALT\n"
    result = profiled(text + "I .FILL xC1C0\nA .FILL x4000\n.END\n", "a.asm")
    assert (by_word(result)["(no source)"], by_word(result)["(data)"]) == (1, 1)
    assert (by_line(result)[8], never_ran(result)) == (1, [])


def test_entering_an_interrupt_is_no_step_of_a_line():
    session = Session.open(example("lc3", "interrupts"))
    result = do(session, "goto 300", "input a", "goto 600", "profile").result
    assert {"word": "(interrupt entry)", "steps": 1, "bundled": True} in result["words"]
    assert sum(by_word(result).values()) == 600


def test_in_back_a_call_runs_without_a_step_and_an_unused_word_never_runs():
    text = ": two 1 1 + ;\n: unused 3 ;\n: none ;\nmain [\ntwo\ntwo\n+ .\nnone\n]\n"
    result = profiled(text, "a.back")
    assert by_line(result) == {1: 6, 5: 0, 6: 0, 7: 2}
    assert by_line(result, "runs") == {1: 2, 5: 1, 6: 1, 7: 1}
    assert never_ran(result) == [(2, 2)]


def test_in_tachyon_being_stored_takes_steps_but_is_not_running():
    result = profiled("'f [\n1 2 +\n] #\n", "a.tachyon")
    assert (by_line(result)[2], never_ran(result)) == (3, [(2, 2)])
    assert "f" not in by_word(result)


def test_caique_reads_the_same_on_both_engines():
    with open(example("caique", "church"), encoding="utf-8") as file:
        text = file.read()
    direct, lowered = (profiled(text, "a.caique", {"engine": one}) for one in ("rewrite", "lc3"))
    assert sum(by_word(lowered).values()) == lowered["steps"] > direct["steps"]
    assert by_word(lowered).keys() == by_word(direct).keys() - {"(no source)"}
    assert by_line(lowered, "runs") == by_line(direct, "runs")
    assert never_ran(lowered) == never_ran(direct)


def test_the_answer_says_which_steps_it_measured():
    session = session_on("1 2\n+ drop\n")
    assert "nothing has run yet" in session.execute("profile").error
    for move, extent in [
        ("goto 2", "steps 0 to 2, the run so far"),
        ("goto 0", "steps 0 to 2, the furthest reached"),
        ("continue", "the whole run"),
    ]:
        assert extent in do(session, move, "profile").text
    assert "and 1 more; `profile 2`" in do(session, "profile 1").text
    assert "a number of rows or `off`" in session.execute("profile main").error
    assert do(session, "p 1 + 2").result == 3


def test_excursions_between_slices_are_not_counted_and_it_can_be_interrupted():
    session = session_on(FOREVER, "a.asm")
    do(session, "goto 6000")
    work = session.start("profile")
    next(work)
    recent_steps(session, 10)
    assert by_line(finish(work).result) == {2: 3000, 3: 3000}

    do(session, "profile off")
    work = session.start("profile")
    next(work)
    session.interrupt()
    assert finish(work).error == "interrupted"
    assert (session.timeline.step, session.profile) == (6000, None)
