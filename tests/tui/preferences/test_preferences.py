import shutil
from contextlib import asynccontextmanager
from pathlib import Path

import pytest

from stackdbg.languages.registry import read_program
from stackdbg.tui.app import Ide
from stackdbg.tui.driver import Driver
from stackdbg.tui.preferences.keys import ACTIONS, PLAYER_ACTIONS, rebind
from stackdbg.tui.preferences.recent_programs import recent_programs
from stackdbg.tui.preferences.settings import read_settings, settings_path
from support.ide import User

ROOT = Path(__file__).parents[3]
FIXTURES = ROOT / "tests" / "fixtures" / "stored"


@pytest.fixture
def program(tmp_path):
    path = tmp_path / "a.ivth"
    path.write_text("1 2 +\n.n\n")
    yield path
    rebind({})


@asynccontextmanager
async def launched(path, theme=None, remembers=True):
    app = Ide(Driver(*read_program([str(path)], None), {}), theme)
    app.load_preferences(remembers=remembers)
    async with app.run_test(size=(80, 24)) as pilot:
        user = User(pilot)
        await user.settle()
        yield user


def write_settings(text):
    settings_path().parent.mkdir(exist_ok=True)
    settings_path().write_text(text)


@pytest.mark.parametrize(
    ("text", "keys", "problem"),
    [
        ('[keys]\nstep = "n"\nnext = "s"', {"step": ("n",), "next": ("s",)}, None),
        ('[keys]\nstep = ["Shift+Ctrl+F7", "shift+j"]', {"step": ("ctrl+shift+f7", "J")}, None),
        ('[keys]\nstep = "n"\nnext = []', {"step": ("n",), "next": ()}, None),
        ('[keys]\nstep = "n"\nback = "f7"', {"back": ("f7",)}, "`n` is taken by `next`"),
        ('[keys]\nstep = "f7"\nback = "f7"', {"step": ("f7",)}, "`f7` is taken by `step`"),
        ('[keys]\nstep = "!"', {"step": ("!",), "eval": ()}, None),
        ('[keys]\nundo = ["ctrl+z", "f7"]', {"undo": ("ctrl+z", "f7")}, None),
        ('[keys]\nback = "s"\nstep = "n"', {}, "`s` is taken by `step`"),
        ('[keys]\nstepp = "f7"', {}, "no action `stepp`; did you mean"),
        ('[keys]\nstep = "ctl+y"', {}, "no key `ctl+y`; did you mean `ctrl+y`"),
        ("[keys]\nstep = 7", {}, "give a key in quotes"),
        ('[keys]\nstep = "ctrl+p"', {}, "opens the palette"),
        ('[keys]\nescape = "y"', {}, "needs a key that types nothing"),
        ("[keys]\nstep = f7", {}, "line 2"),
        ("keys = 1", {}, "must be a table"),
        ('theme = "nrod"', {}, "did you mean `nord`"),
        ("theme = []", {}, "there is no theme"),
        ('thme = "nord"', {}, "did you mean `theme`"),
        ('version = 2\n[keys]\nstep = "f7"', {}, "reads version 1, not 2"),
    ],
)
def test_settings_and_their_mistakes(text, keys, problem):
    write_settings(text)
    settings = read_settings(["nord"])
    assert (settings.keys, settings.theme) == (keys, None)
    assert problem in settings.problems[-1] if problem else not settings.problems
    assert settings_path().read_text() == text


def test_the_manual_lists_every_action():
    words = (ROOT / "docs" / "settings.md").read_text(encoding="utf-8").split()
    missing = [one.id for one in (*ACTIONS, *PLAYER_ACTIONS) if one.id not in words]
    assert not missing, "run `make docs`"


async def test_rebound_keys_of_version_1_work_and_are_shown(program, stackdbg_home):
    write_settings((FIXTURES / "settings-1.toml").read_text())
    async with launched(program, remembers=False) as user:
        assert user.app.theme == "nord"
        await user.sees("F7 step", "B break", "q quit")
        await user.press("f7", "f7", "s", "r", ",", "B")
        assert (user.session.timeline.step, len(user.session.breakpoints)) == (1, 1)
        await user.press("?")
        await user.sees("Keys and commands")
    assert not (stackdbg_home / "state").exists()


async def test_what_was_set_up_is_stored_at_once_and_comes_back(program, stackdbg_home):
    state = stackdbg_home / "state"
    state.mkdir()
    shutil.copy(FIXTURES / "look-1.json", state / "look.json")
    async with launched(program) as user:
        assert user.app.theme == "gruvbox"
        await user.sees("press s to take a step")
        await user.press("b", "l")
        tab = user.debug_screen.query_one("#logs").choice
        assert tab != "trace"
        user.app.theme = "nord"
        await user.settle()
        as_at_a_crash = {path: path.read_bytes() for path in state.rglob("*.json")}
    assert {path: path.read_bytes() for path in state.rglob("*.json")} == as_at_a_crash
    assert recent_programs() == [(str(program),)]
    async with launched(program, theme="dracula") as user:
        assert user.app.theme == "dracula"
        assert list(map(str, user.session.breakpoints)) == ["break 1"]
        assert user.debug_screen.query_one("#logs").choice == tab
        await user.press("b")
    async with launched(program) as user:
        assert (user.app.theme, len(user.session.breakpoints)) == ("nord", 0)


def test_a_key_that_was_free_in_version_1_can_still_be_had():
    taken_then = """
    + - . : < = > ? A C F I M N O R S T U [ ] a b c ctrl+@ ctrl+c ctrl+f ctrl+g ctrl+n
    ctrl+o ctrl+pagedown ctrl+pageup ctrl+r ctrl+s ctrl+shift+f5 ctrl+slash ctrl+space
    ctrl+underscore ctrl+y ctrl+z d e enter escape f f1 f10 f11 f12 f2 f5 f8 f9 g i j k l m
    n o p q r s shift+f10 shift+f11 shift+f5 space t tab u v w x z { }
    """.split()
    newer = {key for one in (*ACTIONS, *PLAYER_ACTIONS) for key in one.keys} - set(taken_then)
    assert newer
    for key in newer:
        write_settings(f"[keys]\nbreak = '{key}'")
        settings = read_settings(())
        assert (settings.keys["break"], settings.problems) == ((key,), [])


async def test_a_rebound_letter_is_typed_in_the_editor_and_a_named_key_works_there(program):
    write_settings('[keys]\nbreak = "B"\nedit = "E"\nback = "f7"\nundo = "f6"')
    async with launched(program, remembers=False) as user:
        await user.press("s", "E", "home", ["B "])
        assert (user.debug_screen.source.view.text[:3], len(user.session.breakpoints)) == ("B 1", 0)
        await user.press("f6", "f7")
        assert (user.debug_screen.source.modified, user.session.step) == (False, 0)


async def test_breakpoints_in_typed_code_are_not_stored(program):
    async with launched(program) as user:
        for line in ("eval : inc 1 + ;", "break inc", "break typed-1:1", "reload", "break 2"):
            await user.command(line)
        assert len(list(user.session.breakpoints)) == 3
    async with launched(program) as user:
        assert [point.place.where for point in user.session.breakpoints] == ["2"]
