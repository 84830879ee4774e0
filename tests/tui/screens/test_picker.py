"""The first screen, and the tour that it offers."""

from contextlib import asynccontextmanager
from pathlib import Path

from stackdbg.languages.registry import installed
from stackdbg.tui.app import Ide
from stackdbg.tui.preferences.recent_programs import remember_program
from support.ide import User

FIX = ("e", "end", "backspace", ["10"], "ctrl+s")


class Newcomer(User):
    async def settle(self):
        await self.until(lambda: not hasattr(self.app, "debug_screen") or self.debug_screen.settled)

    async def does(self, *keys, then):
        await self.press(*keys)
        await self.sees(*then)

    async def returns(self):
        await self.debug_screen.run_action("do('picker')")


@asynccontextmanager
async def arriving(*names):
    languages = [installed()[name] for name in names or installed()]
    async with Ide(languages).run_test(size=(80, 24)) as pilot:
        user = Newcomer(pilot)
        await user.sees("time-travel debugger", "▶ t  Take the one-minute tour")
        yield user


async def test_the_whole_tour_with_what_each_step_speaks_of_in_view():
    async with arriving() as user:
        await user.does("enter", then=["Tour 1/7", "Press s to step.", ": show"])
        await user.does("s", then=["Tour 2/7", "─ Stack", "press S."])
        await user.does("s", "s", "S", then=["Tour 3/7", "goes wrong."])
        await user.does("c", then=["Tour 4/7", "then Enter.", "underflow", "│ 3 2 "])
        await user.does("P", "enter", then=["Tour 5/7", "its hits.", ".n ( n -- )", "dup show"])
        await user.does("down", "down", "down", "h", then=["Tour 6/7", "1 hit", "-9  → show"])
        await user.does("e", "down", "down", "down", *FIX[1:], then=["Tour 7/7", "─ Console"])
        await user.does("c", then=["You fixed it", "│ 3 2 1 Go!", "? lists all the keys"])
        await user.does("enter", then=["Take the one-minute tour"])
        await user.does("t", then=["Tour 1/7"])
        assert "0br -9" in user.debug_screen.driver.sources[0].text


async def test_the_tour_follows_a_user_who_strays_and_one_key_leaves_it():
    async with arriving() as user:
        await user.does("t", then=["Tour 1/7"])
        await user.press("z")
        await user.until(lambda: "─ Console" not in user.screen)
        assert "Tour 1/7" in user.screen
        await user.does("z", "S", "v", "escape", "enter", then=["Tour 1/7", "─ Console"])
        await user.does("c", "S", "c", then=["Tour 4/7"])
        await user.does("r", then=["Tour 4/7", "before the output"])
        await user.does("c", then=["Click the 2"])
        await user.click("│ 3 2 ", 4)
        await user.does("K", then=["Tour 5/7", "of something else"])
        await user.command("hits 8")
        await user.does("e", *["down"] * 6, "end", "backspace", "x", "ctrl+s", then=["Tour 7/7"])
        await user.does("c", "c", then=["Not yet"])
        await user.press("ctrl+t")
        await user.until(lambda: "Tour" not in user.screen)
        assert "0 0br -x" in user.screen


async def test_an_example_is_a_copy_that_keeps_edits_until_it_is_restored(stackdbg_home):
    async with arriving("ivth") as user:
        assert "LC-3" not in user.screen
        await user.does("end", then=["buggy.ivth", "Should print 3 2 1 Go!"])
        await user.does("enter", then=["step 0"])
        copy = Path(user.debug_screen.driver.sources[0].path)
        assert copy.is_relative_to(stackdbg_home)
        await user.press("e", ["(* mine *)"])
        await user.returns()
        await user.sees("is not saved")
        await user.does("s", then=["Take the one-minute tour"])
        await user.does("end", then=["(* mine *)", "with your edits", "r restore"])
        await user.press("r")
        await user.until(lambda: "(* mine *)" not in user.screen)
        assert "(* mine *)" in copy.with_stem("buggy-edited-1").read_text()


async def test_an_example_opens_by_a_click_without_a_place_for_its_copy(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("STACKDBG_HOME", str(tmp_path / "file"))
    async with arriving("ivth") as user:
        await user.click("Ivth examples")
        await user.click("Fibonacci numbers")
        await user.sees("fibonacci.ivth", "step 0")
        assert user.debug_screen.driver.sources[0].path is None


async def test_a_recent_program_opens_and_one_that_has_gone_is_reported(tmp_path):
    for name in ("kept", "gone"):
        (tmp_path / f"{name}.ivth").write_text(f"(* [b]{name} *) 1")
        remember_program([str(tmp_path / f"{name}.ivth")])
    async with arriving() as user:
        await user.does("right", then=["▶ gone.ivth", "(* [b]gone *) 1"])
        (tmp_path / "gone.ivth").unlink()
        await user.press("enter")
        await user.until(lambda: any("gone.ivth" in one.message for one in user.app._notifications))
        await user.does("down", "enter", then=["[b]kept", "step 0"])


async def test_a_new_file_from_the_picker(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with arriving() as user:
        await user.does("n", then=["Its ending picks the language"])
        await user.does(["mine.ivth"], "enter", then=["─ Source"])
        assert (tmp_path / "mine.ivth").exists()


async def test_a_scratch_pad_has_run_has_the_words_at_hand_and_keeps_its_edits():
    async with arriving("ivth") as user:
        await user.does("right", then=["▶ Scratch pad", ": twice dup + ;"])
        await user.does("enter", then=["scratch.ivth", "│ 42", "─ Words", "copy alt 0br"])
        await user.does("e", "ctrl+end", ["777"], "ctrl+s", "escape", then=["777"])
        await user.returns()
        await user.does("right", then=["777", "with your edits"])
