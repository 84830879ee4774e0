"""Decides which tab group holds which panes, from the screen's size and what the machine has."""

from typing import Any, NamedTuple

from ..widgets.tab_group import Tab, Tabs
from .tabs import BELOW_WHEN_CROWDED, CODE, MEMORY, REGISTERS, ROAMING, SIDE, STACK, TRACE

_WIDE, _TALL = 120, 34
# The rows of a screen that go to all but the registers, if a stack and tabs are to fit under them.
_ROWS_BESIDE_REGISTERS = 23
# The columns of a screen for each pane beside the console, if all are to have a useful width.
_COLUMNS_FOR_A_LOG = 60


def places_beside_console(width: int) -> int:
    return max(1, width // _COLUMNS_FOR_A_LOG)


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
    def left_out_of_state(self) -> Tabs:
        if self.two_levels and not self.registers:
            return (REGISTERS,)
        return (STACK,) if self.crowded else ()

    @property
    def left_out_of_beneath(self) -> Tabs:
        return () if self._code_is_beneath else CODE

    @property
    def left_out_of_side(self) -> Tabs:
        has_code = self.wide and not self._code_is_beneath
        return self._without_room_at_side + (() if has_code else CODE)

    @property
    def left_out_of_logs(self) -> Tabs:
        return self._not_needed_below + (CODE if self.wide or self._code_is_beneath else ())

    @property
    def _code_is_beneath(self) -> bool:
        return self.tall or self.lowered

    @property
    def _threads_fill_side(self) -> bool:
        return self.threads and not (self.wide or self.tall)

    @property
    def _without_room_at_side(self) -> Tabs:
        if self.crowded or self._threads_fill_side:
            return () if self.wide else (*SIDE, *ROAMING)
        if self.wide:
            return (STACK,)
        return (STACK, *ROAMING, *self._too_wide_for_side)

    @property
    def _not_needed_below(self) -> Tabs:
        if self.wide:
            return (*BELOW_WHEN_CROWDED, *ROAMING)
        if self.crowded:
            return ()
        if self._threads_fill_side:
            return (STACK,)
        return tuple(tab for tab in BELOW_WHEN_CROWDED if tab not in self._too_wide_for_side)

    @property
    def _too_wide_for_side(self) -> Tabs:
        return (MEMORY,) if self.registers or self.two_levels else ()
