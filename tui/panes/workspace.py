"""All the panes: where each one is, and which has the focus or the whole screen."""

from typing import cast

from textual.app import ComposeResult
from textual.screen import Screen
from textual.widget import Widget

from ...debugger import Session
from ...debugger.expressions.evaluation import describe_cell
from ...languages.contract.ability_checks import FORKING, LOWER_CODE, supports
from ..driver import Driver
from ..driver.threads import has_threads
from ..widgets.containment import contained
from ..widgets.pane import Pane
from ..widgets.tab_group import Box, P, Tab, TabGroup
from .cells import CellPane
from .console.pane import ConsolePane
from .layout import Layout
from .source import SourcePane
from .tabs import BELOW_WHEN_CROWDED, CHART, CODE, LOGS, ROAMING, SIDE, STACK, STATE, THREADS

# The columns of a screen for each pane beside the console, if all are to have a useful width.
_COLUMNS_FOR_A_LOG = 60


class Workspace:
    def __init__(self, screen: Screen[None], driver: Driver) -> None:
        self._screen, self._driver = screen, driver
        self.source = SourcePane(driver)
        self.console = ConsolePane(driver, self.focus_source)
        self.beneath = TabGroup(driver, CODE, id="beneath")
        self._threads = TabGroup(driver, (THREADS,), id="threads")
        self._state = TabGroup(driver, STATE, id="state")
        self._state.spread = True
        self.side = TabGroup(driver, SIDE + CODE + ROAMING, id="side")
        below = (CHART, *BELOW_WHEN_CROWDED, *LOGS, *CODE, *ROAMING)
        self.logs = TabGroup(driver, below, id="logs")
        self.groups = (self.beneath, self._threads, self._state, self.side, self.logs)
        self._lowered = False

    def compose(self) -> ComposeResult:
        self.arrange()  # A class set later would restyle every pane.
        with Box(id="upper"):
            yield Box(self.source, self.beneath, id="code")
            yield Box(self._threads, self._state, self.side, id="inspectors")
        yield Box(self.console, self.logs, id="lower")

    def arrange(self) -> None:
        screen, session = self._screen, self._driver.session
        registers = len(session.machine.registers()) if session else 0
        layout = Layout.of(*screen.size, registers, threads=has_threads(session))
        if registers and session and supports(session.program, LOWER_CODE):
            layout = layout.over_a_machine(lowered=self._is_lowered(session))
        self.side.first = self.logs.first = layout.first_tab
        for name, wanted in layout.classes.items():
            screen.set_class(wanted, name)
        screen.set_class(bool(layout.crowded and session and session.displays), "-displays")
        # A tree of forks leaves too few rows for all the panes under it.
        forks = session and supports(session.program, FORKING)
        self.side.spread = layout.wide and layout.tall and not forks
        self.logs.spread = layout.wide
        self.logs.places = max(1, screen.size.width // _COLUMNS_FOR_A_LOG)
        left_out = layout.left_out
        for group in self.groups:
            group.left_out = left_out.get(str(group.id), ())

    def _is_lowered(self, session: Session) -> bool:
        """After a machine step, or a stop between the steps of the source."""
        if not self._driver.running:
            position = session.machine.position()
            between = position is not None and not (position.in_source or session.ended)
            self._lowered = self._driver.by_machine_step or between
        return self._lowered

    def show(self) -> None:
        self.arrange()
        with contained(self.source):
            self.source.show()
        for group in self.groups:
            group.show()
        if session := self._driver.session:
            with contained(self.console):
                self.console.show(session)

    def activate(self, tab: Tab[P], *, focus: bool = False) -> P | None:
        """Brings the pane into view, if the program has a use for it."""
        self.put_answer_away()
        pane = self.side.activate(tab) or self.logs.activate(tab)
        if pane and focus:
            self._screen.set_focus(pane.content)
        return pane

    def put_answer_away(self) -> None:
        self.logs.show_temporarily(None)
        self._screen.remove_class("-long-answer")

    def focused(self, kind: type[P] | Tab[P]) -> P | None:
        """The pane that has the focus, if it is of this class, or of this tab."""
        pane = self._screen.focused and self._screen.focused.parent
        if isinstance(kind, Tab):
            is_wanted = pane and any(pane is group.built.get(kind) for group in self.groups)
            return cast(P, pane) if is_wanted else None
        return pane if isinstance(pane, kind) else None

    def selected_value(self) -> str:
        """As an expression, the stack value, register or cell that has the cursor, if one does."""
        session, stack, cells = self._driver.session, self.focused(STACK), self.focused(CellPane)
        if session and stack and session.machine.stack_depth(session.thread):
            return f"stack[{stack.selected_index}]" if stack.selected_index else "top"
        cell = cells.selected if cells else None
        return describe_cell(cell, session.program) if session and cell else ""

    def focus_source(self) -> None:
        self._screen.set_focus(self.source.view)

    def uncover(self, widget: Widget | None = None) -> None:
        """Restores the panes, unless it is `widget` that is maximised."""
        if self._screen.maximized not in (None, widget):
            self._screen.maximized = None
            self._screen.post_message(Pane.Repaint())
