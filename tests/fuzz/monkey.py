"""Uses the IDE at random: keys, commands, clicks, drags, pastes and resizes, on every screen.

A seed fixes the screen and the events. Where they land also depends on how fast the machine is,
so a failure may need several tries to come back.
"""

import asyncio
import os
import random
import shutil
import tempfile
from contextlib import chdir, contextmanager
from pathlib import Path
from unittest.mock import patch

from textual import events
from textual.geometry import Size
from textual.keys import _character_to_key

from stackdbg.debugger import Session, commands
from stackdbg.debugger.recording.reading import read_recording
from stackdbg.debugger.testing.suite.files import suite_beside
from stackdbg.languages.registry import installed, read_program
from stackdbg.tui.app import Ide
from stackdbg.tui.driver import Driver
from stackdbg.tui.driver.notes import Notes
from stackdbg.tui.driver.playback import Playback
from stackdbg.tui.preferences.keys import ACTIONS, PLAYER_ACTIONS
from support.cli import stackdbg
from support.sessions import LANGUAGES, typed_commands

SCREENS = [*LANGUAGES, "broken", "player", "outcome", "two files", "picker", "tour"]
SIZES = [(80, 24), (80, 24), (100, 30), (140, 45), (200, 60), (60, 15), (20, 6), (1, 1)]
# With no slash or tilde, nothing that is typed can name a file outside the scratch folder.
CHARACTERS = "abcdefnrsxyzR0123456789 []():;#@.,+-*\"'é漢"
KEYS = [key for action in (*ACTIONS, *PLAYER_ACTIONS) for key in action.keys if key != "q"]
KEYS += [
    modifier + key
    for key in "up down left right home end pageup pagedown".split()
    for modifier in ("", "", "shift+", "ctrl+")
]
KEYS += "enter tab shift+tab backspace delete escape".split() * 5
KEYS += (
    list("sSnNcCiIo!(hKPyY") * 3 + "ctrl+p ctrl+a ctrl+d ctrl+k ctrl+w ctrl+x ctrl+v ctrl+t".split()
)
ARGUMENTS = "0 1 2 7 14 100000 top depth stack[1] R0 R6 x3000 mem[x3001] start end main all".split()
ARGUMENTS += ["top = 5", "R1 = -1", "PC = x2000", "12 if step % 3 == 0", "14 at {step}", "a\\n"]
PASTES = ["", "1 2 +\n", "a\r\nb\rc", "\t[bold]\x1b[5m\u202e漢\x0c", "x" * 500, "\n" * 40]
PATIENCE_SECONDS = 60


@contextmanager
def scratch_folder():
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        places = dict.fromkeys(["HOME", "USERPROFILE", "STACKDBG_HOME", "XDG_CONFIG_HOME"], folder)
        with patch.dict(os.environ, places, STACKDBG_TRACEBACK="1"):
            yield


