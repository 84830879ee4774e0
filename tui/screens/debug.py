"""The debugger's screen. It owns the panes and the controllers, and passes events on to them."""

from contextlib import suppress
from typing import TYPE_CHECKING, ClassVar, cast

from textual import events
from textual.app import ComposeResult
from textual.screen import Screen
from textual.strip import Strip

from ...debugger import CommandError, commands
from ...languages import Status
from ...languages.contract.ability_checks import FORKING, supports
from ..controllers.checks import ChecksController
from ..controllers.commands import CommandController
from ..controllers.controller import Controller, Parts, do, methods
from ..controllers.editing import EditController
from ..controllers.focus import FocusController
from ..controllers.line_values import LineValuesController
from ..controllers.memory import MemoryController
from ..controllers.messages import MessageController
from ..controllers.mutation import MutationController
from ..controllers.origin import OriginController
from ..controllers.preferences import PreferencesController
from ..controllers.results import ResultsController
from ..controllers.saving import SaveController
from ..controllers.tests import TestsController
from ..controllers.threads import ThreadController
from ..controllers.typed_code import TypedCodeController
from ..controllers.unsaved_edits import UnsavedEditsController
from ..driver import Driver
from ..editor.view import SourceView
from ..frame_timer import FrameTimer
from ..panes.cells import CellPane
from ..panes.workspace import Workspace
from ..preferences.keys import ACTION_GROUPS, ACTIONS, MUTATION, Action, bindings
from ..widgets.command_bar import CommandBar
from ..widgets.containment import DrawingFailed
from ..widgets.key_bar import KeyBar, Mode
from ..widgets.pane import Pane
from ..widgets.timeline_bar import TimelineBar
from ..widgets.title_bar import TitleBar

if TYPE_CHECKING:
    from ..app import Ide
    from ..widgets.lanes import LanesView


