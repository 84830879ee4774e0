"""What the panes of registers and of memory share: rows that can be edited and watched."""

from textual.message import Message

from ...debugger import Session
from ...debugger.expressions.evaluation import describe_cell
from ...languages import Cell, Value
from ..widgets.pane import ListPane

WATCHED = "◉"
_MOST_OPERANDS_MARKED = 256


def watched_cells(session: Session) -> frozenset[Cell]:
    return frozenset(point.cell for point in session.breakpoints.active() if point.cell)


def operands(session: Session) -> frozenset[Cell]:
    """The cells that the next step reads."""
    effect = session.machine.effect()
    return frozenset(effect.reads[:_MOST_OPERANDS_MARKED] if effect else ())


def readings(value: Value, room: int) -> tuple[str, str]:
    """A word's signed decimal, if its note begins with that, and the rest of the note."""
    if value.short_note and len(value.note) > room:
        return "", value.short_note
    first, _, rest = value.note.partition(" ")
    return (first, rest.strip()) if first == str(value.signed) else ("", value.note)


class CellPane(ListPane):
    class Edit(Message):
        """Asks for the command bar, ready to set the selected cell."""

        def __init__(self, pane: "CellPane") -> None:
            super().__init__()
            self.pane = pane

    @property
    def selected(self) -> Cell | None:
        raise NotImplementedError

    def choose(self, index: int) -> None:
        self.post_message(self.Edit(self))

    def edit_command(self, session: Session) -> str:
        """All of it but the value."""
        cell = self.selected
        return f"set {describe_cell(cell, session.program)} = " if cell else "set "

    def toggle_watch(self, session: Session) -> None:
        if cell := self.selected:
            numbers = " ".join(str(one.number) for one in session.breakpoints if one.cell == cell)
            name = describe_cell(cell, session.program)
            self.driver.submit(f"delete {numbers}" if numbers else f"watch {name}")
