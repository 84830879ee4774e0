"""What keys do to registers and memory."""

from ..driver import Note
from ..memory_request import memory_request
from ..panes.cells import CellPane
from ..panes.memory.pane import MemoryPane
from ..screens.debug import Stage


class CellActions(Stage):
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
        pane = self._side.activate(MemoryPane) or self._logs.activate(MemoryPane)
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

    def on_cell_pane_edit(self, message: CellPane.Edit) -> None:
        if self.driver.session:
            self._open_bar(message.pane.edit_command(self.driver.session))
