"""`!`, `(` and Ctrl+Z, as a user at 80x24 meets them."""

import pytest
from textual import events

from stackdbg.debugger import Session
from support.cli import saved
from support.ide import using

TWICE = ": twice dup + ;\n21 twice\n"


@pytest.fixture
def program(tmp_path):
    return saved(tmp_path, TWICE)


def code(text):
    return "!", [text], "enter"


def bar(user):
    return user.screen.split("\n")[-1]


async def test_code_is_completed_run_marked_and_recalled(program):
    async with using(program) as user:
        await user.press("c", "!", ["4 tw"], "tab", ["dup .n"], "enter")
        await user.sees("+    8", "│ 8 ", "21 twice", "depth 2 (+1)")
        await user.command("print 1")
        await user.press(*code(": thrice dup twice + ;"), "!", ["thr"], "tab")
        assert "! thrice " in bar(user)
        await user.press("up", "up")
        assert "! 4 twice dup .n" in bar(user)


async def test_refused_code_stays_to_be_mended_and_may_have_several_lines(program):
    async with using(program) as user:
        await user.press(*code(": one 1"))
        await user.sees("! : one 1↵", "unfinished")
        await user.press("enter")
        await user.sees("never", "1 | : one 1", "! : one 1 ")
        user.app.post_message(events.Paste(" ;\none\none +\n"))
        await user.press("enter")
        assert user.session.evaluate("$stack") == [2]
        assert user.session.program.sources[-1].text == ": one 1 ;\none\none +"


async def test_a_fault_shows_the_code_and_offers_to_take_it_back(program):
    async with using(program) as user:
        await user.press(*code("1 +"))
        await user.sees("<typed-1> · read-only", "1│1 +", "Ctrl+Z undo")
        await user.press("ctrl+z")
        await user.sees("took back `1 +`", "─ Source")
        await user.press(*code("7 8"), "S")
        await user.sees("<typed-1> · read-only", "1│7 8")
        await user.press("ctrl+z", *code("5 6 +"), "S")  # The same name, in the same frame.
        await user.sees("1│5 6 +")
        await user.press("e", "x", "ctrl+z")
        assert (len(user.session.program.snippets), user.debug_screen.source.modified) == (1, False)


@pytest.mark.parametrize("moves", [["up", *["right"] * 3], ["up", *["right"] * 9], []])
async def test_a_key_calls_the_word_at_the_cursor(program, moves):
    async with using(program) as user:
        await user.press("s")
        await user.press(*moves, "(")
        await user.sees(": call twice()", "its arguments")
        await user.press(["nope"], "enter")
        await user.sees(": call twice(nope)  ")
        await user.press("left", "ctrl+w", "4", "enter")
        await user.sees("twice(4) = 8")


async def test_on_the_lc3_it_is_the_routine_that_is_called_and_not_its_data(tmp_path):
    path = tmp_path / "a.asm"
    lines = ["JSR INC", "HALT", "INC LD R1, ONE", "MORE ADD R0, R0, R1", "RET", "ONE .FILL 1"]
    path.write_text("\n".join([".ORIG x3000", *lines, ".END"]))
    async with using(path) as user:
        for moves in ([], ["down", "down", "end", "left"], ["down", "down"]):
            await user.press("escape", *moves, "(")
            assert ": call INC()" in bar(user)
        await user.press(["R0=4"], "enter")
        await user.sees("INC(R0=4) = x0005")


async def test_typed_words_have_definitions_and_breakpoints(program):
    async with using(program) as user:
        await user.press(*code(": inc 1 + ;"), *code("5 inc"))
        await user.command("goto 2")
        await user.press("d")
        await user.sees("<typed-1> · read-only")
        await user.click("1 : inc 1 + ;")
        await user.command("goto end")
        await user.command("call inc(1)")
        await user.sees("● breakpoint 1", "1 : inc 1 + ;")
        await user.press("c")
        await user.sees("inc(1) = 2")


async def test_endless_code_can_be_paused_and_code_cuts_into_a_long_run(program):
    async with using(program) as user:
        user.type(*code("1 0 0br -3"))
        await user.sees("▶ running")
        await user.press("space")
        await user.sees("<typed-1> · read-only", "interrupted")
        user.type("c")
        await user.sees("▶ running")
        user.debug_screen.driver.queue.job.began -= 1
        await user.press("ctrl+z")
        assert (user.session.step, user.session.program.snippets) == (0, ())


async def test_input_goes_on_with_typed_code_and_does_not_run_it_again(tmp_path):
    path = tmp_path / "a.back"
    path.write_text("main [ 1 ]\n")
    async with using(path) as user:
        await user.press(*code("7 , 1 +"))
        await user.press(["41"], "enter")
        assert (user.session.evaluate("$stack"), len(user.session.program.snippets)) == ([7, 42], 1)


async def test_the_player_follows_typed_code(program, tmp_path):
    session = Session.open(program)
    for line in ("step", "!1 frob", "undo", "!9 drop drop", "undo", "call twice(3)"):
        session.execute(line)
    session.record(tmp_path / "a.sdbg")
    async with using(tmp_path / "a.sdbg") as user:
        await user.press("]", "]")
        await user.sees("1│1 frob", "✗ unknown word")
        await user.press("]", "]")
        await user.sees("1│9 drop drop")
        await user.press("}")
        await user.sees("─ Source", "+    6")
        await user.press("[", "[")
        await user.sees("1│9 drop drop")
