"""The registers, with what the last move changed and what the next step will use."""

from collections.abc import Sequence

from rich.text import Text

from ...debugger import Session
from ...languages import Cell, Variable
from ...themes import palette
from ..text import line
from .cells import WATCHED, CellPane, operands, readings, watched_cells

_PADDING = 4


class RegistersPane(CellPane):
    key_mode = "registers"

    _registers: Sequence[Variable] = ()
    _operands: frozenset[Cell] = frozenset()

    @property
    def selected(self) -> Cell | None:
        return self._registers[self.rows.cursor].cell if self._registers else None

    def show(self, session: Session) -> None:
        self._registers = session.machine.registers()
        self._operands = frozenset() if self.driver.running else operands(session)
        alone = not any(sibling.display for sibling in self.siblings)
        # Not None, which would have the whole screen laid out again after every step.
        self.styles.max_height = "100%" if alone else len(self._registers) + self.gutter.height
        self.rows.show(len(self._registers))

    def draw(self, session: Session, rows: range) -> Sequence[Text]:
        colours, registers, watched = palette(self), self._registers, watched_cells(session)
        old = self.driver.before.registers if self.driver.before and not self.driver.running else {}
        names = [one.name + WATCHED * (one.cell in watched) for one in registers]
        name_width = max(map(len, names))
        width = max(len(one.value.text) for one in registers)
        drawn: list[Text] = []
        for index in rows:
            name, value, cell, _, dimmed = registers[index]
            changed = old.get(name, value.text) != value.text
            style = colours.changed if changed else colours.muted if dimmed else colours.text
            signed, rest = readings(value, self.rows.width - name_width - width - _PADDING)
            drawn.append(
                line(
                    ("▸" if cell in self._operands else " ", colours.read),
                    (name, colours.primary),
                    (names[index].ljust(name_width)[len(name) :], colours.breakpoint),
                    (f" {'~' if changed else ' '}{value.text:<{width}} ", style),
                    (f"{signed:>6} " if signed else "", style if changed else colours.muted),
                    (rest, colours.jump if signed else colours.muted),
                )
            )
        return drawn
