"""Everything that happened to a run from outside, by step."""

from bisect import bisect_right
from typing import NamedTuple

from ..languages import Cell, Machine


class Input(NamedTuple):
    """More input for the program. After the `last`, there is no more to wait for."""

    data: bytes
    last: bool = False

    def apply(self, machine: Machine) -> None:
        machine.host.give(self.data)
        machine.host.input_closed = self.last


class Edit(NamedTuple):
    cell: Cell
    value: int

    def apply(self, machine: Machine) -> None:
        machine.write(self.cell, self.value)


Event = Input | Edit


class Journal:
    """Events in order. One at step N happens on arriving there, so it is part of the state at N."""

    def __init__(self) -> None:
        self.steps: list[int] = []
        self.events: list[Event] = []

    def add(self, step: int, event: Event) -> None:
        """Appends `event`, in place of any that come after `step`."""
        kept = bisect_right(self.steps, step)
        self.steps[kept:] = [step]
        self.events[kept:] = [event]
