"""Decides which tab group holds which panes, from the screen's size and what the machine has."""

from typing import Any, NamedTuple

from ..widgets.tab_group import Tab, Tabs
from .tabs import BELOW_WHEN_CROWDED, CODE, MEMORY, REGISTERS, ROAMING, SIDE, STACK, TRACE

_WIDE, _TALL = 120, 34
# The rows of a screen that go to all but the registers, if a stack and tabs are to fit under them.
_ROWS_BESIDE_REGISTERS = 23


class Layout(NamedTuple):
    """It is `crowded` if the registers leave no room under them. The panes that belong there
    then become tabs: beside the source on a wide screen, and otherwise beside the console.

    It has `two_levels` if the registers are those of a machine underneath the language, and is
    `lowered` while the user steps through that machine's code."""

    wide: bool
    tall: bool
    registers: bool
    crowded: bool
    threads: bool
    two_levels: bool = False
    lowered: bool = False

    @classmethod
    def of(cls, width: int, height: int, registers: int, *, threads: bool) -> "Layout":
        crowded = registers > 0 and height < registers + _ROWS_BESIDE_REGISTERS
        return cls(width >= _WIDE, height >= _TALL, registers > 0, crowded, threads)

    def over_a_machine(self, *, lowered: bool) -> "Layout":
        if self.crowded and not (self.wide or lowered):
            # Where only one fits, the language's own stack matters more than the registers.
            return self._replace(two_levels=True, registers=False, crowded=False)
        return self._replace(two_levels=True, lowered=lowered)

    @property
    def first_tab(self) -> Tab[Any] | None:
        """Over a machine, the language's own view comes before raw memory."""
        if not self.two_levels:
            return None
        return STACK if self.crowded else TRACE

    @property
    def classes(self) -> dict[str, bool]:
        return {
            "-wide": self.wide,
            "-registers": self.registers,
            "-two-levels": self.two_levels,
            "-threads": self.threads,
            "-crowded": self.crowded and not self.wide,
        }

    @property
    def left_out(self) -> dict[str, Tabs]:
        """For each group, the tabs that it leaves to another."""
        if self.wide:
            side, logs = () if self.crowded else (STACK,), (*BELOW_WHEN_CROWDED, *ROAMING)
        elif self.crowded:
            side, logs = (*SIDE, *ROAMING), ()
        elif self.threads and not self.tall:  # They fill the side.
            side, logs = (*SIDE, *ROAMING), (STACK,)
        else:
            too_wide = (MEMORY,) if self.registers or self.two_levels else ()
            side = (STACK, *ROAMING, *too_wide)
            logs = tuple(tab for tab in BELOW_WHEN_CROWDED if tab not in too_wide)
        state = (STACK,) if self.crowded else ()
        if self.two_levels and not self.registers:
            state = (REGISTERS,)
        groups: dict[str, Tabs] = {"state": state, "beneath": (), "side": side, "logs": logs}
        with_code = "beneath" if self.tall or self.lowered else "side" if self.wide else "logs"
        return {name: tabs if name == with_code else tabs + CODE for name, tabs in groups.items()}
