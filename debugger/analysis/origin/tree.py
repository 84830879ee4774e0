"""Where a value came from: a tree of the tokens that moved and made it, grown on demand."""

from bisect import bisect_right
from collections import deque
from collections.abc import Callable, Sequence
from typing import Literal

from ....languages import Cell, Program, Span, Value
from ...engine.timeline import Timeline
from ...expressions.evaluation import value_in
from ...replies import Work
from .search import Finder, Search, Write

Kind = Literal["literal", "input", "initial", "edit", "moved", "computed"]

_MOST_FRAMES_SEARCHED = 200
_UNKNOWN = Value("?")
_UNTIMED = (None, "initial")


class Node:
    """The `value` that `cell` held at some step. Until its `kind` is set, that is all it knows.

    The token at `span` wrote it, running in `thread` from `step` on, out of its `sources`. If
    it was an interrupt or an exception that did, `cause` names that.
    """

    def __init__(self, value: Value, search: Search) -> None:
        self.value, self.cell, self.search = value, search.cell, search
        self.kind: Kind | None = None
        self.step = 0
        self.thread = search.cell.thread
        self.span: Span | None = None
        self.cause = ""
        self.sources: Sequence[Node] = ()


def breadth_first(root: Node, most: int) -> list[Node]:
    """Up to `most` nodes, among them all the sources of a node or none."""
    nodes = [root]
    for node in nodes:
        if len(nodes) + len(node.sources) > most:
            break
        nodes += node.sources
    return nodes


