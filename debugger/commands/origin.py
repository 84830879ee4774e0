"""The command that asks where a value came from."""

from collections.abc import Callable, Collection
from typing import TYPE_CHECKING, Any, NamedTuple

from ...languages.contract.diagnostics import quoted
from ..analysis.origin.rows import rows_of, wording
from ..analysis.origin.tree import Node, Origins, breadth_first
from ..expressions.evaluation import Expression, describe_cell, plain
from ..replies import CommandError, Reply, Work
from .columns import columns
from .command import Command

if TYPE_CHECKING:
    from ..session import Session

_MOST_NODES = 200


class OriginQuery(NamedTuple):
    """It is about the one of `candidates` that was written last, which is `called` so if it is
    the only one."""

    origins: Origins
    candidates: list[Node]
    called: str = ""

    @classmethod
    def of(cls, session: "Session", argument: str) -> "OriginQuery":
        """Raises `CommandError`."""
        machine, origins = session.machine, Origins(session.program, session.timeline)
        if not (argument or machine.stack_depth(session.thread)):
            # The numbered ones hold data, unlike a program counter or flags.
            cells = [one.cell for one in machine.registers() if one.name[-1].isdigit()]
            if not cells or session.program.lower_source():
                raise CommandError("the stack is empty; go back, or name a cell: origin CELL")
            return cls(origins, [origins.node(cell) for cell in cells if cell])
        target = Expression.parse(argument or "top")
        cell = session.evaluator().cell(target.tree)
        if cell is None:
            raise CommandError(
                f"{quoted(target.text)} has no origin: name a stack slot, variable, register or "
                "memory cell"
            )
        if machine.read(cell) is None:
            raise CommandError(f"{describe_cell(cell, session.program)} has no value here")
        return cls(origins, [origins.node(cell)], target.text)

    def root(self) -> Work[Node]:
        if self.called:
            return self.candidates[0]
        return (yield from self.origins.latest(self.candidates))

    def subject(self, root: Node) -> str:
        if self.called or root.kind == "initial":
            return self.called or str(root.cell.key)
        return f"{root.cell.key}, the register last written,"

    def told(self, session: "Session", root: Node, is_open: Callable[[Node], bool]) -> str:
        worded = ((guides, wording(session, node)) for node, guides in rows_of(root, is_open))
        tree = columns([(f"{guides} {words.value}", *words[1:]) for guides, words in worded])
        return f"{self.subject(root)} is {root.value.text}\n{tree}"


def _origin(session: "Session", argument: str) -> Work[Reply]:
    query = OriginQuery.of(session, argument)
    root = yield from query.root()
    yield from query.origins.grow(root, _MOST_NODES)
    kept = set(breadth_first(root, _MOST_NODES))
    lines = [query.told(session, root, lambda node: kept.issuperset(node.sources))]
    if not all(kept.issuperset(node.sources) for node in kept):
        lines.append("⊞ marks where the tree is cut; `goto` that step and ask about an operand")
    return Reply("\n".join(lines), _as_data(root, kept))


def _as_data(node: Node, kept: Collection[Node]) -> dict[str, Any]:
    sources = [_as_data(source, kept) for source in node.sources if source in kept]
    return {
        "value": plain(node.value),
        "kind": node.kind,
        "step": node.step,
        "thread": node.thread,
        "line": node.span and node.span.line,
        "column": node.span and node.span.column,
        "from": sources,
        **({"cause": node.cause} if node.cause else {}),
        **({"more": True} if node.sources and not sources else {}),
    }


COMMANDS = [
    Command(
        "origin", "[CELL]", "Show where a value came from", _origin, "o", completes="expression"
    )
]
