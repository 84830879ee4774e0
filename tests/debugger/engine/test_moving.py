import pytest

from stackdbg.debugger.engine.timeline import History
from support.sessions import do, session_on

PROGRAM = """\
: double
  dup + ;
: quadruple
  double
  double ;
3 quadruple
.n
"""
COUNTDOWN = "5\n-1 +\ndup 0br 3\n0 0br -8\n.n\n"
ENDLESS = "0 0br -3\n"


def where(session):
    state = session.state()
    place = f"{state.line}:{state.column}" if state.line else "end"
    return f"{state.reason} {'' if state.file in (None, 'test.ivth') else 'prelude '}{place}"


SCENARIOS = {
    "step passes over the prelude": """
        step 4 → step 4:3 | step → step 2:3 | step → step 2:7 | step → step 5:3
        back → step 2:7 | back → step 2:3 | back 2 → step 6:3 | back 99 → start 1:1""",
    "next passes over calls": """
        next 3 → step 6:3 | next → step 7:1 | reverse-next → step 6:3 | step → step 4:3
        next → step 5:3 | next → step 7:1 | next → exit end | reverse-next → step 7:1""",
    "finish": """
        until double → step 2:3 | finish → step 5:3 | step → step 2:3
        reverse-finish → step 5:3 | reverse-finish → step 6:3 | finish → exit end
        reverse-finish → start 1:1""",
    "breakpoints stop every move": """
        break 2:7 → start 1:1 | next 9 → breakpoint 2:7 | continue → breakpoint 2:7
        c → exit end | c → exit end | rn 2 → breakpoint 2:7 | rc → breakpoint 2:7
        rc → start 1:1 | goto end → exit end""",
    "until both ways": """
        until 7 → step 7:1 | reverse-until 5 → step 5:3 | until 4 → exit end""",
    "goto and marks": """
        goto 3 → step 6:3 | mark here → step 6:3 | goto 1,000 → exit end
        goto here → step 6:3 | goto start → start 1:1 | goto end → exit end
        restart → start 1:1 | goto end → start 1:1""",
    "hit counts are the same both ways": """
        c → exit end | break double hits 1 → exit end | rc → breakpoint 2:3
        finish → step 5:3 | c → exit end | goto 0 → start 1:1 | c → breakpoint 2:3
        c → exit end""",
    "disabled and deleted": """
        b 4 → start 1:1 | b 5 → start 1:1 | disable 1 → start 1:1 | c → breakpoint 5:3
        enable 1 → breakpoint 5:3 | rc → breakpoint 4:3 | delete → breakpoint 4:3
        c → exit end""",
}


@pytest.mark.parametrize("scenario", SCENARIOS.values(), ids=SCENARIOS)
def test_commands_stop_where_expected(scenario):
    session = session_on(PROGRAM)
    for line in scenario.strip().replace("\n", "|").split("|"):
        command, expected = line.strip().split(" → ")
        do(session, command)
        assert f"{command} → {where(session)}" == f"{command} → {expected}"


def test_machine_steps_enter_the_prelude():
    session = session_on("1 dup .n")
    do(session, "stepi 2")
    assert session.state().frames == ["dup", "main"]
    do(session, "backi")
    assert (session.state().step, session.state().frames) == (1, ["main"])


def test_output_shrinks_going_back():
    session = session_on("1 .n 2 .n")
    outputs = []
    for command in ["continue", "back", "back 2", "goto end"]:
        do(session, command)
        outputs.append(session.state().output)
    assert outputs == ["12", "1", "", "12"]


def test_a_fault_is_a_place_to_go_back_from_or_mend():
    session = session_on("1 -5 alt .n")
    do(session, "continue")
    assert (where(session), session.state().stack) == ("fault 1:6", ["1", "-5"])
    do(session, "back", "goto end")
    assert where(session) == "fault 1:6"
    do(session, "set top = 1", "continue")
    assert (where(session), session.state().output) == ("exit end", "1")


def test_an_edit_drops_the_future_and_is_replayed():
    session = session_on("1 2 + .n")
    do(session, "continue", "mark late", "goto 2")
    reply = do(session, "set stack[1] = 40")
    assert "dropped the 2 steps" in reply.messages[0].text
    assert not session.execute("goto late").ok
    do(session, "goto start", "continue")
    assert session.state().output == "42"
    do(session, "restart", "continue")
    assert session.state().output == "3"


