"""The threads, as a list or as a tree of forks. Choosing one confines steps to it."""

from collections.abc import Sequence
from typing import ClassVar

from rich.text import Text
from textual.binding import Binding

from ....debugger import Session
from ....languages.contract.ability_checks import FORKING, supports
from ....themes import palette
from ...driver import Driver
from ...driver.threads import chosen
from ...widgets.pane import ListPane
from ...widgets.row_list import RowList
from .fork_tree import Branch, around
from .rows import draw_threads

_BORDER_ROWS = 2


class _Tree(RowList):
    BINDINGS: ClassVar = [
        Binding("left", "climb(-1)", "To the parent", id="threads.parent"),
        Binding("right", "climb(1)", "To the first child", id="threads.child"),
    ]

    def action_climb(self, levels: int) -> None:
        self.query_ancestor(ThreadsPane).climb(levels)


class ThreadsPane(ListPane):
    """A tree holds only the threads around one, and is made anew as the user moves."""

    ROWS = _Tree

    def __init__(self, driver: Driver) -> None:
        super().__init__(driver)
        self._tree: list[Branch] = []
        self._seen: tuple[int, int] | None = None

    @property
    def selected(self) -> int:
        return self._thread_at(self.rows.cursor)

    def _thread_at(self, index: int) -> int:
        return self._tree[index].thread.id if self._tree else index

    def show(self, session: Session) -> None:
        self.key_mode = "forks" if supports(session.program, FORKING) else "threads"
        now = (self.driver.moves, session.step)
        if now != self._seen:
            self._seen = now
            live, total = session.machine.live_thread_count(), session.machine.thread_count()
            self.set_footnote(f"{live:,} live · {total - live:,} ended")
            self._centre_on(session, session.thread)
        # A tree keeps one height, so that the panes below do not jump as it grows.
        most = max(2, self.screen.size.height // 4 - 1)
        self.styles.height = _BORDER_ROWS + (most if self._tree else min(most, self.rows.count))
        self.rows.refresh()

    def _centre_on(self, session: Session, thread: int) -> None:
        count, row = session.machine.thread_count(), thread
        self._tree = around(session.machine, thread) if supports(session.program, FORKING) else []
        if self._tree:
            count, row = len(self._tree), [one.thread.id for one in self._tree].index(thread)
        self.rows.show(count)
        self.rows.centre_on(row)

    def climb(self, levels: int) -> None:
        if self._tree and (session := self.driver.session) and not self.driver.running:
            thread = self._tree[self.rows.cursor].thread
            goal = thread.parent if levels < 0 else next(iter(thread.children), None)
            if goal is not None:
                self._centre_on(session, goal)

    def draw(self, session: Session, rows: range) -> Sequence[Text]:
        machine = session.machine
        total = machine.thread_count()
        if self._tree:
            branches = [one for one in self._tree[rows.start : rows.stop] if one.thread.id < total]
        else:
            branches = [Branch(machine.thread(one)) for one in rows if one < total]
        return draw_threads(session, branches, self.rows.width, palette(self))

    def choose(self, index: int) -> None:
        if session := self.driver.session:
            thread = self._thread_at(index)
            self.driver.submit(f"thread {'all' if thread == chosen(session) else thread}")
