"""How the program stood before a move, so that panes can mark what it changed."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from ...debugger import Session
from ...languages import Value
from .threads import nearby

_VALUES_KEPT = 128
_OTHERS_VALUES_KEPT = 16


class Before(NamedTuple):
    """`top` is the top of the thread's stack, top first. Deeper changes go unmarked.

    `stacks` has the depth and top for each thread that may come into view.
    """

    thread: int
    depth: int
    top: Sequence[Value]
    registers: dict[str, str]
    displays: dict[str, str]
    at_fault: bool
    stacks: dict[int, tuple[int, Sequence[Value]]]

    @classmethod
    def of(cls, session: Session) -> "Before":
        machine, thread = session.machine, session.thread
        stacks = {
            one: (machine.stack_depth(one), machine.stack(one, 0, _OTHERS_VALUES_KEPT))
            for one in nearby(machine, thread)
            if one != thread
        }
        registers = {one.name: one.value.text for one in machine.registers()}
        depth, top = machine.stack_depth(thread), machine.stack(thread, 0, _VALUES_KEPT)
        displays, at_fault = dict(session.displayed()), bool(session.fault)
        return cls(thread, depth, top, registers, displays, at_fault, stacks)

    def seen_from(self, thread: int) -> "Before":
        """The same moment for another thread, in which displays meant something else."""
        if thread == self.thread:
            return self
        if thread not in self.stacks:
            return self._replace(displays={})
        depth, top = self.stacks[thread]
        return self._replace(thread=thread, depth=depth, top=top, displays={})

    def change(self, slot: int, value: Value) -> Literal["", "+", "~"]:
        """Whether the `value` now in `slot`, counted from the bottom, is new or different."""
        index = self.depth - 1 - slot
        if index < 0:
            return "+"
        return "~" if index < len(self.top) and self.top[index].text != value.text else ""