def test_conditions():
    session = session_on(COUNTDOWN)
    do(session, "break 3 if top == 2", "continue")
    assert (where(session), session.state().stack) == ("breakpoint 3:1", ["2"])


@pytest.mark.parametrize(
    ("hits", "tops"), [("2", [3]), (">=4", [1, 0]), ("%2", [3, 1]), ("2 if top < 4", [2])]
)
def test_hit_rules(hits, tops):
    session, seen = session_on(COUNTDOWN), []
    do(session, f"break 3 hits {hits}")
    while do(session, "continue") and session.stop.reason == "breakpoint":
        seen.append(session.evaluate("top"))
    assert seen == tops


def test_a_condition_without_a_value_is_false_and_says_so_once():
    reply = do(session_on(COUNTDOWN), "break 3 if stack[4] == 1", "continue")
    assert ["no stack[4]" in message.text for message in reply.messages] == [True]


def test_logpoints_print_and_go_on():
    session = session_on(COUNTDOWN)
    reply = do(session, "log 3 {{n}} = {top * 2}", "continue")
    assert [message.text for message in reply.messages] == [f"{{n}} = {n}" for n in (8, 6, 4, 2, 0)]
    assert session.stop.reason == "exit"


def test_a_watch_stops_after_the_change_and_before_it_going_back():
    session = session_on("1 2 3 + + .n")
    do(session, "watch depth if depth == 3", "continue")
    assert (where(session), session.stop.detail) == ("watch 1:7", "watch 1: depth 2 → 3")
    do(session, "continue", "reverse-continue")
    assert (where(session), session.state().stack) == ("watch 1:5", ["1", "2"])


def test_the_step_limit():
    session = session_on(ENDLESS, options={"max-steps": 500})
    do(session, "continue", "goto 900")
    assert (session.state().reason, session.state().step) == ("limit", 500)


def interrupted(session, command, slices):
    work = session.start(command)
    for _ in range(slices):
        next(work)
    session.interrupt()
    assert sum(1 for _ in work) < 20
    assert session.state().reason == "interrupted"
    return session.state().step


def test_an_endless_run_is_interrupted_in_either_direction():
    session = session_on(ENDLESS, history=History(spacing=50))
    ahead = interrupted(session, "continue", 100)
    do(session, "watch depth if depth > 99999")
    assert 0 < interrupted(session, "reverse-continue", 20) < ahead


def test_with_nothing_to_stop_it_reverse_continue_is_a_jump():
    session = session_on(ENDLESS, history=History(spacing=50))
    do(session, "goto 5000")
    assert sum(1 for _ in session.start("reverse-continue")) < 3
    assert (session.state().reason, session.state().step) == ("start", 0)


def test_a_stack_that_grows_again_shares_its_earlier_pages():
    history = History(spacing=20_000)
    session = session_on("main [ 30000 0 do 1 loop ]", "test.back", history=history)
    do(session, "continue")
    before = session.timeline.checkpoints.size
    do(session, "goto 19000", "goto 59000", "goto 39000")
    assert session.timeline.checkpoints.size < 1.5 * before


def test_thinning_keeps_the_budget_and_every_step():
    session = session_on("0\n1 + 0 0br -5", history=History(budget=20_000, spacing=10))
    do(session, "goto 20001")
    checkpoints = session.timeline.checkpoints
    assert 10 < len(checkpoints) < 100
    assert checkpoints.size <= 20_000
    gap_near, gap_far = (n - checkpoints.at_or_before(n).step for n in (19_990, 3_000))
    assert gap_near < 100 or gap_near < gap_far
    for step in (1, 19_001, 4_001):
        do(session, f"goto {step}")
        assert session.evaluate("top") == step // 4


def test_a_count_continues_to_the_nth_stop():
    session = session_on("main [ 9 0 do 7 drop loop ]", "a.back")
    do(session, "break 1:15")
    stops = [do(session, "continue") and session.step for _ in range(6)]
    assert do(session, "reverse-continue 4") and session.step == stops[1]
    assert do(session, "continue 3") and session.step == stops[4]
    assert do(session, "continue 99") and session.stop.reason == "exit"
    assert do(session, "reverse-continue 99") and session.stop.reason == "start"
    assert "1 or more" in session.execute("continue 0").error
