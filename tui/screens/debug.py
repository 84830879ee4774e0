"""Lays the panes out and keeps them up to date."""

from collections.abc import Callable
from time import monotonic
from typing import ClassVar

from textual import events
from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.screen import Screen
from textual.strip import Strip
from textual.timer import Timer

from ...debugger import Session
from ...debugger.analysis.profile import Profile
from ...languages import Status
from ..driver import Driver, Note
from ..panes import BELOW_WHEN_CROWDED, CODE, LOGS, OUTPUT, ROAMING, SIDE, STATE, THREADS
from ..panes.cells import CellPane
from ..panes.console.pane import ConsolePane
from ..panes.layout import Layout, places_beside_console
from ..panes.memory.pane import MemoryPane
from ..panes.messages import MessagesPane
from ..panes.origin import OriginPane
from ..panes.outcomes import OutcomesPane
from ..panes.profile import ProfilePane
from ..panes.registers import RegistersPane
from ..panes.source import SourcePane
from ..panes.threads.pane import ThreadsPane
from ..threads import has_threads
from ..widgets.command_bar import CommandBar
from ..widgets.containment import DrawingFailed, contained
from ..widgets.key_bar import KeyBar, Mode
from ..widgets.lanes import LanesView
from ..widgets.pane import Pane
from ..widgets.tab_group import TabGroup
from ..widgets.timeline_bar import TimelineBar
from ..widgets.title_bar import TitleBar

_FRAME_SECONDS = 0.05
# Between commands, frames may follow as fast as a held key repeats.
_QUICK_FRAME_SECONDS = 0.015


