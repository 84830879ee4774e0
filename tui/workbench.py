"""The screen: lays the panes out, keeps them up to date, and turns keys into command lines."""

from time import monotonic
from typing import ClassVar

from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.screen import Screen
from textual.timer import Timer

from ..debugger import commands
from ..debugger.saving import save
from ..languages.source import SourceError
from . import cursor_commands
from .actions import bindings
from .command_bar import CommandBar
from .command_palette import ActionProvider
from .dialogs import Help, Leaving, UnsavedEdits
from .driver import Driver, Note
from .key_bar import KeyBar, Mode
from .layout import Layout
from .memory_request import memory_request
from .panes import BELOW_WHEN_CROWDED, LOGS, ROAMING, SIDE, STATE
from .panes.cells import CellPane
from .panes.console import ConsolePane
from .panes.deck import Deck
from .panes.memory import MemoryPane
from .panes.messages import MessagesPane
from .panes.pane import Pane
from .panes.source import SourcePane
from .source import SourceView
from .timeline_bar import TimelineBar
from .title_bar import TitleBar

_FRAME_SECONDS = 0.05


class Workbench(Screen[None]):
    BINDINGS: ClassVar = [*bindings()]
    COMMANDS: ClassVar = {ActionProvider}
    AUTO_FOCUS: ClassVar = ""

    def __init__(self, driver: Driver) -> None:
        super().__init__()
        self.driver = driver
        self.source = SourcePane(driver)
        self._output = ConsolePane(driver)
        self._state = Deck(driver, STATE, id="state")
        self._side = Deck(driver, SIDE + ROAMING, id="side")
        self._logs = Deck(driver, BELOW_WHEN_CROWDED + LOGS + ROAMING, id="logs")
        self._title = TitleBar(driver)
        self._timeline = TimelineBar()
        self._keys = KeyBar()
        self._bar = CommandBar(driver, self._run_typed, self._close_bar)
        self._asked_from: CellPane | None = None
        self._due: Timer | None = None
        self._painted_at = 0.0
        self._moves_seen = driver.moves
        self._keys_wanted = False

    def compose(self) -> ComposeResult:
        yield self._title
        with Horizontal(id="upper"):
            yield self.source
            with Horizontal(id="inspectors"):
                yield self._state
                yield self._side
        with Horizontal(id="lower"):
            yield self._output
            yield self._logs
        yield self._timeline
        yield self._keys
        yield self._bar

    def on_mount(self) -> None:
        self.driver.on_change, self.driver.on_quit = self._paint_soon, self.leave
        self.app.theme_changed_signal.subscribe(self, lambda _: self._paint())  # pyright: ignore[reportUnknownMemberType]
        self._state.spread = True
        self.source.show()
        self._focus_source()
        if self.driver.errors:
            self.source.edit()
        self._paint()

    def on_unmount(self) -> None:
        self.driver.close()

    def on_resize(self) -> None:
        self._arrange()
        self._paint_soon()

    def _arrange(self) -> None:
        session = self.driver.session
        layout = Layout.of(*self.size, len(session.machine.registers()) if session else 0)
        for name, wanted in layout.classes.items():
            self.set_class(wanted, name)
        self.set_class(bool(layout.crowded and session and session.displays), "-displays")
        self._side.spread, self._logs.spread = layout.wide and layout.tall, layout.wide
        self._state.left_out = layout.left_out_of_state
        self._side.left_out, self._logs.left_out = layout.left_out_of_side, layout.left_out_of_logs

    # Painting.

    @property
    def settled(self) -> bool:
        """Whether every command has ended and the screen shows it."""
        return not self.driver.busy and not self._due

    def _paint_soon(self) -> None:
        if self.driver.wants_keys != self._keys_wanted:
            self._hand_over_keys()
        if not self._due:
            wait = self._painted_at + _FRAME_SECONDS - monotonic()
            # A move that ends within a frame is painted once, at its end.
            least = _FRAME_SECONDS / 2 if self.driver.running else 0.001
            self._due = self.set_timer(max(least, wait), self._paint)

    def _hand_over_keys(self) -> None:
        self._keys_wanted = self.driver.wants_keys
        if self._keys_wanted and not (self.source.editing or self._bar.is_open):
            self.set_focus(self._output.rows)
        elif self.focused is self._output.rows:
            self._focus_source()

    def _paint(self) -> None:
        if self._due:
            self._due.stop()
        self._due, self._painted_at, driver = None, monotonic(), self.driver
        if driver.moves != self._moves_seen:
            self._moves_seen = driver.moves
            self._put_answer_away()
        self._arrange()
        self._deliver(driver.take_notes())
        self.source.show()
        for deck in (self._state, self._side, self._logs):
            deck.show()
        if session := driver.session:
            self._output.show(session)
            timeline = session.timeline
            ending = "fault" if timeline.fault else "exit" if timeline.ending else None
            self._timeline.show(timeline.step, timeline.furthest, session.marks, ending)
        self._title.show(self.source.file, self.source.modified)
        self._keys.show(self._mode)

    def _deliver(self, notes: list[Note]) -> None:
        if not notes:
            return
        messages = self._logs.query_one(MessagesPane)
        rows = messages.add(notes)
        if any(note.urgent for note in notes):
            self._logs.lend(messages)
            long = rows > self.size.height // 4 - 1 and not self.source.editing
            self.set_class(long, "-long-answer")

    def _put_answer_away(self) -> None:
        self._logs.take_back()
        self.remove_class("-long-answer")

    @property
    def _mode(self) -> Mode:
        if self.source.editing:
            return "editing"
        if not self.driver.session:
            return "unloaded"
        if self._output.typing:
            return "typing"
        if self.driver.running:
            return "running"
        if pane := self._cell_pane:
            return "memory" if isinstance(pane, MemoryPane) else "registers"
        return "paused"

    @property
    def _cell_pane(self) -> CellPane | None:
        """The pane of registers or memory that has the focus."""
        pane = self.focused.parent if self.focused else None
        return pane if isinstance(pane, CellPane) else None

    def _open_bar(self, text: str = "") -> None:
        self._asked_from = self._cell_pane
        self._bar.open(text)

    def _close_bar(self) -> None:
        pane = self._asked_from
        self.set_focus(pane.rows if pane and pane.display else self.source.view)

    def _focus_source(self) -> None:
        self.set_focus(self.source.view)

    # What panes ask for.

    def on_descendant_focus(self) -> None:
        if self.source.editing and self.focused not in (self.source.view, None):
            self.source.view.editing = False
        self._paint_soon()

    def on_pane_repaint(self) -> None:
        self._paint_soon()

    def on_pane_reveal(self, message: Pane.Reveal) -> None:
        self.source.reveal(message.span)
        self._paint_soon()

    def on_cell_pane_edit(self, message: CellPane.Edit) -> None:
        if self.driver.session:
            self._open_bar(message.pane.edit_command(self.driver.session))

    def on_timeline_bar_seek(self, message: TimelineBar.Seek) -> None:
        self.driver.submit(f"goto {message.step}", "timeline")

    def on_source_view_gutter_clicked(self, message: SourceView.GutterClicked) -> None:
        self._at_place("break", message.line, None)

    # Actions.

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "pause":
            return self.driver.running  # Otherwise Ctrl+C copies.
        if action == "edit_cell":
            return self._cell_pane is not None
        if action == "next_pane":
            playing = self._output.typing and self.driver.wants_keys
            return not (self.source.editing or self._bar.is_open or playing)
        return True

    def action_command(self, name: str) -> None:
        command = commands.named(name)
        if name == "help":
            self.app.push_screen(Help())  # pyright: ignore[reportUnknownMemberType]
        elif command.key and command.completes == "place" and self.driver.session:
            self.catch_up()
            self._at_place(name, *self.source.view.cursor_place)
        elif name == "watch" and (pane := self._cell_pane) and self.driver.session:
            self.catch_up()
            pane.toggle_watch(self.driver.session)
        elif command.needs_argument or name in ("display", "delete"):
            self._open_bar(f"{name} ")
        else:
            if self.source.editing:
                self.action_escape()
            self.driver.submit(name, "key" if command.key else "typed")

    def _run_typed(self, line: str) -> None:
        if line in ("help", *commands.named("help").aliases):
            self.action_command("help")
        elif self._asked_from and line.startswith("set "):
            self.driver.submit(line)  # The pane shows the result, so no answer need cover it.
        elif not self._show_memory(line):
            self.driver.submit(line, "typed")

    def _show_memory(self, line: str) -> bool:
        """Takes the pane to where a `memory` command looks. Says whether that answers it."""
        asked = self.driver.session and memory_request(self.driver.session, line)
        if not (asked and (pane := self._memory())):
            return False
        pane.go_to(asked.address)
        return not asked.counted

    def _memory(self) -> MemoryPane | None:
        """Brings the pane into view."""
        self._put_answer_away()
        self._paint_soon()
        pane = self._side.bring_out(MemoryPane) or self._logs.bring_out(MemoryPane)
        if not pane:
            self.driver.say(Note("error", "this program has no memory to show", urgent=True))
        return pane

    def action_focus_memory(self) -> None:
        if pane := self._memory():
            self.set_focus(pane.rows)

    def action_follow(self) -> None:
        if (pane := self._memory()) and self.driver.session:
            pane.follow_next(self.driver.session)

    def action_cell_source(self) -> None:
        if (pane := self._memory()) and self.driver.session:
            pane.reveal_source(self.driver.session)

    def action_edit_cell(self) -> None:
        if pane := self._cell_pane:
            self.on_cell_pane_edit(CellPane.Edit(pane))

    def _at_place(self, name: str, line: int, column: int | None) -> None:
        session, file = self.driver.session, self.source.file
        known = self.source.view.saved_line(line)
        if not session or known is None:
            text = "this line is not in the running program; Ctrl+S saves and loads it"
            self.driver.say(Note("error", text, urgent=True))
        elif name == "break":
            self.driver.submit(cursor_commands.toggle_breakpoint(session, file, known, column))
        else:
            self.driver.submit(cursor_commands.run_to(session, name, file, known, column or 1))

    def catch_up(self) -> None:
        """Brings the cursor up to date with the keys so far."""
        if self._due:
            self._paint()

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

    def action_turn(self, deck: str) -> None:
        self.query_one(f"#{deck}", Deck).turn()

    def action_edit(self) -> None:
        self.driver.interrupt()
        self.catch_up()
        self._put_answer_away()
        self.source.edit()
        self._paint_soon()

    def action_escape(self) -> None:
        if not self._bar.is_open:
            self.driver.interrupt()
            self._put_answer_away()
        self.source.view.editing = False
        self._focus_source()
        self._paint_soon()

    def action_save(self) -> None:
        if self._save() and not self.driver.errors:
            self.source.view.editing = False
        self._paint()

    def _save(self) -> bool:
        sources = self.source.edited_sources()
        try:
            for source, old in zip(sources, self.driver.sources, strict=True):
                if source is not old:
                    save(source)
                    self.driver.say(Note("note", f"{'saved' if old.path else 'loaded'} {old.name}"))
        except SourceError as error:
            self.driver.say(Note("error", f"{error}\nYour edits are still here.", urgent=True))
            return False
        self.driver.load(sources)
        return True

    def leave(self) -> None:
        app = self.app  # pyright: ignore[reportUnknownMemberType, reportUnknownVariableType]

        def answered(choice: Leaving | None) -> None:
            if choice == "discard" or (choice == "save" and self._save()):
                app.exit()  # pyright: ignore[reportUnknownMemberType]

        if not self.source.modified:
            answered("discard")
        elif not isinstance(app.screen, UnsavedEdits):
            app.push_screen(UnsavedEdits(), answered)
