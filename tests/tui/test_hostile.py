"""Markup and terminal codes in programs, names and commands stay text, at any screen size."""

import os
import re

import pytest
from rich.style import Style
from textual import events

from support.cli import saved, stackdbg
from support.ide import using

CODES = "\x1b]0;owned\x07\x1b[5m\x9b5m\u202e\u2066"
NASTY = f"[/][bold]{CODES}"
# Where brackets are syntax, a name can hold only the codes that have none.
NAME = "w\x1bc\x9b5m\u202e"
FORBIDDEN = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
COLOUR = re.compile(r"\x1b\[(?:[012]|(?:1;)?3\d)m")
PROGRAMS = {
    "ivth": f"(* [ x=1 ] *) : {NASTY} 27 .c 155 .c 8238 .c 1 ; {NASTY} [/]{NAME}",
    "back": f"( {NASTY} ) : {NAME} 7 ~{NAME} 155 emit 8238 emit ; t{NAME} [ {NAME} recv ]",
    "cachi": f">{NASTY} 1 branch2:{NASTY} 1 2 out end @{NASTY} [ x=1 ] {NASTY}",
    "caique": f"# {NASTY}\n{NAME} := [/] [bold] [ x=1 ] [A{NAME}]\n{NAME} == [/]",
    "tachyon": f"// {NASTY}\n'{NAME} [ [/] [ x=1 ] 'a{NAME} dstk b{NAME} ] # {NAME}",
    "asm": f'.orig x3000 ; {NASTY}\nlea r0, s\nputs\nhalt\ns .stringz "[/][ x=1 ]\\e[5m"\n.end',
}
COMMANDS = [
    f"mark {NASTY}",
    f"log 1 {NASTY} [ x=1 ]",
    f"log 2 {NASTY} [ x=1 ]",
    f"break {NASTY}",
    f"display {NASTY}",
    NASTY,
    "continue",
    "breakpoints",
    "frames",
    "variables",
    "threads",
    "trace",
    "profile",
    "back",
    "origin",
]


def hostile_file(folder, ending):
    stem = "[b][ x=1 ]" if os.name == "nt" else f"[b][ x=1 ]{NAME}"
    return saved(folder, PROGRAMS[ending], f"{stem}.{ending}")


def assert_only_text(user):
    assert not FORBIDDEN.findall(user.screen), user.screen
    assert "internal error" not in user.screen


@pytest.mark.parametrize("ending", PROGRAMS)
async def test_every_pane_shows_it_as_text(ending, tmp_path):
    async with using(hostile_file(tmp_path, ending), size=(110, 36)) as user:
        assert "[bold]␛]0;owned␇" in user.screen
        for line in COMMANDS:
            user.debug_screen.driver.submit(line, "typed")
        await user.settle()
        for _ in range(3):
            assert_only_text(user)
            await user.press("v", "l")
        assert_only_text(user)


async def test_a_completed_name_is_shown_as_text_and_still_works(tmp_path):
    async with using(saved(tmp_path, f": {NAME} 1 ; {NAME}")) as user:
        await user.press(":", ["break w"], "tab")
        await user.sees("break w␛c")
        assert_only_text(user)
        await user.press("enter", "c")
        assert user.session.state().reason == "breakpoint"


@pytest.mark.parametrize("ending", PROGRAMS)
def test_the_command_line_prints_it_as_text(ending, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # `explore` saves its outcomes there.
    path, recording = hostile_file(tmp_path, ending), tmp_path / "a.sdbg"
    typed = "\n".join(COMMANDS)
    console = stackdbg("repl", path, "--record", recording, stdin=typed)
    assert console.code == 0
    assert "[/][bold]␛" in console.stdout + console.stderr
    assert not FORBIDDEN.findall(stackdbg("run", path).stderr)
    for outcome in (
        console,
        stackdbg("repl", "--json", path, stdin=typed),
        stackdbg("check", path),
        stackdbg("explore", path),
        stackdbg("mutate", path, "--seed", 1, terminal=True),
        stackdbg("replay", "--verify", recording, terminal=True),
        stackdbg("run", f"{NASTY}.{ending}"),
        stackdbg("run", path, f"--{NASTY}"),
    ):
        assert not FORBIDDEN.findall(COLOUR.sub("", outcome.stdout + outcome.stderr)), outcome


async def test_the_ide_survives_any_size(tmp_path):
    async with using(hostile_file(tmp_path, "asm"), size=(1, 1)) as user:
        for size in [(2, 40), (120, 2), (80, 24)]:
            await user.press("s")
            await user.pilot.resize_terminal(*size)
        await user.sees("lea r0, s")
        assert user.session.state().step > 0
        assert_only_text(user)


async def test_dialogs_take_bursts_of_keys(tmp_path):
    async with using(saved(tmp_path, "1 2 3")) as user:
        user.type("ctrl+p", ["zzzz"], "pagedown", "pageup")
        await user.sees("zzzz")
        await user.press("pagedown")
        palette = user.app.screen
        palette.dismiss()
        palette.dismiss()
        await user.press("?", "escape", "escape", "escape")
        await user.until(lambda: user.app.screen is user.debug_screen)
        user.type(*["down"] * 20)  # These arrive as it closes.
    assert not user.app.return_code


async def test_the_palettes_countdown_may_end_after_its_list_is_gone(tmp_path):
    async with using(saved(tmp_path, "1 2 3")) as user:
        user.type("ctrl+p", ["zzzz"])
        await user.sees("zzzz", "No matches found")
        palette, ended = user.app.screen, []
        await palette.query_one("CommandList").remove()  # As closing does.
        palette._start_no_matches_countdown("zzzz")
        user.app.set_timer(palette._NO_MATCHES_COUNTDOWN + 0.1, lambda: ended.append(True))
        await user.until(lambda: ended or user.app.return_code)
    assert not user.app.return_code


@pytest.mark.parametrize("asked", [False, True])
async def test_a_crash_shows_its_traceback_only_if_asked(asked, tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("STACKDBG_TRACEBACK", str(int(asked)))
    with pytest.raises(ZeroDivisionError):
        async with using(saved(tmp_path, "1")) as user:
            user.app.call_later(lambda: 1 / 0)
            await user.until(lambda: user.app.return_code is not None)
    printed = capsys.readouterr().err
    assert "internal error (ZeroDivisionError" in printed
    assert ("Traceback" in printed) == asked
    assert user.app.return_code == 70


async def test_the_palette_can_be_opened_again_before_it_has_gone(tmp_path):
    async with using(saved(tmp_path, "1")) as user:
        user.app.action_command_palette()
        await user.sees("Search")
        user.app.pop_screen()
        user.app.action_command_palette()
        await user.sees("Search")
    assert user.app.deliver_screenshot() is None


async def test_a_click_in_the_palette_runs_a_row_unless_that_has_gone(tmp_path):
    async with using(saved(tmp_path, "1 2")) as user:
        await user.press("ctrl+p", ["stepi"])
        await user.sees("Run one machine step")
        rows, gone = user.app.screen.query_one("CommandList"), Style(meta={"option": 999})
        for kind in (events.MouseUp, events.Click):
            rows.post_message(kind(rows, 1, 1, 0, 0, 1, False, False, False, style=gone))
        await user.until(lambda: "Go back one token" not in user.screen)
        await user.click("Run one machine step")
        await user.until(lambda: user.session.step == 1)