class Origins:
    """Answers for the present step of a timeline. Its work leaves the timeline where it finds it
    after every slice, and can be dropped at any of them."""

    def __init__(self, program: Program, timeline: Timeline) -> None:
        self._program, self._timeline, self._machine = program, timeline, timeline.machine
        self._finder = Finder(timeline)
        self.step = timeline.step
        self._revision, self._past = timeline.journal.revision, self._events_so_far()

    def _events_so_far(self) -> Sequence[object]:
        journal = self._timeline.journal
        count = bisect_right(journal.steps, self.step)
        return [journal.steps[:count], journal.events[:count]]

    def holds_for(self, timeline: Timeline) -> bool:
        """Whether the past is still the one that was asked about."""
        if timeline is not self._timeline or timeline.furthest < self.step:
            return False
        if timeline.journal.revision != self._revision and self._events_so_far() == self._past:
            self._revision = timeline.journal.revision
        return timeline.journal.revision == self._revision

    def node(self, cell: Cell) -> Node:
        """For the cell as it stands now."""
        timeline = self._timeline
        return Node(
            value_in(self._machine, cell) or _UNKNOWN, Search(timeline, cell, timeline.step)
        )

    def grow(self, root: Node, most: int) -> Work[None]:
        """Explains the first `most` nodes under `root`, breadth first."""
        return self._explain_all(lambda: breadth_first(root, most))

    def latest(self, nodes: Sequence[Node]) -> Work[Node]:
        """The one that was written last."""

        def last_known() -> Node:
            return max(nodes, key=lambda node: node.step if node.kind not in _UNTIMED else -1)

        def rivals() -> list[Node]:
            return [node for node in nodes if node.search.windows.end >= last_known().step]

        yield from self._explain_all(lambda: [*rivals(), *(n for n in nodes if n.search.over)])
        return last_known()

    def _explain_all(self, wanted: Callable[[], Sequence[Node]]) -> Work[None]:
        def work() -> Work[None]:
            while waiting := [node for node in wanted() if not node.kind]:
                if found := next((node for node in waiting if node.search.over), None):
                    yield from self._explain(found)
                else:
                    yield from self._finder.go_on([node.search for node in waiting])

        return self._timeline.run_in_past(work())

    def _explain(self, node: Node) -> Work[None]:
        timeline, machine, search = self._timeline, self._machine, node.search
        if not (write := search.write):
            node.kind, node.step = search.event or "initial", search.windows.floor
            if node.kind == "initial" and node.cell.kind == "memory":
                spans = [row.span for row in machine.memory(int(node.cell.key), 1)]
                node.span = next(filter(self._is_own, spans), None)
            return
        yield from timeline.seek(write.step)
        position = machine.position()
        assert position, "a step ran from here"
        thread, step = position.thread, write.step
        kind, cells = write.flow.kind, write.flow.sources
        effect = machine.effect()
        if effect and effect.interrupts:
            span, node.cause = None, effect.cause
        elif position.in_source:
            span, node.cause = machine.thread(thread).span, effect.cause if effect else ""
        else:
            step, span = yield from self._call_around(step, thread)
            kind, cells = yield from self.through_call(write, step)
            yield from timeline.seek(step)
            if self._was_put_back(node, kind, cells):
                node.search = Search(timeline, node.cell, step)
                return
        sources = [self.node(cell) for cell in cells]
        if kind == "moved" and (sources[0].value is _UNKNOWN or node.value.number is None):
            sources[0].value = node.value  # On its way it may be a mere address, or unreadable.
        if kind == "moved" and node.cell.kind == "register" and not _same(sources[0], node):
            kind = "computed"  # A program counter has counted on since the jump that set it.
        node.kind, node.step, node.thread, node.span = kind, step, thread, span
        node.sources = sources

    def _was_put_back(self, node: Node, kind: Kind, sources: Sequence[Cell]) -> bool:
        """Whether the call that begins now only saves the cell and restores it. A register may
        go by way of arithmetic, as a stack pointer does, or inside another, as flags do."""
        cell, machine = node.cell, self._machine
        if kind == "moved" and sources == [cell]:
            return True
        if cell.kind != "register" and not machine.parts_of(cell):
            return False
        from_itself = all(one == cell or cell in machine.parts_of(one) for one in sources)
        return bool(sources) and from_itself and _same(self.node(cell), node)

    def _call_around(self, step: int, thread: int) -> Work[tuple[int, Span | None]]:
        """Where the bundled code that is running began, and the user's token that it runs for."""
        frames = self._machine.frames(thread, _MOST_FRAMES_SEARCHED)
        caller = next(filter(self._is_own, (frame.span for frame in frames)), None)
        began = yield from self._finder.last_source_step(step)
        if began is None:
            return 0, caller
        yield from self._timeline.seek(began)
        last = self._machine.thread(thread).span
        # They differ if bundled code has called the user's, and has gone on after it.
        return (began, last) if caller in (last, None) else (began + 1, caller)

    def through_call(self, last: Write, began: int) -> Work[tuple[Kind, list[Cell]]]:
        """What the steps from `began` to `last` do as one, and to which cells as they began."""
        kinds: set[Kind] = set()
        cells: dict[Cell, None] = {}
        waiting, seen = deque([last]), {(last.step, last.flow.target)}
        while waiting:
            step, flow = waiting.popleft()
            kinds.add(flow.kind)
            for cell in flow.sources:
                search = Search(self._timeline, cell, step, began + 1)
                if not search.event:
                    search.windows.floor = began
                yield from self._finder.complete(search)
                if not (write := search.write):
                    if search.event:
                        kinds.add(search.event)
                    else:
                        cells[cell] = None
                elif (write.step, cell) not in seen:
                    seen.add((write.step, cell))
                    waiting.append(write)
        if not cells:
            return "edit" if "edit" in kinds else "input" if "input" in kinds else "literal", []
        in_order = sorted(cells, key=lambda cell: int(cell.key) if cell.kind == "stack" else 0)
        return "computed" if "computed" in kinds else "moved", in_order

    def _is_own(self, span: Span | None) -> bool:
        source = span and self._program.source(span.file)
        return bool(source and not source.bundled)


def _same(one: Node, other: Node) -> bool:
    return one.value.number == other.value.number
