"""Turns keys and clicks into the debugger's command lines."""

import os
from itertools import count

from ...debugger import commands
from ..editor import cursor_commands
from ..panes.tabs import PROFILE
from ..preferences.keys import with_keys
from .controller import Controller


class CommandController(Controller):
    _profile: object = None

    def run(self, name: str) -> None:
        """What a command's key does, unless a controller has an action of its name."""
        command, session = commands.named(name), self.driver.session
        if command.key and command.completes == "place" and session:
            self.frames.catch_up()
            self.run_at(name, *self.source.view.cursor_place)
        elif command.needs_argument or name in ("display", "delete"):
            self.bar.open(f"{name} ")
        else:
            if self.source.editing:
                self.source.view.editing = False
                self.driver.interrupt()
                self.panes.put_answer_away()
                self.panes.focus_source()
            if name in ("next", "reverse-next") and session and session.program.storing_addresses:
                name += " list"
            self.driver.submit(name, "key" if command.key else "typed")
            self.frames.after_key()

    def run_at(self, name: str, line: int, column: int | None) -> None:
        session, file = self.driver.session, self.source.file
        known = self.source.view.saved_line(line)
        if not session or known is None:
            advice = with_keys("{save} saves and loads it")
            self.driver.refuse(f"this line is not in the running program; {advice}")
        elif name == "break":
            self.driver.submit(cursor_commands.toggle_breakpoint(session, file, known, column))
        else:
            self.driver.submit(cursor_commands.run_to(session, name, file, known, column or 1))

    def action_hits(self) -> None:
        """Between tokens, it is the line that is meant."""
        self.frames.catch_up()
        line, column = self.source.view.cursor_place
        self.run_at("hits", line, column if self.source.view.token_at(line - 1, column - 1) else 1)

    def can_pause(self) -> bool:
        return self.driver.running  # Otherwise Ctrl+C copies.

    def action_pause(self) -> None:
        self.driver.interrupt()

    def action_pause_or_continue(self) -> None:
        if self.driver.busy:
            self.driver.interrupt()
        else:
            self.driver.submit("continue")

    def action_command_bar(self) -> None:
        self.bar.open()

    def action_help(self) -> None:
        from ..widgets.help import Help

        self.app.push_screen(Help(self.app.debug_screen.action_groups))

    def action_record(self) -> None:
        """Offers a free name in the current folder, after the program's."""
        stem = os.path.splitext(os.path.basename(self.driver.sources[0].name))[0]
        names = (f"{stem}-{number}.sdbg" if number > 1 else f"{stem}.sdbg" for number in count(1))
        self.bar.open(f"record {next(name for name in names if not os.path.lexists(name))}")

    def action_profile(self) -> None:
        if self.driver.session and self.driver.session.profile:
            self.driver.submit("profile off")
        else:
            self.run("profile")

    def typed_profile(self, argument: str) -> bool:
        if not argument:
            self.driver.submit("profile")  # As the key does.
        return not argument

    def update(self) -> None:
        if (session := self.driver.session) and session.profile is not self._profile:
            self._profile = session.profile
            if session.profile:
                self.panes.activate(PROFILE)
