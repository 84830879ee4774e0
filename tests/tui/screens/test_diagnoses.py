"""What the user needs to know is on the screen, even the smallest."""

import pytest

from support.cli import saved
from support.ide import using
from support.sessions import example

LOST_R7 = ".ORIG x3000\nJSR A\nHALT\nA JSR B\nRET\nB RET\n.END\n"


@pytest.mark.parametrize(
    ("size", "keys"), [((80, 24), []), ((140, 45), []), ((80, 24), ["tab", "z"])]
)
async def test_a_warning_shows_at_once_while_the_loop_spins(size, keys, tmp_path):
    async with using(saved(tmp_path, LOST_R7, "a.asm"), size) as user:
        await user.press(*keys)
        user.type("c")
        await user.sees("▶ running", "! line 5: RET goes back", "save R7", "! 1 warning")
        await user.press("escape")
        await user.command("goto 0")
        await user.sees("! 5 RET  RET goes back")
        assert "! line 5" not in user.screen
        await user.press("r")
        await user.sees("! 5 RET  A cannot return")  # All that is left is known before a run.
        assert "! 1 warn" not in user.screen


async def test_a_warning_of_loading_shows_though_its_line_does_not(tmp_path):
    async with using(saved(tmp_path, "1 drop\n" * 40 + "nonesuch\n", "a.tachyon")) as user:
        await user.sees("! line 41: `nonesuch` is never bound")
        await user.press("s")
        assert "never bound" not in user.screen


async def test_after_a_save_with_errors_the_old_text_is_not_taken_for_the_new(tmp_path):
    async with using(saved(tmp_path, "1 .n\n")) as user:
        await user.press("e", "end", [" (*"], "ctrl+s", "escape")
        for key in ("c", "space", "r", "ctrl+r"):
            await user.press(key)
            await user.sees(
                "✗ line 1", "This run is still of the old text", "the program has errors"
            )
            assert user.session.timeline.step == 0
        await user.press("s", "s", "s")
        await user.sees("This run is still of the old text", "the old text finished")


async def test_a_watch_names_the_line_that_wrote(tmp_path):
    async with using(saved(tmp_path, "1\n2\n+\n.n")) as user:
        await user.command("watch top if top == 3")
        await user.press("c")
        await user.sees("◉ written by + on line 3")


async def test_the_keys_that_a_deadlock_offers_lead_out_of_it():
    async with using(example("deadlock.back")) as user:
        await user.press("c")
        await user.sees("B go back, then  T switch turn  X explore")
        await user.press("B", "T", "c")
        await user.sees("■ finished", "│ 42 ")


async def test_explore_lists_the_outcomes_and_enter_opens_each():
    async with using(example("race.back")) as user:
        await user.press("X")
        await user.sees('1 exit 0  "2\\n"', '2 exit 0  "1\\n"', "no other outcome")
        for keys, output in [(["down", "enter"], "1\n"), (["up", "enter"], "2\n")]:
            await user.press(*keys)
            await user.sees(f"│ {output.strip()} ")
            assert (user.session.state().reason, user.session.state().output) == ("exit", output)


@pytest.mark.parametrize(
    ("commands", "keys", "runs_next"),
    [([], "tT", 1), ([], "tttT", 2), (["break write thread 1", "continue"], "tT", 2)],
)
async def test_t_then_capital_t_switches_threads(commands, keys, runs_next):
    async with using(example("race.back")) as user:
        for command in commands:
            await user.command(command)
        await user.press([keys])
        assert user.session.machine.position().thread == runs_next


async def test_n_passes_over_a_list_both_ways(tmp_path):
    async with using(saved(tmp_path, "'f [ 1 [ 2 ] + ] #", "a.tachyon")) as user:
        await user.press("n", "n")
        assert user.session.state().column == 18
        await user.press("N")
        assert user.session.state().column == 4


@pytest.mark.parametrize("height", [8, 19])
async def test_a_game_keeps_its_top_row_while_it_waits(height, tmp_path):
    picture = "\\e[2J\\e[H" + "".join(f"row {one}.\\n" for one in range(height))
    text = f'.ORIG x3000\nLEA R0, P\nPUTS\nGETC\nHALT\nP .STRINGZ "{picture}"\n.END'
    async with using(saved(tmp_path, text, "a.asm")) as user:
        await user.press("c")
        await user.sees("waiting for keys", "│ row 0.", f"│ row {height - 1}.")


@pytest.mark.parametrize(("keys", "way_out"), [([], "q"), (["e"], "Ctrl+Q")])
async def test_ctrl_c_with_nothing_to_pause_says_how_to_leave(keys, way_out, tmp_path):
    async with using(saved(tmp_path, "1")) as user:
        await user.press(*keys, "ctrl+c")
        said = [one.message for one in user.app._notifications]
        assert said == [f"Nothing is running. {way_out} quits."]
