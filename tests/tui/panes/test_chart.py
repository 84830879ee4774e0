from stackdbg.tui.panes.chart import Bars
from support.ide import using


def program(folder, text, name="test.cachi"):
    (folder / name).write_text(text)
    return folder / name


async def test_bars_are_scaled_and_go_with_time(tmp_path):
    async with using(program(tmp_path, "0 out 50 out 100 out")) as user:
        await user.press("c")
        await user.sees("Chart 3", "100┤        ███", "0┤▁▁▁ ███ ███", "100 thread 0")
        await user.click("▁▁▁ ███", dx=5)
        assert user.session.timeline.step == 3
        await user.sees("Chart 1")


async def test_the_legend_names_threads_or_functions(tmp_path):
    text = ">low 9 out end >high 90 out end branch2 @low @high"
    async with using(program(tmp_path, text)) as user:
        await user.press("c")
        await user.sees("by thread ■1 ■2")
        await user.press("O")
        await user.sees("by function ■high ■low")


async def test_the_cursor_scrolls_and_enter_travels(tmp_path):
    async with using(program(tmp_path, "7 out 120 loop 3 out end")) as user:
        await user.press("c")
        await user.sees("Chart 121", "3┤")
        user.app.screen.query_one(Bars).focus()
        await user.press("home")
        await user.sees("7┤", "7 thread 0")
        await user.press("enter")
        assert user.session.timeline.step == 1


async def test_a_program_without_a_chart_has_no_pane(tmp_path):
    async with using(program(tmp_path, "1 .", "test.ivth")) as user:
        assert "Chart" not in user.screen
        await user.press("O")
        await user.sees("no chart")
