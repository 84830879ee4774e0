"""Asks where a value came from, and goes on searching as its tree is opened."""

from ...debugger.replies import Work
from ..panes.tabs import ORIGIN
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
            pause, mend = "{pause-or-continue} pauses it", "press {edit} to fix its errors"
            self.driver.refuse(
                with_keys(f"the program must be paused; {pause if session else mend}")
            )
            return
        self.frames.catch_up()
        argument = argument or self.panes.selected_value()
        if not (argument or session.printing) and session.machine.stack_depth(session.thread):
            argument = "top"
        self.driver.submit(f"origin {argument}".strip())
        self.frames.catch_up()

    def update(self) -> None:
        query = self.driver.session and self.driver.session.origin
        if query and query is not self._asked:
            self._asked = query
            self.panes.logs.pane(ORIGIN).begin(query)
            self.panes.activate(ORIGIN, focus=True)
        if (pane := self.panes.focused(ORIGIN)) and not pane.is_wanted:
            self.panes.focus_source()
            pane = None
        if pane and pane.unfinished and (not self._search or self._search.done()):
            search = self._go_on(pane.search(), pane.query_shown)
            self._search = self.driver.scheduler.start(search, self.frames.soon)

    def _go_on(self, bursts: Work[None], query: object) -> Sliced[None]:
        while (pane := self.panes.focused(ORIGIN)) and pane.is_wanted and pane.unfinished:
            if pane.query_shown is not query:
                return
            yield _WAIT_SECONDS if self.driver.busy else next(bursts, None)
