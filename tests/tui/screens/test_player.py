import asyncio

import pytest

from stackdbg.debugger.recording.reading import read_recording
from support.cli import saved
from support.ide import using
from support.lc3_examples import EXAMPLES
from support.recorded import recorded

LINES = ("step", "break 2", "continue", "print top + 40", "print nonsense", "step")


@pytest.fixture
def program(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return saved(tmp_path, "1 2\n+ .n\n")


def lines_of(path):
    return [command.line for command in read_recording(path).commands]


def without_waiting(user):
    """Returns the list that gets each pause, and the key being typed during it."""
    playback, waits = user.debug_screen.playback, []

    async def wait(seconds):
        waits.append((seconds, playback.key))
        await asyncio.sleep(0)

    playback.wait = wait
    return waits


async def test_r_offers_a_free_name_and_records_from_step_0(program, tmp_path):
    saved(tmp_path, "taken", "program.sdbg")
    async with using(program) as user:
        await user.press("s", "R")
        await user.sees("record program-2.sdbg")
        assert "REC" not in user.screen
        await user.press("enter")
        await user.sees("● REC")
    assert lines_of("program-2.sdbg") == ["step", "record program-2.sdbg"]


async def test_a_recording_that_cannot_start_is_reported(program):
    async with using(program, record="nowhere/x.sdbg") as user:
        await user.sees("nowhere/x.sdbg: cannot save it")
        await user.press("s")
        assert user.session.timeline.step == 1
        assert "REC" not in user.screen


async def test_recording_starts_when_the_program_loads_and_follows_edits(program):
    program.write_text(": unclosed")
    async with using(program, record="edits.sdbg") as user:
        await user.press("home", *["delete"] * 10, ["7 .n"], "ctrl+s", "c")
        await user.sees("● REC")
        await user.press("e", "home", ["4"], "ctrl+s", "c")
    async with using("edits.sdbg") as user:
        for keys, text, output in [("}", "47 .n", "47"), ("[[", "│7 .n", "7")]:
            await user.press(*keys)
            await user.sees(text)
            assert user.session.state().output == output


async def test_moving_through_a_recording(program):
    async with using(recorded(program, *LINES)) as user:
        await user.sees("‖ 0/6", "} goes to the last moment")
        await user.press("]", "]", "]")
        await user.sees("‖ 3/6  1\N{MULTIPLICATION SIGN}  : continue", "● breakpoint 1")
        await user.press("]")
        await user.sees(": print top + 40", "42")
        assert user.debug_screen.driver.before.depth == 1  # As before `continue`.
        await user.press("[")
        assert "42" not in user.screen
        await user.press("}")
        await user.sees("■ 6/6", "last moment  : step", "The end.")
        assert user.session.evaluate("top") == 3
        await user.press("{")
        assert user.session.timeline.step == 0
        row = user.debug_screen.query_one("PlayerBar").region
        await user.pilot.click(offset=(row.right - 11, row.y))
        await user.sees("‖ 3/6")


async def test_playing_keeps_the_timing_but_shortens_long_pauses(program):
    async with using(recorded(program, "step", "step", "step", times=(1, 1.5, 600))) as user:
        waits = without_waiting(user)
        await user.press("+", " ")
        await user.sees("■ 3/3  2")
        assert [seconds for seconds, _ in waits] == [0.5, 0.25, 1]


async def test_taking_over_changes_no_file_and_can_be_undone(program):
    path = recorded(program, *LINES)
    files = path.read_bytes(), program.read_bytes()
    async with using(path) as user:
        await user.press("}", "S")
        await user.sees("you took over  Space back to the recording")
        await user.command("record program")
        await user.sees("that is the open recording")
        await user.press("e")
        await user.sees("Esc Space back to the recording")
        await user.press("home", ["99 "], "ctrl+s")
        assert "99 " in user.session.sources[0].text
        await user.press(" ")
        await user.sees("■ 6/6")
        assert "99" not in user.screen
        assert user.session.evaluate("top") == 3
    assert (path.read_bytes(), program.read_bytes()) == files


async def test_a_long_seek_can_be_interrupted(program):
    program.write_text(": spin 0 0br -3 ; spin")
    path = recorded(program, "stepi 5")
    path.write_text(path.read_text().replace('"furthest":5', f'"furthest":{10**14}'))
    async with using(path) as user:
        user.type("}")
        await user.sees("» 1/1", "▶ running")
        await user.press(" ")
        await user.sees("paused on the way")
        assert user.session.timeline.step > 5
        await user.press("{")
        assert user.session.timeline.step == 0


async def test_a_replay_that_strays_says_so(program):
    path = recorded(program, "step")
    path.write_text(path.read_text().replace('"furthest":1', '"furthest":900'))
    async with using(path, size=(140, 45)) as user:
        await user.press("}")
        await user.sees("the replay failed", "900")


async def test_a_game_shows_the_key_that_made_each_move(program):
    async with using(EXAMPLES["game"], record="game.sdbg") as user:
        await user.press("c")
        await user.press("d")
        output = user.session.state().output
    async with using("game.sdbg") as user:
        await user.press("}")
        await user.sees("CRATES", ": continue  typed d")
        assert user.session.state().output == output


async def test_keys_typed_to_a_running_program_are_played_one_by_one(program):
    async with using(EXAMPLES["interrupts"], record="keys.sdbg") as user:
        user.type("c")
        await user.sees("waiting for keys")
        for key, shown in [("x", "X"), ("y", "XY"), ("z", "XYZ")]:
            user.type(key)
            await user.until(lambda shown=shown: user.session.state().output.endswith(shown))
        session = user.session  # Left running.
    async with using("keys.sdbg") as user:
        waits = without_waiting(user)
        await user.press(" ")
        await user.sees("last moment", "XYZ")
        assert [key for _, key in waits if key] == [b"x", b"y", b"z"]
        assert user.session.timeline.step == session.timeline.step
