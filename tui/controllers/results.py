"""Asks about the whole run, and searches for the list's rows while nothing else is running."""

from collections import deque
from collections.abc import Callable
from typing import TYPE_CHECKING

from ...debugger import Session
from ...debugger.replies import Work
from ..editor import cursor_commands
from ..panes.tabs import RESULTS
from ..preferences.keys import with_keys
from ..scheduler import Sliced, Task
from .controller import Controller

if TYPE_CHECKING:
    from ..panes.results.pane import Listing, ResultsPane


class ResultsController(Controller):
    """The rows in view come first, then the present row, and then the count."""

    _asked: object = None
    _task: Task[None] | None = None
    _located: object = None
    _followed_step: int | None = None

    def open(self) -> None:
        self._hops: deque[int] = deque()

    @property
    def _pane(self) -> "ResultsPane | None":
        pane = self.panes.logs.pane(RESULTS) if self._asked else None
        return pane if pane and pane.is_wanted else None

    @property
    def working(self) -> bool:
        return bool(self._task and not self._task.done())

    @property
    def ticks(self) -> list[int]:
        return pane.listing.ticks() if (pane := self._pane) and pane.listing else []

    # Asking.

    def action_hits(self) -> bool:
        """On a value it is `history`, and on its own list it offers to show more. Otherwise it
        takes the cursor's place, as other commands do."""
        self.frames.catch_up()
        if (pane := self.panes.focused(RESULTS)) and pane.listing and pane.key_mode == "hits":
            self.bar.open(cursor_commands.showing_more(pane.listing.line))
        elif self.panes.selected_value():
            self.action_history()
        else:
            return False
        return True

    def action_history(self) -> None:
        self.frames.catch_up()
        if name := self.panes.selected_value():
            self.driver.submit(f"history {name}")
            self.frames.catch_up()
        else:
            self.bar.open("history ")

    def action_calls(self) -> None:
        self.driver.submit("calls")
        self.frames.catch_up()

    def action_printed(self) -> None:
        self.frames.catch_up()
        if self.driver.running:
            self.driver.refuse(with_keys("the program must be paused; {pause-or-continue} does it"))
        elif not self.panes.console.pick():
            self.driver.refuse("nothing has been printed by this step")

    def action_come_back(self) -> None:
        self.driver.submit("goto -")

    def action_next_result(self) -> None:
        self._hop(1)

    def action_previous_result(self) -> None:
        self._hop(-1)

    def _hop(self, direction: int) -> None:
        self.frames.catch_up()
        if pane := self._pane:
            self._hops.append(direction)
            self._start(pane).run_slice()
        else:
            self.driver.refuse(
                with_keys("there is no list; {hits}, {history} or {calls} makes one")
            )

    def action_pause_or_continue(self) -> bool:
        pane = self._pane
        if self.driver.busy or not (pane and pane.is_searching):
            return False
        pane.is_stopped = True
        self._hops.clear()
        return True

    # Searching.

    def update(self) -> None:
        session = self.driver.session
        if session and session.listing and session.listing is not self._asked:
            self._asked, self._located = session.listing, None
            pane = self.panes.logs.pane(RESULTS)
            pane.begin(session.listing)
            self._followed_step = None if pane.key_mode == "tree" else session.step
            self.panes.activate(RESULTS, focus=not self.source.editing)
            self._hops.clear()
            if self._task:
                self._task.cancel()
        if not (session and (pane := self._pane) and pane.listing):
            if self.panes.focused(RESULTS):
                self.panes.focus_source()
        elif not self.driver.busy:
            pane.listing.catch_up()
            if not self.working and (pane.is_searching or self._urgent(session, pane)):
                self._start(pane)

    def _start(self, pane: "ResultsPane") -> Task[None]:
        if not self._task or self._task.done():
            self._task = self.driver.scheduler.start(self._work(pane), self.frames.soon)
        return self._task

    def _work(self, pane: "ResultsPane") -> Sliced[None]:
        session, listing = self.driver.session, pane.listing
        if not (session and listing):
            return  # It was put away before its turn came.
        counting = listing.search()
        try:
            while pane.is_wanted and not self.driver.busy:
                if job := self._urgent(session, pane):
                    yield from self._until_outdated(job(), lambda: self._wishes(session, pane))
                elif not pane.is_searching:
                    return
                elif next(counting, True):
                    counting = listing.search()  # For when the run has grown.
                yield
        except Exception:
            pane.listing = None
            raise

    def _wishes(self, session: Session, pane: "ResultsPane") -> object:
        return session.moment, pane.in_sight, pane.is_stopped, pane.is_wanted

    def _until_outdated(self, work: Work[None], wishes: Callable[[], object]) -> Work[None]:
        first = wishes()
        for _ in work:
            yield
            if self.driver.busy or wishes() != first:
                return

    def _urgent(self, session: Session, pane: "ResultsPane") -> Callable[[], Work[None]] | None:
        listing = pane.listing
        if not listing:
            return None
        if self._hops:
            return lambda: self._go_to_row(session, listing, pane)
        if not listing.has_rows(pane.in_sight):
            return lambda: listing.fetch(pane.in_sight)
        is_covered = listing.is_done or listing.searched_to > session.step
        if is_covered and self._located != session.moment:
            return lambda: self._mark_present(session, listing, pane)
        return None

    def _mark_present(
        self, session: Session, listing: "Listing", pane: "ResultsPane"
    ) -> Work[None]:
        _, index = yield from listing.locate(session.step, session.thread)
        rows = range(0) if index is None else range(index, index + 1)
        yield from listing.fetch(rows)
        self._located, pane.present = session.moment, next(iter(listing.rows(rows)), None)
        if index is not None and self._followed_step != session.step:
            chosen = listing.rows(range(pane.rows.cursor, pane.rows.cursor + 1))
            if not any(row and row.step == session.step for row in chosen):
                pane.point_to(index)
        self._followed_step = session.step

    def _go_to_row(self, session: Session, listing: "Listing", pane: "ResultsPane") -> Work[None]:
        now, direction = session.step, self._hops[0]
        for _ in listing.search():
            if listing.searched_to > now:
                break
            yield
        reached, _ = yield from listing.locate(now, session.thread)
        for _ in listing.search():
            if direction < 0 or listing.total > reached:
                break
            yield
        for index in range(reached, listing.total) if direction > 0 else reversed(range(reached)):
            yield from listing.fetch(range(index, index + 1))
            row = next(iter(listing.rows(range(index, index + 1))), None)
            if row and row.step != now:
                self._hops.popleft()
                pane.point_to(index)
                self.driver.submit(f"goto {row.step}")
                return
        self._hops.clear()
        self.driver.refuse(f"there is no {'later' if direction > 0 else 'earlier'} {listing.noun}")
