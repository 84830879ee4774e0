from support.ide import using

MAIL = "ask [ 1 7 send recv . ] echo [ 0 recv send ]"
LONG = "ping [ 3000 0 do 1 5 send recv drop loop ] pong [ 3000 0 do 0 recv send loop ]"


def program(folder, text, name="test.back"):
    (folder / name).write_text(text)
    return folder / name


def above_the_timeline(user, count):
    return user.screen.split("\n")[-2 - count : -2]


async def test_each_thread_has_a_lane_and_a_click_travels(tmp_path):
    async with using(program(tmp_path, MAIL), (140, 45)) as user:
        await user.press("c")
        await user.sees("↓ recv")
        ask, echo = above_the_timeline(user, 2)
        assert ask.startswith(" #0 ask") and echo.startswith(" #1 echo")
        assert ask.index("↑") < echo.index("↓") < echo.index("↑") < ask.index("↓")
        await user.pilot.click(offset=(echo.index("↓"), 42))
        await user.settle()
        assert user.session.timeline.step == 4
        assert user.screen.split("\n")[-2].index("●") == echo.index("↓")


async def test_a_single_row_names_the_threads_by_number(tmp_path):
    async with using(program(tmp_path, MAIL)) as user:
        await user.press("c")
        await user.sees("↑")
        (row,) = above_the_timeline(user, 1)
        assert "".join(sign for sign in row if sign in "01↑↓") == "0↑1↓↑↓0"
        assert "0 ask━" in row and "»" not in row
        await user.command("goto 1")
        await user.command("schedule 1")
        await user.until(lambda: "»" in above_the_timeline(user, 1)[0])


async def test_a_long_run_shows_a_labelled_window(tmp_path):
    async with using(program(tmp_path, LONG)) as user:
        await user.press("c")
        await user.sees(f"to {user.session.timeline.furthest:,}")
        await user.command("goto 0")
        await user.sees("from 0 ")


async def test_threads_without_room_share_the_last_lane(tmp_path):
    text = " ".join(f"t{number} [ 1 drop ]" for number in range(9))
    async with using(program(tmp_path, text), (140, 45)) as user:
        await user.press("c")
        await user.until(lambda: "8 t8━" in above_the_timeline(user, 1)[0])
        assert above_the_timeline(user, 1)[0].startswith(" +5 ")


async def test_a_frame_may_come_after_a_closing_screen_has_removed_the_lanes(tmp_path):
    async with using(program(tmp_path, MAIL)) as user:
        await user.debug_screen.query_one("LanesView").remove()
        await user.press("s")
        await user.sees("step 1")
