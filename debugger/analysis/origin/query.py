"""Which value is asked about, and the tree that answers."""

from typing import TYPE_CHECKING

from ....languages.contract.ability_checks import LOWER_CODE, supports
from ...expressions.evaluation import Expression, describe_cell
from ...replies import CommandError, Work
from .tree import Node, Origins

if TYPE_CHECKING:
    from ...session import Session


class OriginQuery:
    """It is about the one of `candidates` that was written last, which is `called` so if it is
    the only one. That is the `root` of the tree, once it is known."""

    def __init__(self, origins: Origins, candidates: list[Node], called: str = "") -> None:
        self.origins, self.called, self._candidates = origins, called, candidates
        self.root = candidates[0] if called else None

    @classmethod
    def of(cls, session: "Session", argument: str) -> "OriginQuery":
        """Raises `CommandError`."""
        machine, origins = session.machine, Origins(session.program, session.timeline)
        printing = session.printing
        if not argument and printing and printing.cell and machine.read(printing.cell):
            return cls(origins, [origins.node(printing.cell)], "the value printed")
        if not (argument or machine.stack_depth(session.thread)):
            cells = machine.data_registers()
            if not cells or supports(session.program, LOWER_CODE):
                raise CommandError("the stack is empty; go back, or name a cell: origin CELL")
            return cls(origins, [origins.node(cell) for cell in cells])
        target = Expression.parse(argument or "top")
        cell = session.evaluator().required_cell(target, "has no origin")
        if machine.read(cell) is None:
            raise CommandError(f"{describe_cell(cell, session.program)} has no value here")
        return cls(origins, [origins.node(cell)], target.text)

    def grow(self, most: int, top: Node | None = None) -> Work[Node]:
        """Explains up to `most` nodes under `top`, or else the root. Returns the root."""
        self.root = self.root or (yield from self.origins.latest(self._candidates))
        yield from self.origins.grow(top or self.root, most)
        return self.root

    def subject(self, root: Node) -> str:
        if self.called or root.kind == "initial":
            return self.called or str(root.cell.key)
        return f"{root.cell.key}, the register last written,"
