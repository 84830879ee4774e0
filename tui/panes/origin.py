"""Where a value came from, as a tree that is searched as it opens. Choosing a row travels to it."""

from collections.abc import Sequence
from typing import ClassVar

from rich.cells import cell_len
from rich.text import Text
from textual.binding import Binding

from ...debugger import Session
from ...debugger.analysis.origin.query import OriginQuery
from ...debugger.analysis.origin.rows import Row, rows_of, wording
from ...debugger.analysis.origin.tree import Node, breadth_first
from ...debugger.replies import Work
from ...themes import palette
from ..driver import Driver
from ..driver.driver import ORIGIN_NODES_AT_ONCE
from ..preferences.keys import with_keys
from ..text import line
from ..widgets.pane import ListPane


class OriginPane(ListPane):
    key_mode = "origin"
    wants_width = wants_height = True
    EMPTY = "searching…"
    BINDINGS: ClassVar = [
        Binding("right", "open", "Open", id="origin.open"),
        Binding("left", "close", "Close", id="origin.close"),
        Binding("delete,backspace,d", "dismiss", "Put away", id="origin.dismiss"),
    ]

    def __init__(self, driver: Driver) -> None:
        super().__init__(driver)
        self.query_shown: OriginQuery | None = None
        self.unfinished: list[Node | None] = []
        """The nodes under which there is more to find; None is the root."""
        self._opened: set[Node] = set()
        self._rows: Sequence[Row] = ()

    def begin(self, query: OriginQuery) -> None:
        self.query_shown, self.unfinished, self._opened, self._rows = query, [None], set(), ()
        self.rows.show(0, anchor=0)

    @property
    def is_wanted(self) -> bool:
        session = self.driver.session
        return bool(session and self.query_shown and session.origin is self.query_shown)

    def search(self) -> Work[None]:
        query, unfinished = self.query_shown, self.unfinished
        while query and unfinished:
            try:
                yield from query.grow(ORIGIN_NODES_AT_ONCE, unfinished[0])
            except Exception:
                self.query_shown = None
                raise
            self._open_what_is_known(unfinished.pop(0))

    def _open_what_is_known(self, top: Node | None) -> None:
        if top := top or (self.query_shown and self.query_shown.root):
            nodes = breadth_first(top, ORIGIN_NODES_AT_ONCE)
            self._opened.update(one for one in nodes if one.sources and one.sources[0] in nodes)

    def show(self, session: Session) -> None:
        if not ((query := self.query_shown) and query.root):
            return
        for top in self.unfinished:
            self._open_what_is_known(top)
        selected = self._selected
        self._rows = rows_of(query.root, self._opened.__contains__)
        self.rows.show(len(self._rows))
        at = next((at for at, row in enumerate(self._rows) if row.node is selected), 0)
        if at != self.rows.cursor:
            self.rows.action_jump(at)
        subtitle = f"{query.subject(query.root)} at step {query.origins.step:,}"
        if self.unfinished:
            searching = with_keys("searching… {escape} stops")
            subtitle = searching if self.rows.has_focus else "search paused"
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
            head = line(
                (guides[:-1], colours.faint),
                (f"{guides[-1]} ", colours.success if is_leaf else colours.jump),
                (words.value, colours.changed if here else colours.text),
            )
            rest = (
                (words.kind, colours.success if is_leaf else colours.muted),
                (words.token, colours.primary),
                (words.thread, colours.thread(node.thread)),
                (words.place, colours.muted),
                (words.step, colours.changed if here else colours.muted),
            )
            table.append([head, *map(line, rest)])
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
        elif node and node.sources:
            self._opened.add(node)
            self.unfinished.append(node)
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
        self.query_shown = None
        self.post_message(self.Repaint())
