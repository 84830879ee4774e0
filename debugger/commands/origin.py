"""The command that asks where a value came from."""

from collections.abc import Collection
from typing import TYPE_CHECKING, Any

from ..analysis.origin.query import OriginQuery
from ..analysis.origin.rows import rows_of, wording
from ..analysis.origin.tree import Node, breadth_first
from ..expressions.evaluation import plain
from ..replies import Reply, Work
from .columns import columns

if TYPE_CHECKING:
    from ..session import Session


def origin(session: "Session", argument: str) -> Work[Reply]:
    query = session.origin = OriginQuery.of(session, argument)
    root = yield from query.grow(session.origin_nodes)
    kept = set(breadth_first(root, session.origin_nodes))
    rows = rows_of(root, lambda node: kept.issuperset(node.sources))
    worded = ((guides, wording(session, node)) for node, guides in rows)
    tree = columns([(f"{guides} {words.value}", *words[1:]) for guides, words in worded])
    lines = [f"{query.subject(root)} is {root.value.text}", tree]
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
