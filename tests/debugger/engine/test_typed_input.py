"""Typed input is replayed at the steps where it came, without a return to Python for each."""

import pytest

from stackdbg.debugger import Session
from stackdbg.debugger.engine.timeline import History, Timeline
from support.cli import stackdbg
from support.sessions import do, everything, session_on

KEYS = 300
SUM = f"main [ 0 {KEYS} 0 do , + loop . ]"
# R2 counts the polls in vain, so it tells when each key came.
POLL = """\
.ORIG x3000
AND R2, R2, #0
WAIT ADD R2, R2, #1
LDI R1, KBSR
BRzp WAIT
LDI R0, KBDR
ADD R2, R2, R2
BR WAIT
KBSR .FILL xFE00
KBDR .FILL xFE02
.END
"""


def typed_into(name, text):
    session = session_on(text, name, history=History(spacing=10**6))
    for count in range(KEYS):
        do(session, f"stepi {9 + count % 7}", f"input {count % 10}\\n")
    do(session, "stepi 2000")
    return session


@pytest.fixture
def bursts(monkeypatch):
    limits, advance = [], Timeline.advance
    monkeypatch.setattr(Timeline, "advance", lambda *a, **k: limits.append(1) or advance(*a, **k))
    return limits


@pytest.mark.parametrize(("name", "text"), [("sum.back", SUM), ("poll.asm", POLL)])
def test_a_replay_runs_through_it(name, text, bursts, tmp_path):
    session = typed_into(name, text)
    end, state = session.step, everything(session.machine)
    do(session, "goto 0")
    bursts.clear()
    do(session, f"goto {end}", "profile")
    assert everything(session.machine) == state
    assert len(bursts) < 20

    session.record(path := tmp_path / "typed.sdbg")
    bursts.clear()
    assert everything(Session.open(path).machine) == state
    assert len(bursts) < 40
    assert stackdbg("replay", "--verify", path).code == 0


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("9223372036854775807", "9223372036854775807"),
        ("-9223372036854775808", "-9223372036854775808"),
        ("\t+000000000000000000000042x", "42"),
        ("9223372036854775808", "`9223372036854775808` does not fit"),
        (" -9223372036854775809", "`-9223372036854775809` does not fit"),
        ("- 1", "the input has `-`"),
        (" \n", "the input has ended"),
    ],
)
def test_the_numbers_that_back_reads(text, printed):
    session = session_on("main [ , . ]", "read.back", input=text.encode())
    do(session, "continue")
    if session.stop.reason == "exit":
        assert session.machine.host.output().decode() == printed
    else:
        assert printed in session.stop.detail and not printed.lstrip("-").isdigit()
