"""Decides which deck holds which panes, from the screen's size and what the machine has."""

from typing import NamedTuple

from .panes import BELOW_WHEN_CROWDED, CODE, ROAMING, SIDE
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
    threads: bool

    @classmethod
    def of(cls, width: int, height: int, registers: int, *, threads: bool) -> "Layout":
        crowded = registers > 0 and height < registers + _ROWS_BESIDE_REGISTERS
        return cls(width >= _WIDE, height >= _TALL, registers > 0, crowded, threads)

    @property
    def classes(self) -> dict[str, bool]:
        return {
            "-wide": self.wide,
            "-registers": self.registers,
            "-threads": self.threads,
            "-crowded": self.crowded and not self.wide,
        }

    @property
    def left_out_of_state(self) -> Kinds:
        return (StackPane,) if self.crowded else ()

    @property
    def left_out_of_beneath(self) -> Kinds:
        return () if self.tall else CODE

    @property
    def left_out_of_side(self) -> Kinds:
        return self._without_room_at_side + (() if self.wide and not self.tall else CODE)

    @property
    def left_out_of_logs(self) -> Kinds:
        return self._not_needed_below + (CODE if self.wide or self.tall else ())

    @property
    def _threads_fill_side(self) -> bool:
        return self.threads and not (self.wide or self.tall)

    @property
    def _without_room_at_side(self) -> Kinds:
        if self.crowded or self._threads_fill_side:
            return () if self.wide else (*SIDE, *ROAMING)
        if self.wide:
            return (StackPane,)
        return (StackPane, *ROAMING, *self._too_wide_for_side)

    @property
    def _not_needed_below(self) -> Kinds:
        if self.wide:
            return (*BELOW_WHEN_CROWDED, *ROAMING)
        if self.crowded:
            return ()
        if self._threads_fill_side:
            return (StackPane,)
        return tuple(kind for kind in BELOW_WHEN_CROWDED if kind not in self._too_wide_for_side)

    @property
    def _too_wide_for_side(self) -> Kinds:
        return (MemoryPane,) if self.registers else ()
