"""What keys do to registers and memory."""

from contextlib import suppress
from typing import TYPE_CHECKING

from ...debugger import CommandError
from ...debugger.commands.showing import address_and_amount
from ..panes.cells import CellPane
from ..panes.tabs import MEMORY
from .controller import Controller

if TYPE_CHECKING:
    from ..panes.memory.pane import MemoryPane


class MemoryController(Controller):
    def _memory(self, *, focus: bool = False) -> "MemoryPane | None":
        if not (pane := self.panes.activate(MEMORY, focus=focus)):
            self.driver.refuse("this program has no memory to show")
        return pane

    def typed_memory(self, argument: str) -> bool:
        """Takes the pane there. The session lists the cells too, if they are counted."""
        with suppress(CommandError):  # The session says what is wrong.
            if session := self.driver.session:
                where, amount = address_and_amount(argument)
                address = session.evaluator().number(where.tree)
                exists = session.program.has_memory(address) and session.machine.memory(address, 1)
                if exists and (pane := self._memory()):
                    pane.go_to(address)
                    return not amount
        return False

    def typed_set(self, argument: str) -> bool:
        """If a pane shows the result, no answer need cover it."""
        from_pane = isinstance(self.bar.opened_from, CellPane)
        if from_pane:
            self.driver.submit(f"set {argument}")
        return from_pane

    def action_address(self) -> None:
        self.bar.open("memory ")

    def action_memory_pane(self) -> None:
        self._memory(focus=True)

    def action_follow(self) -> None:
        if (pane := self._memory()) and self.driver.session:
            pane.follow_next(self.driver.session)

    def action_cell_source(self) -> None:
        if (pane := self._memory()) and self.driver.session:
            pane.reveal_source(self.driver.session)

    def action_watch(self) -> bool:
        if not ((pane := self.panes.focused(CellPane)) and self.driver.session):
            return False
        self.frames.catch_up()
        pane.toggle_watch(self.driver.session)
        return True

    def can_edit_cell(self) -> bool:
        return self.panes.focused(CellPane) is not None

    def action_edit_cell(self, pane: CellPane | None = None) -> None:
        if (pane := pane or self.panes.focused(CellPane)) and self.driver.session:
            self.bar.open(pane.edit_command(self.driver.session))