class DebugScreen(Screen[None]):
    AUTO_FOCUS: ClassVar = ""
    ALLOW_IN_MAXIMIZED_VIEW: ClassVar = (
        "TitleBar, LanesView, TimelineBar, PlayerBar, KeyBar, CommandBar, Callout"
    )
    ESCAPE_TO_MINIMIZE: ClassVar = False
    BINDINGS: ClassVar = bindings(ACTIONS)

    def __init__(self, driver: Driver) -> None:
        super().__init__()
        self.driver = driver
        self.panes = Workspace(self, driver)
        self.source = self.panes.source
        self.frames = FrameTimer(self, driver, self._frame)
        self._title, self._timeline, self._keys = TitleBar(driver), TimelineBar(), KeyBar()
        self._lanes: LanesView | None = None
        self._panes_fit = False
        self.parts = parts = Parts(self, driver, self.panes, CommandBar(driver), self.frames)
        saving, checks = SaveController(parts), ChecksController(parts)
        self.unsaved = UnsavedEditsController(parts, saving)
        self.preferences = PreferencesController(parts)
        self._commands, self._focus = CommandController(parts), FocusController(parts)
        self._memory, self._mutation = MemoryController(parts), MutationController(parts)
        self._results, self._values = ResultsController(parts), LineValuesController(parts)
        self._tests = TestsController(parts)
        # An action goes to them in this order, and so does each frame.
        self.controllers: list[Controller] = [
            self.preferences,
            saving,
            self.unsaved,
            self._mutation,
            checks,
            EditController(parts, checks),
            MessageController(parts),
            self._tests,
            self._memory,
            ThreadController(parts),
            OriginController(parts),
            self._results,
            self._values,
            TypedCodeController(parts),
            self._commands,
            self._focus,
        ]

    def compose(self) -> ComposeResult:
        for controller in self.controllers:
            controller.open()
        yield self._title
        yield from self.panes.compose()
        yield from (self._timeline, self._keys, self.parts.bar)

    def on_mount(self) -> None:
        self.driver.on_change = self.driver_changed
        self.app.theme_changed_signal.subscribe(self, lambda _: self.frames.now())  # pyright: ignore[reportUnknownMemberType]
        self.parts.bar.on_line = self._run_typed
        self.source.show()
        self.panes.focus_source()
        if self.driver.errors:
            self.source.edit()
        self.frames.now()

    def on_screen_resume(self, event: events.ScreenResume) -> None:
        if not self.stack_updates:
            event.refresh_styles = False  # They have only just been applied.

    def on_unmount(self) -> None:
        self.driver.close()
        for controller in self.controllers:
            controller.close()

    # Frames.

    @property
    def settled(self) -> bool:
        """Whether every command has ended and the screen shows it."""
        is_working = any(controller.working for controller in self.controllers)
        return not (self.driver.busy or self.frames.due or is_working)

    def driver_changed(self) -> None:
        self._focus.follow_keyboard()
        self.frames.soon()

    def _frame(self) -> None:
        if not (self.is_attached and self.app.is_running):  # pyright: ignore[reportUnknownMemberType]
            return  # It is closing, and the panes may be gone.
        for controller in self.controllers:
            controller.update()
        self.draw()
        if self.outer_size and not self._panes_fit:
            self._panes_fit = True
            self.refresh()
            self.call_after_refresh(self._after_first_frame)

    def draw(self) -> None:
        self.panes.show()
        if session := self.driver.session:
            ending = session.ending and ("exit" if session.ending is Status.EXIT else "fault")
            self._timeline.show(session.step, session.furthest, session.marks, ending)
            self._timeline.ticks = self._results.ticks
        for controller in self.controllers:
            controller.draw()
        if not self._lanes and session and session.machine.thread_count() > 1:
            from ..widgets.lanes import LanesView

            self._lanes = LanesView(self.driver, self._timeline)
            self.mount(self._lanes, before=self._timeline)
        if self._lanes:
            self._lanes.show()
        self._title.show(self.source.file, self.source.modified, self._tests.badge)
        self._keys.mode, self._keys.maximised = self.mode, self.maximized is not None

    def _compositor_refresh(self) -> None:
        """Textual would draw several frames before the panes have been told their sizes."""
        if self._panes_fit:
            super()._compositor_refresh()

    def strips(self) -> list[Strip]:
        """The rows of the screen, as a terminal would be sent them."""
        return self._compositor.render_strips()

    def _after_first_frame(self) -> None:
        for controller in self.controllers:
            controller.after_first_frame()

    @property
    def mode(self) -> Mode:
        """Which keys the bottom row offers."""
        session = self.driver.session
        if self.source.editing:
            return "editing"
        if not session:
            return "unloaded"
        if self.panes.console.typing:
            return "typing"
        if self.driver.running:
            return "running"
        if (pane := self.panes.focused(Pane)) and pane.key_mode:
            return pane.key_mode
        if self.has_class("-two-levels"):
            return "two-levels"
        if not self.has_class("-threads"):
            return "paused"
        return "forking" if supports(session.program, FORKING) else "threaded"

    # Actions and typed commands.

    @property
    def action_groups(self) -> dict[str, list[Action]]:
        """Those that the program's language has a use for."""
        mutates = self._mutation.can_mutate()
        return {name: one for name, one in ACTION_GROUPS.items() if mutates or name != MUTATION}

    @property
    def _takes_keys(self) -> bool:
        """Not while it is being built, or once it has been replaced and is losing its panes."""
        is_built = self.source.is_attached and self.panes.console.is_attached
        return is_built and self in self.app.screen_stack  # pyright: ignore[reportUnknownMemberType]

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action != "do":
            return True
        if not self._takes_keys:
            return False
        checks = methods(self.controllers, "can", str(parameters[0]))
        return not cast("Ide", self.app).key_is_text and all(allows() for allows in checks)

    async def action_do(self, action: str) -> None:
        if not self._takes_keys:
            return
        if await do(self.controllers, action):
            self.frames.soon()
        else:
            self._commands.run(action)

    def _run_typed(self, line: str) -> None:
        name, argument = [*line.split(maxsplit=1), ""][:2]
        actions = (one for group in self.action_groups.values() for one in group if not one.usage)
        is_action = any(one.id == line for one in actions)  # The palette lists it by this name.
        with suppress(CommandError):
            name, is_action = commands.named(name).name, False
        if is_action or (name, argument) == ("help", ""):
            self.call_later(self.run_action, f"do({name!r})")
        elif all(take(argument) is False for take in methods(self.controllers, "typed", name)):
            self.driver.submit(line, "typed")
        self.frames.soon()

    # What widgets ask for.

    def on_resize(self) -> None:
        self.panes.arrange()
        self.frames.soon()

    def on_descendant_focus(self) -> None:
        self._focus.follow_focus()
        self.frames.soon()

    def on_text_area_selection_changed(self) -> None:
        if self.source.editing or self.source.view.cursor_moved:
            self.frames.soon()

    def on_pane_repaint(self) -> None:
        self.frames.soon()

    def on_pane_reveal(self, message: Pane.Reveal) -> None:
        self.source.reveal(message.span)
        self.frames.soon()

    def on_cell_pane_edit(self, message: CellPane.Edit) -> None:
        self._memory.action_edit_cell(message.pane)

    def on_timeline_bar_seek(self, message: TimelineBar.Seek) -> None:
        self.driver.submit(f"goto {message.step}", "timeline")

    def on_source_view_gutter_clicked(self, message: SourceView.GutterClicked) -> None:
        # A key may have turned to another file, or cut the line, since the click.
        if message.view is self.source.view and message.line <= message.view.document.line_count:
            self._commands.run_at("break", message.line, None)

    def on_drawing_failed(self, message: DrawingFailed) -> None:
        self.driver.report_bug(message.error)
