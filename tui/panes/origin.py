"""Where a value came from, as a tree that is searched as it opens. Choosing a row travels to it."""

from collections import deque
from collections.abc import Sequence
from time import monotonic
from typing import ClassVar

from rich.cells import cell_len
from rich.text import Text
from textual.binding import Binding
from textual.timer import Timer

from ...debugger import Session
from ...debugger.analysis.origin.rows import Row, rows_of, wording
from ...debugger.analysis.origin.tree import Node, breadth_first
from ...debugger.commands.origin import OriginQuery
from ...debugger.replies import Reply, Work
from ...themes import palette
from ..driver import Driver
from ..driver.runner import SLICE_SECONDS
from ..driver.throttle import REST_SECONDS
from ..preferences.keys import with_keys
from ..text import line
from ..widgets.pane import ListPane

_NODES_AT_ONCE = 12
_WAIT_SECONDS = 0.05


class OriginPane(ListPane):
    """It searches only while it has the focus, so leaving it is how to interrupt."""

    TITLE = "Origin"
    EMPTY = "searching…"
    BINDINGS: ClassVar = [
        Binding("right", "open", "Open", id="origin.open"),
        Binding("left", "close", "Close", id="origin.close"),
        Binding("delete,backspace,d", "dismiss", "Put away", id="origin.dismiss"),
    ]

    def __init__(self, driver: Driver) -> None:
        super().__init__(driver)
        self._query: OriginQuery | None = None
        self._root: Node | None = None
        self._opened: set[Node] = set()
        self._rows: Sequence[Row] = ()
        self._work: deque[Work[None]] = deque()
        self._next_slice: Timer | None = None

    def on_mount(self) -> None:
        # The keys open and close here, so the list must not take them for scrolling.
        self.rows.styles.overflow_x = "hidden"

    def ask(self, query: OriginQuery) -> None:
        self._forget()
        self._query = query
        self._work.append(self._answer(query))

    def _forget(self) -> None:
        self._query, self._root, self._rows = None, None, ()
        self._opened.clear()
        self._work.clear()
        self.rows.show(0, anchor=0)

    def _answer(self, query: OriginQuery) -> Work[None]:
        self._root = yield from query.root()
        yield from self._open(query, self._root)
        if session := self.driver.session:  # A recording should show the diagnosis too.
            answer = query.told(session, self._root, self._opened.__contains__)
            session.log.note_command(f"origin {query.called}".strip(), Reply(answer))

    def _open(self, query: OriginQuery, node: Node) -> Work[None]:
        for _ in query.origins.grow(node, _NODES_AT_ONCE):
            self._open_what_is_known(node)
            yield
        self._open_what_is_known(node)

    def _open_what_is_known(self, top: Node) -> None:
        nodes = breadth_first(top, _NODES_AT_ONCE)
        self._opened.update(node for node in nodes if node.sources and node.sources[0] in nodes)

    @property
    def searching(self) -> bool:
        return bool(self._work) and self.rows.has_focus

    def _search(self) -> None:
        self._next_slice = None
        deadline = monotonic() + SLICE_SECONDS
        while self.applies(self.driver.session) and self.searching and not self.driver.busy:
            try:
                next(self._work[0])
            except StopIteration:
                self._work.popleft()
            except Exception as error:  # A bug in an adapter must not cost the user their edits.
                self._forget()
                self.driver.report_bug(error)
            if monotonic() > deadline:
                break
        self._search_soon()
        self.post_message(self.Repaint())

    def _search_soon(self) -> None:
        if self.searching and not self._next_slice:
            wait = _WAIT_SECONDS if self.driver.busy else REST_SECONDS
            self._next_slice = self.set_timer(wait, self._search)

    def applies(self, session: Session | None) -> bool:
        query = self._query
        if query and not (session and session.holds(query.origins)):
            self._forget()
        return self._query is not None

    def show(self, session: Session) -> None:
        self._search_soon()
        if not (self._query and self._root):
            return
        selected = self._selected
        self._rows = rows_of(self._root, self._opened.__contains__)
        self.rows.show(len(self._rows))
        at = next((at for at, row in enumerate(self._rows) if row.node is selected), 0)
        if at != self.rows.cursor:
            self.rows.action_jump(at)
        subtitle = f"{self._query.subject(self._root)} at step {self._query.origins.step:,}"
        if self._work:
            subtitle = with_keys("searching… {escape} stops") if self.searching else "search paused"
        self.set_footnote(line((subtitle, palette(self).muted)).markup)

    @property
    def _selected(self) -> Node | None:
        return self._rows[self.rows.cursor].node if self._rows else None

    def draw(self, session: Session, rows: range) -> Sequence[Text]:
        colours, shown = palette(self), self._rows[rows.start : rows.stop]
        table: list[list[Text]] = []
        for node, guides in shown:
            words, is_leaf = wording(session, node), node.kind and not node.sources
            here = words.step and node.step == session.step
            table.append(
                [
                    line(
                        (guides[:-1], colours.faint),
                        (f"{guides[-1]} ", colours.success if is_leaf else colours.jump),
                        (words.value, colours.changed if here else colours.text),
                    ),
                    line((words.kind, colours.success if is_leaf else colours.muted)),
                    line((words.token, colours.primary)),
                    line((words.thread, colours.thread(node.thread))),
                    line((words.place, colours.muted)),
                    line((words.step, colours.changed if here else colours.muted)),
                ]
            )
        widths = [max(cell_len(one.plain) for one in column) for column in zip(*table, strict=True)]
        gap = 2 if sum(widths) + 2 * len(widths) <= self.rows.width else 1
        for cells in table:
            for cell, width in zip(cells, widths, strict=True):
                cell.pad_right(width and width + gap - cell.cell_len)
            cells[-1].rstrip()
        return [Text(end="").join(cells) for cells in table]

    def choose(self, index: int) -> None:
        node = self._rows[index].node
        if node not in self._opened:
            self.action_open()
        if node.kind == "initial" and node.span:
            self.post_message(self.Reveal(node.span))
        elif node.kind:
            self.driver.submit(f"goto {node.step}")

    def action_open(self) -> None:
        node = self._selected
        if node in self._opened:
            self.rows.action_move(1)
        elif node and node.sources and self._query:
            self._opened.add(node)
            self._work.append(self._open(self._query, node))
            self.screen.set_focus(self.rows)
            self.post_message(self.Repaint())

    def action_close(self) -> None:
        node = self._selected
        if node and node in self._opened:
            self._opened.remove(node)
            self.post_message(self.Repaint())
        else:
            parents = (at for at, row in enumerate(self._rows) if node in row.node.sources)
            self.rows.action_jump(next(parents, 0))

    def action_dismiss(self) -> None:
        self._forget()
        self.post_message(self.Repaint())
