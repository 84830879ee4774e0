import re

from support.cli import saved
from support.ide import using

WIDE = (140, 45)


def focus(user, kind):
    user.app.set_focus(next(pane for pane in user.app.query(kind) if pane.size).rows)


async def shows(user, *patterns):
    await user.until(lambda: all(re.search(pattern, user.screen) for pattern in patterns))


async def test_a_list_on_the_stack_opens_and_closes_to_any_depth(tmp_path):
    async with using(saved(tmp_path, "7 [ 11 [ 22 [ 33 ] ] ] 8 9", "a.tachyon"), WIDE) as user:
        await user.command("step 5")
        await user.sees("[ 22 …", "[ 11 …", "escape depth 2")
        await user.command("step 5")
        await user.click("⊞ [ 11")
        await user.click("│⊞ [ 22")
        await user.click("││⊞ [ 33")
        await user.press("s")
        await shows(user, "│││  33", r"2 +7")
        await user.click("⊟ [ 11")
        await user.until(lambda: "│││  33" not in user.screen)


async def test_a_long_list_is_fetched_in_parts(tmp_path):
    text = f"[ {' '.join(map(str, range(1000, 1300)))} ] 1"
    async with using(saved(tmp_path, text, "a.tachyon"), WIDE) as user:
        await user.command("step 302")
        await user.click("⊞ [ 1000")
        focus(user, "StackPane")
        await user.press("end")
        await user.sees("│  1199", "… more")
        await user.press("enter")
        await user.press("end")
        await user.sees("│  1299")


async def test_pages_show_shadowing_and_variables_are_edited_watched_and_opened(tmp_path):
    text = "'a-b 1 # 'f [ 55 ] #\nbegin 'a-b 2 #\n'a-b 3 #\nend"
    async with using(saved(tmp_path, text, "a.tachyon"), WIDE) as user:
        await user.command("step 12")
        await user.click("Variables")
        await shows(user, "Page 2", "Page 1", r"a-b +1  shadowed")
        await user.command("step 3")
        await user.click("a-b  3  (was 2)")
        await user.sees("set `a-b` = ")
        await user.press(["TRUE"], "enter")
        await user.sees("a-b  TRUE  (was 3)")
        await user.click("⊞ [ 55")
        await user.sees("│  55")
        focus(user, "VariablesPane")
        for key in ("home", "down", "w"):
            await user.press(key)
        await user.sees("a-b◉")
