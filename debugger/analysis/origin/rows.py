"""An origin tree as rows, for the console and the IDE."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from ....languages.phrases import cut
from ...expressions.evaluation import describe_cell
from .tree import Node

if TYPE_CHECKING:
    from ...session import Session

_DEEPEST_INDENT = 6
_LONGEST_VALUE = 24
_LONGEST_TOKEN = 28


class Row(NamedTuple):
    """`guides` end in a mark: `●` if its sources follow, `⊞` if they are not shown, else `○`."""

    node: Node
    guides: str


class Wording(NamedTuple):
    value: str
    kind: str
    token: str
    place: str
    step: str
    thread: str


def rows_of(root: Node, is_open: Callable[[Node], bool]) -> list[Row]:
    """A node's longest source goes straight on below it, and the others branch off before that.
    So a chain, however long, stays in one column."""
    shown = [root]
    for node in shown:
        shown += node.sources if is_open(node) else ()
    sizes: dict[Node, int] = {}
    for node in reversed(shown):
        sizes[node] = 1 + sum(sizes.get(source, 0) for source in node.sources)
    rows: list[Row] = []
    waiting = [(root, 0, False)]
    while waiting:
        node, level, branches = waiting.pop()
        sources = node.sources if is_open(node) else ()
        mark = "●" if sources else "⊞" if node.sources else "○"
        indent = "│ " * (level - branches)
        if level > _DEEPEST_INDENT:
            indent = f"│{level}".ljust(2 * (_DEEPEST_INDENT - branches), "┄")
        rows.append(Row(node, indent + "├─" * branches + mark))
        if sources:
            trunk = max(reversed(sources), key=sizes.__getitem__)
            waiting.append((trunk, level, False))
            waiting += [(one, level + 1, True) for one in reversed(sources) if one is not trunk]
    return rows


def wording(session: "Session", node: Node) -> Wording:
    program, machine, span = session.program, session.machine, node.span
    value = cut(node.value.text, _LONGEST_VALUE)
    if not node.kind:
        return Wording(value, "…", "", "", "", "")
    token = place = ""
    if span and (source := program.source(span.file)):
        token = " ".join(source.excerpt(span).split())
        place = f"{span.line}:{span.column}" if source is program.sources[0] else str(span)
    elif node.cell.kind != "internal":
        token = describe_cell(node.cell, program)
    token = node.cause or token
    has_thread = node.kind not in ("initial", "edit") and 1 < machine.thread_count() > node.thread
    return Wording(
        value,
        node.kind,
        cut(token, _LONGEST_TOKEN),
        place,
        "" if node.kind == "initial" else f"step {node.step:,}",
        machine.thread(node.thread).name if has_thread else "",
    )
