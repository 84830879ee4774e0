"""Asks where a value came from, and goes on searching as its tree is opened."""

from ...debugger.expressions.evaluation import describe_cell
from ..panes.cells import CellPane
from ..panes.origin import OriginPane
from ..panes.stack import StackPane
from ..preferences.keys import with_keys
from ..scheduler import Sliced, Task
from .controller import Controller

_WAIT_SECONDS = 0.05


class OriginController(Controller):
    """It searches only while the pane has the focus, so leaving that is how to interrupt."""

    _asked: object = None
    _search: Task[None] | None = None

    def action_origin(self) -> None:
        self.typed_origin("")

    def typed_origin(self, argument: str) -> None:
        """Without an argument, of what is selected in the pane that has the focus."""
        session = self.driver.session
        if not session or self.driver.running:
            advice = (
                "{pause-or-continue} pauses it" if session else "press {edit} to fix its errors"
            )
            self.driver.refuse(f"the program must be paused; {with_keys(advice)}")
            return
        self.frames.catch_up()
        stack, cells = self.panes.focused(StackPane), self.panes.focused(CellPane)
        if not argument and stack and stack.selected_index:
            argument = f"stack[{stack.selected_index}]"
        elif not argument and cells and cells.selected:
            argument = describe_cell(cells.selected, session.program)
        elif not argument and session.machine.stack_depth(session.thread):
            argument = "top"
        self.driver.submit(f"origin {argument}".strip())
        self.frames.catch_up()

    def update(self) -> None:
        pane, query = (
            self.panes.logs.pane(OriginPane),
            self.driver.session and self.driver.session.origin,
        )
        if query and query is not self._asked:
            self._asked = query
            pane.begin(query)
            self.panes.activate(OriginPane, focus=True)
        has_focus = self.panes.focused(OriginPane) is not None
        if has_focus and not pane.applies(self.driver.session):
            self.panes.focus_source()
            has_focus = False
        self.screen.set_class(has_focus, "-origin")
        if has_focus and pane.unfinished and (not self._search or self._search.done()):
            self._search = self.driver.scheduler.start(self._go_on(pane), self.frames.soon)

    def _go_on(self, pane: OriginPane) -> Sliced[None]:
        bursts = pane.search()
        query = pane.query_shown
        while query is pane.query_shown and pane.applies(self.driver.session):
            if not (pane.unfinished and self.panes.focused(OriginPane)):
                return
            if self.driver.busy:
                yield _WAIT_SECONDS
            else:
                yield next(bursts, None)
