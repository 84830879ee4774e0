"""The answer to `hits`, `history` or `calls`. Choosing a row travels to it."""

from collections.abc import Sequence
from typing import Any, ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding

from ....debugger import Session
from ....debugger.analysis.queries.call_tree import CallTree
from ....debugger.analysis.queries.calls import CallRow
from ....debugger.analysis.queries.query import Query
from ....debugger.analysis.queries.rows import Row
from ....debugger.analysis.queries.stops import History, Hits
from ....debugger.analysis.queries.table import cells_of
from ....languages.phrases import counted, cut
from ....themes import palette
from ...driver import Driver
from ...preferences.keys import with_keys
from ...text import line
from ...widgets.pane import CORNER, ListPane
from .plot_view import PlotView

Listing = Query[Any] | CallTree

_LONGEST_HEADING, _LONGEST_TOKEN = 28, 20
_PLOT_ROWS, _ROWS_THAT_FIT = 2, 4


class ResultsPane(ListPane):
    """It draws the rows that are known. Its controller finds them, and the `present` one."""

    wants_width = True
    BINDINGS: ClassVar = [
        Binding("right", "unfold", "Open", id="results.open"),
        Binding("left", "fold", "Close", id="results.close"),
        Binding("delete,backspace,d", "dismiss", "Put away", id="results.dismiss"),
    ]

    def __init__(self, driver: Driver) -> None:
        super().__init__(driver)
        self.listing: Listing | None = None
        self.is_stopped = False
        self.present: Row | None = None
        self._plot = PlotView()
        self._plot.display, self._plot.styles.height = False, _PLOT_ROWS

    def compose(self) -> ComposeResult:
        yield self._plot
        yield from super().compose()

    def begin(self, listing: Listing) -> None:
        self.listing, self.is_stopped, self.present = listing, False, None
        is_tree = isinstance(listing, CallTree)
        self.key_mode = "tree" if is_tree else "hits" if listing.noun == "hit" else "results"
        self.rows.show(0, anchor=0)

    @property
    def is_wanted(self) -> bool:
        session = self.driver.session
        return bool(session and self.listing and session.listing is self.listing)

    @property
    def is_searching(self) -> bool:
        is_over = self.is_stopped or not self.listing or self.listing.is_done
        return self.is_wanted and not is_over

    @property
    def in_sight(self) -> range:
        """The rows in view, which before the pane has a size are the first few."""
        top = self.rows.scroll_offset.y
        return range(top, top + (self.rows.size.height or 1) * self.in_view)

    def heading(self, session: Session | None, title: str) -> str:
        if not self.listing:
            return title
        return "Call tree" if self.key_mode == "tree" else cut(self.listing.line, _LONGEST_HEADING)

    def show(self, session: Session) -> None:
        if not (listing := self.listing):
            return
        nothing = f"no {listing.noun}s" + ("" if session.ending else " yet; {continue} runs on")
        self.rows.empty = "searching…" if self.is_searching else nothing
        self.rows.show(listing.total)
        levels = listing.landmarks if isinstance(listing, History) and listing.total else ()
        self._plot.show(levels, session.step, session.furthest)
        is_long = listing.total + _PLOT_ROWS * self._plot.display > _ROWS_THAT_FIT
        if (wants_height := is_long or self.key_mode == "tree") != self.wants_height:
            self.wants_height = wants_height
            self.post_message(self.Repaint())
        note = cut(self._progress(session, listing), max(self.outer_size.width - 2 * CORNER, 20))
        self.set_footnote(line((note, palette(self).muted)).markup)

    def _progress(self, session: Session, listing: Listing) -> str:
        count = "" if isinstance(listing, CallTree) else counted(listing.total, listing.noun)
        if isinstance(listing, Hits) and listing.token:
            count += f" of {cut(listing.token, _LONGEST_TOKEN)}"
        if self.is_searching and not self.driver.busy:
            state = with_keys("searching… {pause-or-continue} stops")
        elif self.is_stopped and not listing.is_done:
            state = f"stopped at step {listing.searched_to:,}"
        else:
            state = listing.remark or ("" if session.ending else f"to step {session.furthest:,}")
        return " · ".join(filter(None, [count, state]))

    def draw(self, session: Session, rows: range) -> Sequence[Text]:
        if not (listing := self.listing):
            return ()
        if not listing.has_rows(rows):
            self.post_message(self.Repaint())  # It has scrolled, and the controller must fetch.
        colours, found = palette(self), listing.rows(rows)
        styles = {
            "name": colours.primary,
            "value": colours.success,
            "plain": colours.text,
            "aside": colours.muted,
        }
        known = [row for row in found if row]
        cells = iter(cells_of(session, known, self._signs(listing, rows), self.rows.width - 2))
        drawn = [line(("  …", colours.faint)) for _ in found]
        for index, row in enumerate(found):
            if row:
                parts = ((text, styles[kind]) for cell in next(cells) for text, kind in cell)
                drawn[index] = line((self._pointer(row, session.step), colours.changed), *parts)
                drawn[index].rstrip()
        return drawn

    def point_to(self, index: int) -> None:
        """Puts the cursor on a row, which may have been counted since the last frame."""
        self.rows.show(self.listing.total if self.listing else 0)
        if index in self.in_sight:
            self.rows.action_jump(index)
        else:
            self.rows.centre_on(index)

    def _pointer(self, row: Row, step: int) -> str:
        """Hollow, if the run stands after that step."""
        is_present = self.present and self.present.key == row.key
        return "  " if not is_present else "▶ " if row.step == step else "▷ "

    def _signs(self, listing: Listing, rows: range) -> list[str]:
        if not isinstance(listing, CallTree):
            return []
        pairs = zip(listing.rows(rows), listing.unfolded_among(rows), strict=True)
        return [_sign(row, is_unfolded) for row, is_unfolded in pairs if row]

    def choose(self, index: int) -> None:
        for row in self.listing.rows(range(index, index + 1)) if self.listing else ():
            if row:
                self.driver.submit(f"goto {row.step}")

    def action_unfold(self) -> None:
        if isinstance(tree := self.listing, CallTree):
            if tree.unfold(self.rows.cursor):
                self.is_stopped = False
            else:
                self.rows.action_move(1)
            self.post_message(self.Repaint())

    def action_fold(self) -> None:
        if isinstance(tree := self.listing, CallTree):
            self.rows.action_jump(tree.fold(self.rows.cursor))
            self.post_message(self.Repaint())

    def action_dismiss(self) -> None:
        self.listing = None
        self.post_message(self.Repaint())


def _sign(row: CallRow, is_unfolded: bool) -> str:
    return "⊟ " if is_unfolded else "⊞ " if row.ending.makes_calls else "  "
