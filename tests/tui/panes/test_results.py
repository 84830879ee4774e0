"""Asking about the whole run in the IDE: the list, the console, and values beside the source."""

import pytest

from support.ide import using
from support.sessions import example

LONG_LOOP = "{}\n-1 +\ndup 0br 3 0 0br -8\n"


async def test_hits_of_the_line_at_the_cursor_can_show_more():
    async with using(example("buggy.asm")) as user:
        await user.command("until 38")
        await user.press("c", "G", "h")
        await user.sees("hits 38", "▶ step 24  R2=3", "step 34  R2=1", "3 hits", "┼")
        await user.press("h", ["R3"], "enter", "h", ["R2 * 2"], "enter")
        await user.sees("hits 38 show R3, R2 * 2", "step 29  R3=3 R2 * 2=4")
        await user.press("end", "enter")
        await user.sees("▶ step 34", "paused · step 34")
        await user.press("escape", "Y", "Y")
        await user.sees("▶ step 24")
        await user.press("s")
        await user.sees("▷ step 24")
        await user.press("y", "y", "y")
        await user.sees("step 34", "there is no later hit")
        await user.press("G")
        assert user.session.step == 29


async def test_history_of_the_selected_register_has_a_plot_and_the_writers():
    async with using(example("buggy.asm")) as user:
        await user.press("c", "tab", "down", "down", "H")
        await user.sees("history R2", "4 → 3   ADD R2, R3, #0", "-1 ▄▄██", "6 changes")
        await user.click("step 20  line 35")
        assert user.session.step == 20
        await user.press("d")
        await user.until(lambda: "history R2" not in user.screen and "┼" not in user.screen)


async def test_the_present_row_is_marked_when_the_list_comes_back_into_view():
    async with using(example("buggy.asm")) as user:
        await user.press("c", "H", ["R2"], "enter")
        await user.command("goto 40")
        await user.command("set R2 3")
        await user.press("c")
        await user.sees("▷ step 44")


async def test_the_call_tree_opens_at_the_present_call():
    async with using(example("factorial.tachyon")) as user:
        await user.press("c")
        await user.command("goto 40")
        await user.press("K")
        await user.sees("⊟ factorial(5) → 120", "▷ step 37", "⊞ factorial(10) → 3628800")
        await user.press("home", "left")
        await user.sees("⊞ factorial(5) → 120")
        assert "factorial(4)" not in user.screen
        await user.press("down", "right")
        await user.press("down", "enter")
        await user.sees("factorial(9) → 362880", "paused · step 78")


async def test_a_list_grows_with_the_run_and_goes_with_it():
    async with using(example("buggy.asm")) as user:
        await user.command("hits 38")
        await user.sees("no hits yet; c runs on")
        await user.press("c")
        await user.sees("3 hits", "step 34")
        await user.press("r")
        await user.until(lambda: "hits 38" not in user.screen.replace(": hits 38", ""))
        await user.press("y")
        await user.sees("there is no list")


async def test_space_stops_a_search_and_keeps_what_it_found(program):
    async with using(program(LONG_LOOP.format(100_000))) as user:
        await user.press("c")
        user.type(":", ['hits 2 if "a" != $output'], "enter")  # Text is compared slowly.
        await user.sees("searching… Space stops", "stack 100000")
        await user.press("space")
        await user.sees("stopped at step", "stack 100000", "■ finished")
        assert 0 < user.session.listing.total < 100_000


async def test_any_row_of_a_long_list_can_be_reached(program):
    async with using(program(LONG_LOOP.format(20_000))) as user:
        await user.press("c")
        await user.command("hits 2 show top")
        await user.press("end")
        await user.sees("20,000 hits", "top=1 ", "top=2 ")
        await user.press("up", "enter")
        assert user.session.evaluate("top") == 2


@pytest.mark.parametrize("by_mouse", [False, True])
async def test_a_printed_character_leads_to_its_token_and_its_origin(by_mouse):
    async with using(example("buggy.asm")) as user:
        await user.press("c")
        if by_mouse:
            await user.click("│ 3 ***", 2)
        else:
            await user.press("P", *["left"] * 6)
            await user.sees("pick a character")
            await user.press("enter")
        await user.sees("▶ 25")
        await user.press("o")
        await user.sees("the value printed", "x0033", "ADD R0, R0, R3")


@pytest.mark.parametrize(
    ("text", "keys", "byte"),
    [
        ("ab\x1b[H\x1b[2Jcd", ["left"], 9),
        ("abc\rX", ["left", "left"], 4),
        ("abc\rX", ["left"], 1),
        ("ab\ncd\x1b[1;2H\x1b[31mY", ["up"], 16),
        ("a\nlonger", ["up"], 0),
    ],
)
async def test_on_a_redrawn_screen_it_is_the_last_to_draw_there(program, text, keys, byte):
    async with using(program(" ".join(f"{ord(one)} .c" for one in text))) as user:
        await user.press("c", "P")
        await user.press(*keys, "enter")
        assert user.session.step == 2 * byte + 1


async def test_there_is_nothing_to_pick_before_any_output():
    async with using(example("buggy.asm")) as user:
        await user.press("P")
        await user.sees("nothing has been printed by this step")


async def test_values_beside_the_source_follow_each_step_and_can_be_hidden():
    async with using(example("buggy.asm")) as user:
        await user.command("until 35")
        await user.sees("34│        LD   R0, STAR ⇒ R0=42", "35         ADD")
        await user.press("s")
        await user.sees("35│        ADD  R2, R3, #0     ; star… ⇒ R2=3")
        await user.press("S")
        await user.sees("35         ADD")
        assert "R2=3" not in user.screen
        await user.press("V")
        await user.sees("V shows values")
        await user.press("V")
        for hide, show in (("V", "V"), ("e", "escape")):
            await user.press(hide)
            await user.until(lambda: "⇒" not in user.screen and "34│" not in user.screen)
            await user.press(show)
            await user.sees("⇒ R0=42")


@pytest.mark.parametrize(
    ("name", "actions", "cause"),
    [
        ("buggy.asm", [["H", ["R2"], "enter"]], "line 35  4 → 3   ADD R2, R3, #0"),
        ("buggy.ivth", [["up"], ["h"]], "1 hit of dup"),
        ("buggy.caique", [], "this claim is false"),
        ("buggy.back", [["K"]], "square(0) → 0"),
        ("buggy.cachi", [["K"]], 'add_next(0, 0) → 0, 1 prints "0"'),
        ("buggy.tachyon", [["H", ["n"], "enter"]], "line 6   2 → 4"),
    ],
)
async def test_one_question_after_the_wrong_output_shows_the_cause(name, actions, cause):
    async with using(example(name)) as user:
        await user.press("c")
        for keys in actions:
            await user.press(*keys)
        await user.sees(cause)
