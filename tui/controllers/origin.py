"""Asks where a value came from."""

from ...debugger import CommandError
from ...debugger.commands.origin import OriginQuery
from ...debugger.expressions.evaluation import describe_cell
from ..driver import Note
from ..panes.origin import OriginPane
from ..panes.stack import StackPane
from ..preferences.keys import with_keys
from ..screens.debug import Stage


class OriginActions(Stage):
    def _ask_origin(self, argument: str = "") -> None:
        """Without an argument, of what is selected in the pane that has the focus."""
        session = self.driver.session
        if not session or self.driver.running:
            advice = with_keys(
                "{pause-or-continue} pauses it" if session else "press {edit} to fix its errors"
            )
            self.driver.say(Note("error", f"the program must be paused; {advice}", urgent=True))
            return
        self.catch_up()
        focused = self.focused.parent if self.focused else None
        if not argument and isinstance(focused, StackPane) and focused.selected_index:
            argument = f"stack[{focused.selected_index}]"
        elif not argument and self._cell_pane and (cell := self._cell_pane.selected):
            argument = describe_cell(cell, session.program)
        try:
            query = OriginQuery.of(session, argument)
        except CommandError as error:
            self.driver.say(Note("error", str(error), urgent=True))
            return
        pane = self._logs.query_one(OriginPane)
        pane.ask(query)
        self._put_answer_away()
        self._logs.show()
        self._logs.activate(OriginPane)
        self.set_focus(pane.rows)
        self._paint_soon()