class Stage(Screen[None]):
    AUTO_FOCUS: ClassVar = ""
    ALLOW_IN_MAXIMIZED_VIEW: ClassVar = (
        "TitleBar, LanesView, TimelineBar, PlayerBar, KeyBar, CommandBar"
    )
    ESCAPE_TO_MINIMIZE: ClassVar = False

    def __init__(self, driver: Driver) -> None:
        super().__init__()
        self.driver = driver
        self.source = SourcePane(driver)
        self._output = ConsolePane(driver)
        self._beneath = TabGroup(driver, CODE, id="beneath")
        self._threads = TabGroup(driver, THREADS, id="threads")
        self._state = TabGroup(driver, STATE, id="state")
        self._side = TabGroup(driver, SIDE + CODE + ROAMING, id="side")
        self._logs = TabGroup(
            driver, OUTPUT + BELOW_WHEN_CROWDED + LOGS + CODE + ROAMING, id="logs"
        )
        self._title = TitleBar(driver)
        self._timeline = TimelineBar()
        self._lanes = LanesView(driver, self._timeline)
        self._keys = KeyBar()
        self._bar = CommandBar(driver, self._run_typed, self._close_bar)
        self._asked_from: CellPane | None = None
        self._due: Timer | None = None
        self._painted_at = 0.0
        self._moves_seen = driver.moves
        self._keys_wanted = False
        self._lowered = False
        self._warnings_shown = 0
        self._panes_fit = False
        self.on_first_frame: Callable[[], None] = lambda: None
        self._profile: Profile | None = None

    def compose(self) -> ComposeResult:
        self._arrange()  # A class set later would restyle every pane.
        yield self._title
        with Horizontal(id="upper"):
            with Vertical(id="code"):
                yield self.source
                yield self._beneath
            with Horizontal(id="inspectors"):
                yield self._threads
                yield self._state
                yield self._side
        with Horizontal(id="lower"):
            yield self._output
            yield self._logs
        yield self._lanes
        yield self._timeline
        yield from self._bars()

    def _bars(self) -> ComposeResult:
        yield self._keys
        yield self._bar

    def on_mount(self) -> None:
        self.driver.on_change = self._paint_soon
        self.app.theme_changed_signal.subscribe(self, lambda _: self._paint())  # pyright: ignore[reportUnknownMemberType]
        self._state.spread = True
        self.source.show()
        self._focus_source()
        if self.driver.errors:
            self.source.edit()
        self._paint()

    def on_screen_resume(self, event: events.ScreenResume) -> None:
        if not self.stack_updates:
            event.refresh_styles = False  # They have only just been applied.

    def on_unmount(self) -> None:
        self.driver.close()

    def on_resize(self) -> None:
        self._arrange()
        self._paint_soon()

    def _arrange(self) -> None:
        session = self.driver.session
        registers = len(session.machine.registers()) if session else 0
        layout = Layout.of(*self.size, registers, threads=has_threads(session))
        if registers and session and session.program.lower_source():
            layout = layout.over_a_machine(lowered=self._is_lowered(session))
        self._side.first = self._logs.first = layout.first_tab
        for name, wanted in layout.classes.items():
            self.set_class(wanted, name)
        self.set_class(bool(layout.crowded and session and session.displays), "-displays")
        # A tree of forks leaves too few rows for all the panes under it.
        self._side.spread = layout.wide and layout.tall and not (session and session.program.forks)
        self._logs.spread, self._logs.places = layout.wide, places_beside_console(self.size.width)
        self._beneath.left_out = layout.left_out_of_beneath
        self._state.left_out = layout.left_out_of_state
        self._side.left_out, self._logs.left_out = layout.left_out_of_side, layout.left_out_of_logs

    def _is_lowered(self, session: Session) -> bool:
        """After a machine step, or a stop between the steps of the source."""
        if not self.driver.running:
            position = session.machine.position()
            between = position is not None and not (position.in_source or session.ended)
            self._lowered = self.driver.by_machine_step or between
        return self._lowered

    # Painting.

    @property
    def settled(self) -> bool:
        """Whether every command has ended and the screen shows it."""
        return not self.driver.busy and not self._due

    def _paint_soon(self) -> None:
        if self.driver.wants_keys != self._keys_wanted:
            self._hand_over_keys()
        if not self._due:
            frame = _FRAME_SECONDS if self.driver.busy else _QUICK_FRAME_SECONDS
            wait = self._painted_at + frame - monotonic()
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
        if not self.app.is_running:  # pyright: ignore[reportUnknownMemberType]
            return  # It is closing, and the panes may be gone.
        self._due, self._painted_at, driver = None, monotonic(), self.driver
        if driver.moves != self._moves_seen:
            self._moves_seen = driver.moves
            self._put_answer_away()
        self._arrange()
        self._deliver(driver.take_notes())
        self._uncover_warnings()
        with contained(self.source):
            self.source.show()
        for group in (self._beneath, self._threads, self._state, self._side, self._logs):
            group.show()
        if session := driver.session:
            self._present_profile(session.profile)
            with contained(self._output):
                self._output.show(session)
            ending = session.ending and ("exit" if session.ending is Status.EXIT else "fault")
            self._timeline.show(session.step, session.furthest, session.marks, ending)
        origin = self._logs.query_one(OriginPane)
        if origin.rows.has_focus and not origin.display:
            self._focus_source()
        self.set_class(origin.rows.has_focus, "-origin")
        if self.maximized and not self.maximized.display:
            self._restore_panes()
        self._lanes.show()
        self._title.show(self.source.file, self.source.modified)
        self._keys.show(self._mode, maximised=self.maximized is not None)
        if self.outer_size and not self._panes_fit:
            self._panes_fit = True
            self.refresh()
            self.call_after_refresh(self.on_first_frame)

    def _compositor_refresh(self) -> None:
        """Textual would draw several frames before the panes have been told their sizes."""
        if self._panes_fit:
            super()._compositor_refresh()

    def _present_profile(self, profile: Profile | None) -> None:
        if profile is not self._profile:
            self._profile = profile
            self._logs.activate(ProfilePane)
            self.remove_class("-long-answer")

    def _deliver(self, notes: list[Note]) -> None:
        if not notes:
            return
        messages = self._logs.query_one(MessagesPane)
        rows = messages.add(notes)
        if any(note.urgent for note in notes):
            if self.maximized is not self._logs:
                self._restore_panes()
            self._logs.show_temporarily(messages)
            long = rows > self.size.height // 4 - 1 and not self.source.editing
            self.set_class(long, "-long-answer")

    def _uncover_warnings(self) -> None:
        """A new one is shown in the source, which a maximised pane would hide."""
        count = len(self.driver.session.run_warnings) if self.driver.session else 0
        if count > self._warnings_shown and self.maximized is not self.source:
            self._restore_panes()
        self._warnings_shown = count

    def _put_answer_away(self) -> None:
        self._logs.end_temporary()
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
            if isinstance(pane, MemoryPane):
                return "memory"
            return "registers" if isinstance(pane, RegistersPane) else "variables"
        if self.has_class("-origin"):
            return "origin"
        if self.focused and isinstance(self.focused.parent, OutcomesPane):
            return "outcomes"
        if self._threads_pane:
            return "forks" if self.driver.session.program.forks else "threads"
        if self.has_class("-two-levels"):
            return "two-levels"
        if not has_threads(self.driver.session):
            return "paused"
        return "forking" if self.driver.session.program.forks else "threaded"

    @property
    def _threads_pane(self) -> ThreadsPane | None:
        """That pane, if it has the focus."""
        pane = self.focused.parent if self.focused else None
        return pane if isinstance(pane, ThreadsPane) else None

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
        if pane and pane.display:
            self.set_focus(pane.rows)
        else:
            self.set_focus(self.focus_chain[0] if self.maximized else self.source.view)

    def _restore_panes(self) -> None:
        if self.maximized:
            self.maximized = None
            self._paint_soon()

    def _focus_source(self) -> None:
        self.set_focus(self.source.view)

    def on_descendant_focus(self) -> None:
        around = self.focused.ancestors if self.focused else [self._bar]
        if self.maximized not in around and self._bar not in around:
            self._restore_panes()
        if self.source.editing and self.focused and self.source not in self.focused.ancestors:
            self.source.view.editing = False
        self._paint_soon()

    def on_drawing_failed(self, message: DrawingFailed) -> None:
        self.driver.report_bug(message.error)

    def on_pane_repaint(self) -> None:
        self._paint_soon()

    def on_pane_reveal(self, message: Pane.Reveal) -> None:
        self.source.reveal(message.span)
        self._paint_soon()

    def catch_up(self) -> bool:
        """Brings the cursor up to date with the keys so far. Returns whether it was behind."""
        behind = self._due is not None
        if behind:
            self._paint()
        return behind

    def _paint_at_once(self) -> None:
        """After a key, unless its command is still running or keys are coming in a burst."""
        if not self.driver.busy and monotonic() - self._painted_at > _QUICK_FRAME_SECONDS:
            self.catch_up()

    def strips(self) -> list[Strip]:
        """The rows of the screen, as a terminal would be sent them."""
        return self._compositor.render_strips()

    def _run_typed(self, line: str) -> None:
        self.driver.submit(line, "typed")
