import re

import pytest

from stackdbg.debugger import Session
from stackdbg.tui.panes.threads.fork_tree import around
from support.ide import User, ide_for, settled, using

PAIR = """\
ping [ 1 7 send 1 8 send 40 recv + . ]
pong [ 0 recv recv + send ]
"""
STUCK = """\
left [ 5 recv ]
right [ 2 recv# ]
"""
ORDER = "a [ 1 . ]\nb [ 2 . ]\nc [ 3 . ]\n"
BOMB = ">f branch5 @f @f @f @f @f end @f"
CHAIN = ">f branch2 @f prune end @f"


@pytest.fixture
def write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(name, text):
        (tmp_path / name).write_text(text)
        return name

    return write


async def shows(user, *patterns):
    await user.until(lambda: all(re.search(pattern, user.screen) for pattern in patterns))


async def test_choosing_a_thread_shows_it_and_confines_steps(write):
    async with using(write("a.back", PAIR), (140, 45)) as user:
        await user.press(["ssssss"])
        await shows(user, r"▶ 0 ping +1:26", r"▷ 1 pong +2:8 +✉ 2: 7 8", r"\] +▷ pong")
        await user.click("1 pong")
        await user.sees("steps only in pong", "Stack · pong", "Calls of pong", "ping runs next")
        await user.press("s")
        await shows(user, r"▶ pong: recv", r"‖ 0 ping +1:29 +\[40\] +waits", r"0 +\+ +0")
        await user.click("1 pong")
        assert user.session.focus is None


async def test_t_goes_through_the_threads_and_keeps_change_marks(write):
    async with using(write("a.back", PAIR)) as user:
        await user.press("s")
        seen = []
        for _ in range(4):
            await user.press("t")
            seen.append(user.session.focus)
        assert seen == [0, 1, None, 0]
        await shows(user, r"0 +\+ +1")
        await user.press("A")
        assert user.session.focus is None


@pytest.mark.parametrize(
    ("keys", "output"),
    [(["T"], b"231"), (["T", "T"], b"312"), (["t", "t", "t", "T", "A"], b"312")],
)
async def test_one_key_gives_the_turn_away(write, keys, output):
    async with using(write("a.back", ORDER)) as user:
        await user.press(*keys, "c")
        assert user.session.machine.host.output(0) == output


async def test_a_deadlock_names_who_waits_where(write):
    async with using(write("a.back", STUCK)) as user:
        await user.press("c")
        await user.sees(
            "✗ deadlock", "‖ left 1:10 recv", "‖ right 2:11 recv#", "then  T switch turn"
        )
        await user.press("T")
        await user.sees("no thread can run here")


async def test_the_heap_shows_freed_blocks_and_the_bytecode_follows(write):
    text = "m [ 9 alloc ~a 1 alloc ~b 7 @b write @a free 0 ]"
    async with using(write("a.back", text), (140, 45)) as user:
        await user.command("step 11")
        await user.press("M", "home")
        await shows(
            user,
            "── freed block 65536",
            "freed by `m` at 1:41",
            r"── block \d+",
            "Bytecode",
            r"▶ \d+ +26 0 ",
        )


async def test_the_fork_tree_follows_the_thread_in_view(write):
    async with using(write("a.cachi", BOMB)) as user:
        await user.press("s", "s")
        await user.sees("├▶ #1", "5 live · 1 ended")
        await user.command("goto 3000")
        thread = user.session.thread
        await user.sees(f"▶ #{thread}", " live · ")
        await user.press("tab", "left", "enter")
        assert user.session.focus == user.session.machine.thread(thread).parent


@pytest.mark.parametrize("text", [BOMB, CHAIN])
def test_a_tree_of_any_size_is_cut_to_the_threads_around_one(write, text):
    session = Session.open(write("a.cachi", text))
    session.execute("goto 9000")
    ids = [branch.thread.id for branch in around(session.machine, session.thread)]
    assert len(ids) < 100 < session.machine.thread_count()
    assert ids.index(session.machine.thread(session.thread).parent) < ids.index(session.thread)


def test_looks(snap_compare, write):
    assert snap_compare(ide_for(write("a.back", PAIR)), terminal_size=(80, 24), run_before=settled)


def test_looks_after_moving(snap_compare, write):
    async def play(pilot):
        await User(pilot).settle()
        await User(pilot).press(["sssssssss"])

    assert snap_compare(ide_for(write("a.back", PAIR)), terminal_size=(80, 24), run_before=play)
