"""What all panes share."""

from collections.abc import Sequence
from typing import Self

from rich.text import Text
from textual.app import ComposeResult, RenderResult
from textual.containers import Vertical
from textual.geometry import Region
from textual.message import Message
from textual.strip import Strip
from textual.widget import Widget

from ...debugger import Session
from ...languages import Span
from ..driver import Driver
from .containment import FAILED
from .key_bar import Mode
from .row_list import RowList

# The cells of a border that come before its title, and as many after.
CORNER = 3


class Pane(Vertical):
    """A framed view of the session. It changes the session only by `driver.submit`."""

    key_mode: Mode | None = None
    """The keys that the bottom row offers while it has the focus."""
    wants_width = wants_height = False
    """How its part of the screen grows while it has the focus."""
    content: Widget
    """What fills the frame, and takes the focus."""
    _to_repaint: tuple[Region, ...] = ()

    class Reveal(Message):
        """Asks for a place to be shown in the source."""

        def __init__(self, span: Span) -> None:
            super().__init__()
            self.span = span

    class Repaint(Message):
        """Asks for the screen to be brought up to date."""

    def __init__(self, driver: Driver) -> None:
        super().__init__()
        self.driver = driver
        self.in_view = False
        self._title: Text | None = None
        self._footnote: Text | str = ""

    def compose(self) -> ComposeResult:
        if not self.content.is_attached:
            yield self.content

    def render(self) -> RenderResult:
        return FAILED if self.has_class("-failed") else super().render()

    def set_footnote(self, note: Text | str) -> None:
        """In the bottom border. Textual would redraw the whole pane, even for the same note."""
        if note != self._footnote:
            bottom = Region(-self.gutter.left, self.size.height, self.outer_size.width, 1)
            self._to_repaint = (bottom,) if self.size else ()
            self._footnote = self.border_subtitle = note
            self._to_repaint = ()

    def refresh(self, *regions: Region, **how: bool) -> Self:
        return super().refresh(*(regions or self._to_repaint), **how)

    def set_title(self, title: Text) -> None:
        if title != self._title:
            self._title = self.border_title = title

    @property
    def is_wanted(self) -> bool:
        """False once it has nothing more to show, and its tab is to go."""
        return True

    def heading(self, session: Session | None, title: str) -> str:
        """Its tab's title, with whatever it has to add."""
        return title

    def show(self, session: Session) -> None:
        """Called only while the pane is in view, and about 20 times a second during a long move."""


class ListPane(Pane):
    """A pane of rows. `show` gives `rows` their count, and `draw` is asked for those in view."""

    EMPTY = ""
    ROWS = RowList

    def __init__(self, driver: Driver) -> None:
        super().__init__(driver)
        self.content = self.rows = self.ROWS(self.draw_rows, self.choose, self.EMPTY)

    def draw(self, session: Session, rows: range) -> Sequence[Text]:
        """May give fewer rows than asked: during a move, the machine has run on since `show`."""
        return ()

    def choose(self, index: int) -> None:
        """A row was clicked, or Enter pressed on it."""

    def draw_rows(self, rows: range) -> Sequence[Text]:
        """For a pane that has rows even without a session."""
        return self.draw(self.driver.session, rows) if self.driver.session else ()


class WrappedRows(RowList):
    def render_lines(self, crop: Region) -> list[Strip]:
        """Only while they are drawn is the width sure: before, a new or hidden pane has none."""
        pane = self.query_ancestor(WrappingPane)
        if self.width != pane.wrap_width:
            pane.wrap_width = self.width
            self.call_later(pane.lay_out)
        return super().render_lines(crop)


class WrappingPane(ListPane):
    """A pane whose text is wrapped to `wrap_width`, at which its rows were last drawn."""

    ROWS = WrappedRows
    wrap_width = 0

    def lay_out(self) -> None:
        """Wraps the text again."""
