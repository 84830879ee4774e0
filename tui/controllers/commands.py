"""The screen: turns keys and clicks into command lines."""

import os
from itertools import count
from typing import TYPE_CHECKING, ClassVar, cast

from ...debugger import commands
from ..driver import Driver, Note
from ..editor.view import SourceView
from ..maximise_actions import MaximiseActions
from ..panes.chart import ChartPane
from ..preferences.keys import ACTION_GROUPS, MUTATION, Action, with_keys
from ..widgets.command_palette import ActionProvider
from ..widgets.dialogs import Help
from ..widgets.tab_group import TabGroup
from ..widgets.timeline_bar import TimelineBar
from . import cursor_commands
from .editing import WritingActions
from .memory import CellActions
from .mutation import MutateActions
from .origin import OriginActions
from .preferences import Remembering
from .threads import ThreadActions

if TYPE_CHECKING:
    from ..app import Ide


def _free_recording_name(program: str) -> str:
    """In the current folder, named after the program."""
    stem = os.path.splitext(os.path.basename(program))[0]
    names = (f"{stem}-{number}.sdbg" if number > 1 else f"{stem}.sdbg" for number in count(1))
    return next(name for name in names if not os.path.lexists(name))


class Workbench(
    WritingActions,
    CellActions,
    MaximiseActions,
    MutateActions,
    OriginActions,
    ThreadActions,
    Remembering,
):
    COMMANDS: ClassVar = {ActionProvider}
    ACTION_GROUPS: ClassVar[dict[str, list[Action]]] = ACTION_GROUPS

    def __init__(self, driver: Driver) -> None:
        super().__init__(driver)
        driver.on_quit = self.leave

    @property
    def action_groups(self) -> dict[str, list[Action]]:
        """Those that the program's language has a use for."""
        mutates = self.driver.language.mutates
        return {
            name: one for name, one in self.ACTION_GROUPS.items() if mutates or name != MUTATION
        }

    # What panes ask for.

    def on_timeline_bar_seek(self, message: TimelineBar.Seek) -> None:
        self.driver.submit(f"goto {message.step}", "timeline")

    def on_source_view_gutter_clicked(self, message: SourceView.GutterClicked) -> None:
        self._at_place("break", message.line, None)

    # Actions.

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "pause":
            return self.driver.running  # Otherwise Ctrl+C copies.
        if action == "mutate":
            return self.driver.language.mutates
        if action == "undo_mutation":  # Otherwise the key is the editor's own.
            return self.driver.language.mutates and not (self.source.editing or self._bar.is_open)
        if action == "edit_cell":
            return self._cell_pane is not None
        if action == "next_pane":
            playing = self._output.typing and self.driver.wants_keys
            return not (self.source.editing or self._bar.is_open or playing)
        return super().check_action(action, parameters)

    def action_command(self, name: str) -> None:
        command = commands.named(name)
        if name == "help":
            self.app.push_screen(Help(self.action_groups))  # pyright: ignore[reportUnknownMemberType]
        elif command.key and command.completes == "place" and self.driver.session:
            self.catch_up()
            self._at_place(name, *self.source.view.cursor_place)
        elif name == "watch" and (pane := self._cell_pane) and self.driver.session:
            self.catch_up()
            pane.toggle_watch(self.driver.session)
        elif name == "profile" and self.driver.session and self.driver.session.profile:
            self.driver.submit("profile off")
        elif name == "origin":
            self._ask_origin()
        elif name == "explore":
            self._explore()
        elif name == "record":
            self._open_bar(f"record {_free_recording_name(self.driver.sources[0].name)}")
        elif command.needs_argument or name in ("display", "delete"):
            self._open_bar(f"{name} ")
        else:
            if self.source.editing:
                self.action_escape()
            session, line = self.driver.session, name
            if name in ("next", "reverse-next") and session and session.program.storing_addresses:
                line += " list"
            self.driver.submit(line, "key" if command.key else "typed")
            self._paint_at_once()

    def _run_typed(self, line: str) -> None:
        if line in ("help", *commands.named("help").aliases):
            self.action_command("help")
        elif action := self._action_named(line):
            self.call_later(self.run_action, action.call)
        elif line == "explore":
            self._explore()
        elif line == "profile":
            self.driver.submit(line)  # As the key does.
        elif line.split()[:1] == ["origin"]:
            self._ask_origin(line.strip().removeprefix("origin").strip())
        elif self._asked_from and line.startswith("set "):
            self.driver.submit(line)  # The pane shows the result, so no answer need cover it.
        elif not self._show_memory(line):
            super()._run_typed(line)

    def _action_named(self, name: str) -> Action | None:
        """One that the palette lists by this name, though it is not a debugger command."""
        actions = (one for group in self.ACTION_GROUPS.values() for one in group if not one.usage)
        taken = {word for one in commands.COMMANDS for word in (one.name, *one.aliases)}
        return next((one for one in actions if one.id == name and name not in taken), None)

    def _at_place(self, name: str, line: int, column: int | None) -> None:
        session, file = self.driver.session, self.source.file
        known = self.source.view.saved_line(line)
        if not session or known is None:
            text = with_keys("this line is not in the running program; {save} saves and loads it")
            self.driver.say(Note("error", text, urgent=True))
        elif name == "break":
            self.driver.submit(cursor_commands.toggle_breakpoint(session, file, known, column))
        else:
            self.driver.submit(cursor_commands.run_to(session, name, file, known, column or 1))

    def action_picker(self) -> None:
        self.once_saved("leave", cast("Ide", self.app).open_picker)

    def action_pause(self) -> None:
        self.driver.interrupt()

    def action_pause_or_continue(self) -> None:
        if self.driver.busy:
            self.driver.interrupt()
        else:
            self.driver.submit("continue")

    def action_command_bar(self) -> None:
        self._open_bar()

    def action_keyboard(self) -> None:
        if self.driver.accepts_keys:
            self.set_focus(self._output.rows)
        else:
            self.driver.say(Note("error", "the program takes no input here", urgent=True))

    def action_next_pane(self) -> None:
        self.focus_next()

    def action_chart_colours(self) -> None:
        if pane := self._logs.activate(ChartPane):
            pane.switch_colours()
        else:
            self.driver.say(Note("error", "this program has no chart to show", urgent=True))

    def action_turn(self, group: str) -> None:
        asked = self.query_one(f"#{group}", TabGroup)
        asked = asked if asked.display else self._logs
        if self.maximized is not asked:
            self._restore_panes()
        asked.turn()
