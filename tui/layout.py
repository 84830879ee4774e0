"""Decides which deck holds which panes, from the screen's size and the machine's registers."""

from typing import NamedTuple

from .panes import BELOW_WHEN_CROWDED, ROAMING, SIDE
from .panes.memory import MemoryPane
from .panes.pane import Pane
from .panes.stack import StackPane

_WIDE, _TALL = 120, 34
# The rows of a screen that go to all but the registers, if a stack and tabs are to fit under them.
_ROWS_BESIDE_REGISTERS = 23

Kinds = tuple[type[Pane], ...]


class Layout(NamedTuple):
    """It is `crowded` if the registers leave no room under them. The panes that belong there
    then become tabs: beside the source on a wide screen, and otherwise beside the console."""

    wide: bool
    tall: bool
    registers: bool
    crowded: bool

    @classmethod
    def of(cls, width: int, height: int, registers: int) -> "Layout":
        crowded = registers > 0 and height < registers + _ROWS_BESIDE_REGISTERS
        return cls(width >= _WIDE, height >= _TALL, registers > 0, crowded)

    @property
    def classes(self) -> dict[str, bool]:
        return {
            "-wide": self.wide,
            "-registers": self.registers,
            "-crowded": self.crowded and not self.wide,
        }

    @property
    def left_out_of_state(self) -> Kinds:
        return (StackPane,) if self.crowded else ()

    @property
    def left_out_of_side(self) -> Kinds:
        if self.crowded:
            return () if self.wide else (*SIDE, *ROAMING)
        if self.wide:
            return (StackPane,)
        return (StackPane, *ROAMING, *self._too_wide_for_side)

    @property
    def left_out_of_logs(self) -> Kinds:
        if self.wide:
            return (*BELOW_WHEN_CROWDED, *ROAMING)
        if self.crowded:
            return ()
        return tuple(kind for kind in BELOW_WHEN_CROWDED if kind not in self._too_wide_for_side)

    @property
    def _too_wide_for_side(self) -> Kinds:
        return (MemoryPane,) if self.registers else ()
