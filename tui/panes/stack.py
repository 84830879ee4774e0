"""The stack, top first, with what the last move changed and what the next step will use."""

from collections.abc import Sequence

from rich.text import Text

from ...debugger import Session
from ...languages import Cell, StackFrame, Value
from ...languages.contract.ability_checks import THREADS, supports
from ...languages.phrases import cut
from ...themes import palette
from ..driver import Driver
from ..driver.changes import Before
from ..text import line
from ..widgets.pane import ListPane
from .cells import operands
from .unfolding import Item, Unfolding

_SHORTEST_NAME = 5


class StackPane(ListPane):
    EMPTY = "empty"

    def __init__(self, driver: Driver) -> None:
        super().__init__(driver)
        self._operands: frozenset[Cell] = frozenset()
        self._unfolding = Unfolding[int]()
        """By slot, counted from the bottom."""

    def heading(self, session: Session | None, title: str) -> str:
        if session and supports(session.machine, THREADS):
            return f"Stack · {session.machine.thread(session.thread).name}"
        return title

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
        for top in session.machine.stack(session.thread, 0, 1):
            # Such a value's text leaves its note no room in the row.
            if top.number is None and top.note:
                subtitle = line((top.note, palette(self).muted)).markup
        self.set_footnote(subtitle)

        def find(slot: int) -> tuple[int, Value] | None:
            if (index := depth - 1 - slot) < 0:
                return None
            return index, session.machine.stack(session.thread, index, 1)[0]

        self.rows.show(depth + self._unfolding.lay_out(session.machine, find))

    def draw(self, session: Session, rows: range) -> Sequence[Text]:
        colours, before = palette(self), self._before(session)
        machine, thread = session.machine, session.thread
        entries = [self._unfolding.at(row) for row in rows]
        indexes = [entry for entry in entries if isinstance(entry, int)] or [0]
        values = dict(zip(indexes, machine.stack(thread, indexes[0], len(indexes)), strict=False))
        top = machine.stack_depth(thread) - 1
        digits = len(str(indexes[-1]))
        width = min(12, max([4, *(len(one.text) for one in values.values() if one.handle is None)]))
        frames = machine.stack_frames(thread, indexes[0], len(indexes))
        named: set[StackFrame] = set()
        drawn: list[Text] = []
        for index in entries:
            if isinstance(index, Item):
                drawn.append(index.draw(colours, digits + 4, self.rows.width))
                continue
            if (value := values.get(index)) is None:
                break
            sign = before.change(top - index, value) if before else ""
            style = {"+": colours.added, "~": colours.changed, "": colours.text}[sign]
            cell = machine.stack_cell(thread, index)
            used, place = cell in self._operands, f"{index:>{digits}}"
            if cell.kind == "memory":
                place = session.program.format_address(int(cell.key))
            mark = self._unfolding.mark(top - index, value)
            frame = next((one for one in frames if index in one.indexes), None)
            row = line(
                (_bracket(frame, index) if frame else "", colours.primary),
                (f"{place} ", colours.faint),
                ("▸" if used else " ", colours.read),
                (f"{sign:1} ", style),
                (mark and f"{mark} ", colours.jump),
                (value.text.rjust(0 if mark else width), style),
            )
            row = self._with_note(row, value)
            room = self.rows.width - row.cell_len - 1
            if frame and frame not in named and room >= min(len(frame.name), _SHORTEST_NAME):
                named.add(frame)
                row += line((f" {cut(frame.name, room):>{room}}", colours.primary))
            drawn.append(row)
        return drawn

    def _with_note(self, row: Text, value: Value) -> Text:
        muted = palette(self).muted
        noted = row + line((f"  {value.note}", muted))
        if noted.cell_len <= self.rows.width:
            return noted
        return row + line((value.short_note and f" {value.short_note}", muted))

    @property
    def selected_index(self) -> int:
        """How far below the top the value is that the cursor is on, or inside."""
        entries = map(self._unfolding.at, range(self.rows.cursor, -1, -1))
        return next(entry for entry in entries if isinstance(entry, int))

    def choose(self, index: int) -> None:
        entry, session = self._unfolding.at(index), self.driver.session
        if isinstance(entry, Item):
            entry.toggle()
        elif session:
            slot = session.machine.stack_depth(session.thread) - 1 - entry
            for value in session.machine.stack(session.thread, entry, 1):
                self._unfolding.toggle(slot, value)
        if session:
            self.show(session)


def _bracket(frame: StackFrame, index: int) -> str:
    """One row of a bracket that spans the frame."""
    first, last = index == frame.indexes[0], index == frame.indexes[-1]
    return "[" if first and last else "┌" if first else "└" if last else "│"
