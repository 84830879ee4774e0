"""The part of a tree of forks that lies around one thread. The whole may be huge, or very deep."""

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from ....languages import Machine, Thread

_LEVELS_ABOVE, _LEVELS = 4, 6
_MOST_ROWS = 60


class Branch(NamedTuple):
    """`guides` are the lines that lead to it. It is `folded` if its children are left out."""

    thread: Thread
    guides: str = ""
    folded: bool = False


def around(machine: Machine, centre: int) -> list[Branch]:
    """The nearest ancestors and the children of `centre`, then as many others as are of use."""
    path = [machine.thread(centre)]
    while len(path) <= _LEVELS_ABOVE and path[-1].parent is not None:
        path.append(machine.thread(path[-1].parent))
    root, on_path = path[-1], {one.id for one in path}
    opened: dict[int, list[Thread]] = {}
    waiting, rows = deque([(root, 0)]), 1
    while waiting:
        thread, level = waiting.popleft()
        if thread.id in on_path or (level < _LEVELS and rows + len(thread.children) <= _MOST_ROWS):
            opened[thread.id] = children = [machine.thread(child) for child in thread.children]
            rows += len(children)
            waiting += ((child, level + 1) for child in children)

    def branches(thread: Thread, guides: str, below: str) -> Iterator[Branch]:
        children = opened.get(thread.id, [])
        yield Branch(thread, guides, bool(thread.children) and not children)
        for child in children:
            fork, onward = "└ " if child is children[-1] else "├│"
            yield from branches(child, below + fork, below + onward)

    return list(branches(root, "", "") if root.parent is None else branches(root, "⋮", " "))
