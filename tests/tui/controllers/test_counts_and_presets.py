from stackdbg.debugger.expressions.assignment import Assignment
from support.cli import saved
from support.ide import using


async def test_a_count_goes_on_after_input_and_presets_outlast_a_restart(tmp_path):
    path = saved(
        tmp_path, "main [ 0 ~n\n9 0 do\n@n 1 + ~n\n@n 3 / @n 4 / - if , drop then\nloop ]", "a.back"
    )
    async with using(path, presets=[Assignment.parse("$stack=[7]", "")]) as user:
        await user.press("r")
        assert user.session.evaluate("$stack") == [7]
        await user.command("break 4")
        await user.command("continue 5")
        assert user.session.stop.reason == "input"
        await user.press("1", "enter")
        await user.until(lambda: user.session.stop.reason == "breakpoint")
        assert user.session.evaluate("n") == 5
