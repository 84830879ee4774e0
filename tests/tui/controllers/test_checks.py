from support.cli import saved
from support.ide import using
from support.programs.lc3 import assembly


async def test_a_warning_is_in_view_before_the_first_step_and_goes_once_mended(tmp_path):
    async with using(saved(tmp_path, "main [ 1\n+ . ]", "a.back")) as user:
        await user.sees("line 2: stack underflow: `+` needs 2 values")
        await user.press("e", "end", [" 2"])
        await user.until(lambda: "underflow" not in user.screen)
        await user.press("backspace")
        await user.sees("underflow")


async def test_an_effect_follows_the_text_as_it_is_typed(tmp_path):
    async with using(saved(tmp_path, ": f dup\n;\n1 f", "a.ivth")) as user:
        await user.sees("( a -- a a )")
        await user.press("e", "end", [" dup"], "escape")
        await user.sees("( a -- a a a )")


async def test_lc3_routines_and_unreachable_code_get_their_notes(tmp_path):
    text = assembly("GETC | JSR F | HALT | NOT R2, R2 | F NOT R1, R0 | RET")
    async with using(saved(tmp_path, text, "a.asm")) as user:
        await user.sees("R2, R2  unreachable", "reads R0; changes R1")


async def test_f8_goes_to_a_warning_that_is_out_of_view(tmp_path):
    text = assembly("JSR F | HALT | F JSR G | " + "GETC | " * 40 + "RET | G RET")
    async with using(saved(tmp_path, text, "a.asm")) as user:
        await user.press("f8")
        assert user.debug_screen.source.view.cursor_place[0] == 45
        await user.sees("F cannot return")


async def test_a_bug_in_the_checks_costs_only_them(tmp_path, monkeypatch):
    monkeypatch.setattr("stackdbg.tui.controllers.checks.analysing", lambda *_: 1 / 0)
    async with using(saved(tmp_path, "1 2", "a.ivth"), buggy=True) as user:
        await user.sees("ZeroDivisionError")
        await user.press("s")
        assert user.session.step == 1
