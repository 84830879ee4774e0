"""The Origin pane."""

from support.ide import using


async def test_the_tree_travels_and_stays_until_the_past_changes(tmp_path):
    (path := tmp_path / "sum.ivth").write_text("30 4 + 5")
    async with using(path) as user:
        await user.press("c")
        await user.command("origin stack[1]")
        await user.sees("● 34", "├─○ 30", "○ 4")
        await user.press("down", "down", "enter")
        assert user.session.timeline.step == 1
        await user.sees("● 34")
        await user.command("set top = 1")
        await user.until(lambda: "Origin" not in user.screen)


async def test_a_long_story_opens_on_demand(tmp_path):
    (path := tmp_path / "count.back").write_text("main [ 90 0 do @n 1 + ~n loop @n ]")
    async with using(path) as user:
        await user.press("c", "o")
        await user.sees("● 90", "top at step")
        await user.press("end")
        await user.sees("⊞ 88")
        await user.press("right")
        await user.sees("● 88", "top at step")
        await user.press("left")
        await user.sees("⊞ 88")


async def test_it_asks_about_the_selected_stack_slot(tmp_path):
    (path := tmp_path / "two.ivth").write_text("11 22")
    async with using(path) as user:
        await user.press("c")
        user.debug_screen.query_one("#state StackPane").rows.focus()
        await user.settle()
        await user.press("down", "o")
        await user.sees("○ 11", "stack[1] at step 2")
