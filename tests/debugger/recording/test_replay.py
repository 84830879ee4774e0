"""A recording plays back to the states that were recorded."""

import itertools
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stackdbg.debugger import Session
from stackdbg.debugger.engine.journal import Input
from stackdbg.debugger.recording.player import Player
from stackdbg.debugger.recording.reading import read_recording
from stackdbg.debugger.recording.run_recorder import RunRecorder
from stackdbg.debugger.recording.verifying import verify
from stackdbg.debugger.replies import finish
from stackdbg.languages import Host, Source, Status
from stackdbg.languages.registry import language_of
from support.random_sessions import changes, moves, start, stop_commands
from support.sessions import LANGUAGES, do, everything, random_programs, session_on

ECHO = ".ORIG x3000\nAGAIN GETC\nOUT\nBR AGAIN\n.END\n"
POLL = ".ORIG x3000\nAGAIN ADD R1,R1,#1\nLDI R0,KBSR\nBRzp AGAIN\nHALT\nKBSR .FILL xFE00\n.END\n"
SPIN = ".ORIG x3000\nAGAIN ADD R1,R1,#1\nBR AGAIN\n.END\n"
others = st.sampled_from(
    ["restart", "reload", "mark here", "display depth", "undisplay", "disable", "delete 1", "eof"]
)


@pytest.fixture
def path(tmp_path):
    return str(tmp_path / "saved.sdbg")


def moment(session):
    timeline = session.timeline
    return {
        **everything(session.machine),
        "state": session.state(),
        "stop": session.stop,
        "length": (timeline.furthest, timeline.ending),
        "points": [(p.number, str(p), p.enabled, p.place, p.cell) for p in session.breakpoints],
        "settings": (dict(session.marks), session.displayed(), session.focus),
    }


def verified(path):
    output = bytearray()
    assert finish(verify(read_recording(path), output.extend)) is None
    return bytes(output)


def play(data, session, moments):
    for _ in range(data.draw(st.integers(1, 6))):
        line = data.draw(st.one_of(moves, moves, changes(session), stop_commands(session), others))
        if line == "reload":
            case = data.draw(random_programs(session.language.name))
            if case.name == session.sources[0].name:
                session.reload([Source(case.name, case.text)])
                moments.append(moment(session))
        session.execute(line)
        moments.append(moment(session))


@pytest.mark.parametrize("language", LANGUAGES)
@settings(max_examples=12)
@given(data=st.data())
def test_random_sessions_replay_to_the_same_state(language, tmp_path_factory, data):
    path = tmp_path_factory.mktemp("random") / "saved.sdbg"
    session = start(data, language)
    moments = []
    play(data, session, moments)
    do(session, f"record {path}")
    moments.append(moment(session))
    play(data, session, moments)

    player = Player(read_recording(path), Session)
    first = len(player.recording.commands) - len(moments) + 1
    order = range(len(moments))
    for index in [*order, *data.draw(st.permutations(order))]:
        finish(player.go_to(first + index))
        assert moment(player.session) == moments[index]
        if data.draw(st.booleans()):
            player.session.execute(data.draw(st.one_of(moves, changes(player.session), others)))
    do(session, "record off", "goto end")
    assert verified(path) == session.machine.host.output()


def test_a_viewer_who_takes_over_gets_the_recorded_input_and_can_record(path, tmp_path):
    session = session_on(ECHO, "echo.asm")
    do(session, "c", "input a", "c", "input b", "c", f"record {path}")
    player = Player(read_recording(path), Session)
    for position in (0, 1, 3):
        finish(player.go_to(position))
        do(player.session, "continue")
        assert player.session.state() == session.state()
    do(player.session, "input c", "continue", f"record {tmp_path / 'mine'}")
    assert verified(tmp_path / "mine.sdbg") == b"abc"
    assert verified(path) == b"ab"


def test_keys_typed_mid_run_and_interrupts_replay(path):
    session = session_on(POLL, "poll.asm")
    session.run_through_polling()
    session.record(path)
    work = session.start("continue")
    next(work)
    session.interrupt()
    finish(work)
    interrupted = moment(session)
    work = session.start("continue")
    next(work)
    session.record_event(Input(b"k"))
    finish(work)
    assert moment(Session.open(path)) == moment(session)
    player = Player(read_recording(path), Session)
    finish(player.go_to(1))
    assert moment(player.session) == interrupted
    verified(path)


def test_the_clock_is_replayed(path, monkeypatch):
    monkeypatch.setattr("time.time", itertools.count(1_000_000, 7).__next__)
    session = session_on("@time . @time . @time . @time .", "clock.cachi")
    do(session, *["step"] * 4, "continue", f"record {path}")
    assert session.state().output
    player = Player(read_recording(path), Session)
    do(player.session, "continue")
    assert player.session.state() == session.state()
    assert verified(path) == session.machine.host.output()


def test_a_watch_on_the_highest_address_replays(path):
    session = session_on("main [ 1 alloc ]", "heap.back")
    do(session, f"watch mem[{2**63 - 1}]", f'record "{path}"')
    (point,) = Session.open(path).breakpoints
    assert (point.cell.key, point.problem) == (2**63 - 1, "")


def test_whole_input_comes_back_at_every_restart(path):
    session = session_on(ECHO, "echo.asm", {"max-steps": 200}, input=b"\xffz")
    do(session, "continue", f"record {path}")
    opened = Session.open(path)
    do(opened, "restart", "continue")
    assert opened.machine.host.output() == b"\xffz"


def test_a_step_too_far_to_reach_can_be_given_up(path):
    do(session_on(SPIN, "spin.asm"), f"record {path}", "stepi")
    with open(path) as file:
        *lines, last = map(json.loads, file)
    with open(path, "w") as file:
        for line in [*lines, {**last, "step": 2**61, "furthest": 2**61}]:
            print(json.dumps(line), file=file)
    player = Player(read_recording(path), Session)
    work = player.go_to(2)
    for _ in range(3):
        next(work)
    work.close()
    assert do(player.session, "goto 3").moved
    finish(player.go_to(1))
    assert player.session.state().step == 0


def test_a_piped_run_replays_like_a_session(path):
    language, sources = language_of("poll.asm"), [Source("poll.asm", POLL)]
    recorder = RunRecorder(path, language, sources, {}, piped=True)
    host = Host(debugging=False, piped=True)
    machine = language.load(sources, {}).start(host)
    while (status := machine.run(1000)) is not Status.EXIT:
        recorder.progress(machine, host.drain())
        if status is Status.INPUT:
            host.give(b"k")
            recorder.event(machine.steps, Input(b"k"))
    recorder.progress(machine, host.drain())
    recorder.end(machine, "exit")
    verified(path)
    opened = Session.open(path)
    assert (opened.timeline.step, opened.stop.reason) == (machine.steps, "exit")
    assert opened.machine.registers() == machine.registers()


class Hurried:
    """A machine that claims whatever number of steps it is given."""

    def __init__(self, machine):
        self._machine = machine
        self.steps = 0

    def __getattr__(self, name):
        return getattr(self._machine, name)


def test_a_billion_steps_take_little_room(tmp_path):
    path, language, sources = tmp_path / "long.sdbg", language_of("a.asm"), [Source("a.asm", SPIN)]
    recorder = RunRecorder(str(path), language, sources, {})
    header = path.stat().st_size
    machine = Hurried(language.load(sources, {}).start(Host()))
    for machine.steps in range(0, 10**9 + 1, 100_000):
        recorder.progress(machine, b"output")
    recorder.end(machine, "limit")
    assert 1000 < path.stat().st_size - header < 10_000