class Monkey:
    def __init__(self, screen, seed):
        self.screen, self.random = screen, random.Random(f"{screen} {seed}")
        self.done = []
        self.events = 0
        """Each key counts, also in a typed command. A click or a drag counts once."""

    async def play(self, count):
        """Does about `count` things, and raises whatever the IDE fails with, or contains."""
        bugs, append = [], Notes.append

        def watch(notes, note):
            bugs.extend([note.text] * ("internal error" in note.text))
            append(notes, note)

        with scratch_folder(), patch.object(Notes, "append", watch):
            self.app = app = self._open()
            app.load_preferences(remembers=True)
            async with app.run_test(size=self.random.choice(SIZES[:5]), notifications=True):
                if self.screen == "tour":
                    app.open_tour()
                while len(self.done) < count and app.return_code is None and not bugs:
                    for _ in range(self.random.choice([1, 1, 1, 2, 5])):
                        self._act()
                    await self._wait()
                self._key("q")  # What follows it comes while the app may be closing.
                for _ in range(3):
                    self._act()
                await self._wait()
        assert not bugs, bugs[0]

    async def _wait(self):
        """Until the app has taken the events in. Now and then, for its timers too."""
        taken = asyncio.Event()
        self.app.call_later(taken.set)
        async with asyncio.timeout(PATIENCE_SECONDS):
            while not taken.is_set() and self.app.return_code is None:
                await asyncio.sleep(0.001)
        await asyncio.sleep(self.random.choices([0, 0.02, 0.35], [70, 29, 1])[0])

    def _example(self, language):
        path = self.random.choice(installed()[language].examples()).path
        if os.path.exists(suite := suite_beside(path)):
            shutil.copy(suite, ".")
        return shutil.copy(path, ".")

    def _open(self):
        screen = self.screen
        if screen in ("picker", "tour"):
            return Ide(list(installed().values()))
        language = {"outcome": "back", "two files": "lc3"}.get(screen, screen)
        paths = [
            self._example(language if language in LANGUAGES else self.random.choice(LANGUAGES))
        ]
        if screen == "broken":
            text = Path(paths[0]).read_text()
            Path(paths[0]).write_text(text[: self.random.randrange(len(text))] + ' [ ( " (*')
        elif screen == "two files":
            Path("data.asm").write_text(".ORIG x5000\nDATA .FILL 7\n.END\n")
            paths.append("data.asm")
        elif screen == "player":
            session = Session.open(*paths, options={"max-steps": 20_000})
            for _ in range(12):
                session.execute(self._command())
                if self.random.random() < 0.3:
                    session.execute(self._typed_code(session.language))
            session.record("played.sdbg")
            return Ide(Playback(read_recording("played.sdbg")))
        elif screen == "outcome":
            stackdbg("explore", *paths, "--out", "found", "--max-schedules", "50")
            return Ide(
                Playback(read_recording(self.random.choice(sorted(Path("found").iterdir()))))
            )
        return Ide(Driver(*read_program(paths, None), {}))

    def _command(self):
        command = self.random.choice([one for one in commands.COMMANDS if one.name != "quit"])
        has_argument = command.needs_argument or (command.arguments and self.random.random() < 0.4)
        return f"{command.name} {self.random.choice(ARGUMENTS)}" if has_argument else command.name

    def _typed_code(self, language):
        names = [self.random.choice(ARGUMENTS), *language.words()]
        name = self.random.choice(names)
        own = typed_commands(language.name) or [f"!{name}"]
        return self.random.choice([*own, f"!{name}", f"call {name}(2, 3)", "undo"])

    def _act(self):
        acts = {
            lambda: self._key(self.random.choice(KEYS)): 50,
            lambda: self._key(self.random.choice(CHARACTERS)): 10,
            lambda: self._type(f":{self._command()}"): 4,
            self._type_code: 4,
            self._click: 18,
            self._drag: 6,
            self._scroll: 5,
            lambda: self._post(events.Paste(self.random.choice(PASTES))): 3,
            self._resize: 2,
        }
        self.done.append(self.random.choices(list(acts), list(acts.values()))[0]())
        self.events += 1

    def _post(self, event):
        self.app.post_message(event)
        return event

    def _key(self, key):
        character = {"space": " ", "enter": "\r", "tab": "\t"}.get(
            key, key if len(key) == 1 else None
        )
        return self._post(events.Key(key if len(key) > 1 else _character_to_key(key), character))

    def _type_code(self):
        if not hasattr(self.app, "debug_screen"):
            return self._key("!")
        line = self._typed_code(self.app.debug_screen.driver.language)
        self._key("escape")  # Or it would mostly go to the editor.
        # As text for a path, a slash could lead out of the scratch folder.
        line = line.replace("/", "+").replace("~", "@").replace("\n", " ")
        return self._type(line if line.startswith("!") else f":{line}")

    def _type(self, line):
        for key in [*line, "enter"]:
            self._key(key)
        self.events += len(line)
        return line

    def _cell(self):
        """Borders hold tabs and corners, so they get more than their share."""
        x, y = (self.random.randrange(max(1, length)) for length in self.app.size)
        regions = [one.region for one in self.app.screen.query("*") if one.region]
        if regions and self.random.random() < 0.4:
            left, top, width, height = self.random.choice(regions)
            x = left + self.random.choice([0, 1, width - 1, self.random.randrange(width)])
            y = top + self.random.choice([0, 0, height - 1, self.random.randrange(height)])
        return min(max(x, 0), self.app.size.width - 1), min(max(y, 0), self.app.size.height - 1)

    def _mouse(self, kind, cell, button=1):
        x, y = cell
        return self._post(kind(None, x, y, 0, 0, button, False, False, False, x, y))

    def _click(self):
        cell, button = self._cell(), self.random.choice([1, 1, 1, 1, 2, 3])
        self._mouse(events.MouseMove, cell, 0)
        for _ in range(self.random.choice([1, 1, 1, 2, 3])):
            self._mouse(events.MouseDown, cell, button)
            self._mouse(events.MouseUp, cell, button)
        return "click", cell, button

    def _drag(self):
        cells = [self._cell() for _ in range(3)]
        self._mouse(events.MouseDown, cells[0])
        for cell in cells[1:]:
            self._mouse(events.MouseMove, cell)
        if self.random.random() < 0.9:  # It may be let go outside the window.
            self._mouse(events.MouseUp, cells[-1])
        return "drag", cells

    def _scroll(self):
        kind = self.random.choice([events.MouseScrollUp, events.MouseScrollDown])
        return self._mouse(kind, self._cell(), 0)

    def _resize(self):
        size = Size(*self.random.choice(SIZES))
        self.app._driver._size = size
        return self._post(events.Resize(size, size))
