"""The stack, top first, with what the last move changed and what the next step will use."""

from collections.abc import Sequence

from rich.text import Text

from ...debugger import Session
from ...languages import Cell
from ...themes import palette
from ..changes import Before
from ..text import line
from .cells import operands
from .pane import ListPane


class StackPane(ListPane):
    TITLE = "Stack"
    EMPTY = "empty"

    _operands: frozenset[Cell] = frozenset()

    def heading(self, session: Session | None) -> str:
        if session and session.machine.thread_count() > 1:
            return f"Stack · {session.machine.thread(session.thread).name}"
        return self.TITLE

    def _before(self, session: Session) -> Before | None:
        before = self.driver.before
        same = before and before.thread == session.thread and not self.driver.running
        return before if same else None

    def show(self, session: Session) -> None:
        self._operands = frozenset() if self.driver.running else operands(session)
        depth, before = session.machine.stack_depth(session.thread), self._before(session)
        growth = f" ({depth - before.depth:+,})" if before and before.depth != depth else ""
        subtitle = f"depth {depth:,}"
        if len(subtitle + growth) <= self.size.width - 3:
            subtitle += growth.replace("-", "−")
        if subtitle != self.border_subtitle:
            self.border_subtitle = subtitle
        self.rows.show(depth)

    def draw(self, session: Session, rows: range) -> Sequence[Text]:
        colours, before = palette(self), self._before(session)
        machine, thread = session.machine, session.thread
        values = machine.stack(thread, rows.start, len(rows))
        top = machine.stack_depth(thread) - 1
        digits = len(str(rows.stop - 1))
        width = min(12, max([4, *(len(value.text) for value in values)]))
        drawn: list[Text] = []
        for index, value in zip(rows, values, strict=False):
            sign = before.change(top - index, value) if before else ""
            style = {"+": colours.added, "~": colours.changed, "": colours.text}[sign]
            cell = machine.stack_cell(thread, index)
            used, place = cell in self._operands, f"{index:>{digits}}"
            if cell.kind == "memory":
                place = session.program.format_address(int(cell.key))
            row = line(
                (f"{place} ", colours.faint),
                ("▸" if used else " ", colours.read),
                (f"{sign:1} {value.text:>{width}}", style),
            )
            noted = row + line((f"  {value.note}", colours.muted))
            drawn.append(noted if noted.cell_len <= self.rows.width else row)
        return drawn
