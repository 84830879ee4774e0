"""Panes that share a place: as tabs, or all at once where there is room."""

from collections.abc import Iterable
from typing import TypeVar

from rich.cells import cell_len
from rich.style import Style
from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.containers import Container

from ...themes import palette
from ..driver import Driver
from ..text import line
from .pane import Pane

_GAP, _TIGHT_GAP = " · ", "·"
_MOST_TABS_WITH_GAPS = 5
# The cells of a border that come before its title, and as many after.
_CORNER = 3

P = TypeVar("P", bound=Pane)


class Deck(Container):
    """The tabs are drawn in the border of the pane in front, so they take no row.

    Panes of the kinds `left_out` are being shown elsewhere. One of the kind `first` is in front
    until another is chosen.
    """

    def __init__(self, driver: Driver, kinds: Iterable[type[Pane]], *, id: str) -> None:
        super().__init__(id=id)
        self.spread = False
        self.left_out: tuple[type[Pane], ...] = ()
        self.first: type[Pane] | None = None
        self._driver = driver
        self._panes = [kind(driver) for kind in kinds]
        self._chosen: Pane | None = None
        self._lent: Pane | None = None
        self._tabs: dict[Pane, str] = {}
        self._titles: dict[Pane, Text] = {}

    def compose(self) -> ComposeResult:
        yield from self._panes

    @property
    def _front(self) -> Pane | None:
        wanted = self._lent or self._chosen
        if wanted and wanted in self._tabs:
            return wanted
        return min(self._tabs, key=lambda pane: type(pane) is not self.first, default=None)

    @property
    def _gap(self) -> str:
        return _GAP if len(self._tabs) <= _MOST_TABS_WITH_GAPS else _TIGHT_GAP

    def show(self) -> None:
        session = self._driver.session
        present = (pane for pane in self._panes if not isinstance(pane, self.left_out))
        self._tabs = {pane: "" for pane in present if pane.applies(session)}
        self.set_class(not self._tabs, "-empty")
        for pane in self._panes:
            pane.display = pane in self._tabs and (self.spread or pane is self._front)
        for pane in self._panes:
            if pane.display and session:
                pane.show(session)
        self._tabs = {pane: pane.heading(session) for pane in self._tabs}
        if not self.spread:
            self._shorten_tabs()
        for pane in self._tabs:
            if pane.display and (title := self._title_of(pane)) != self._titles.get(pane):
                self._titles[pane] = title
                pane.entitle(title)

    def _shorten_tabs(self) -> None:
        tabs, room = self._tabs, self.size.width - 2 * _CORNER
        behind = [pane for pane in tabs if pane is not self._front]
        while behind and cell_len(self._gap.join(tabs.values())) > room > 0:
            longest = max(behind, key=lambda pane: len(tabs[pane]))
            if len(tabs[longest]) <= 2:
                break
            tabs[longest] = tabs[longest][:-2] + "…"

    def _title_of(self, pane: Pane) -> Text:
        colours = palette(self)
        front = colours.text + Style(bold=True)
        return line((self._gap, colours.faint)).join(
            line((tab, front if one is pane else colours.muted))
            for one, tab in self._tabs.items()
            if one is pane or not self.spread
        )

    def bring_out(self, kind: type[P]) -> P | None:
        """Puts the pane of this kind in front, if it is one of the tabs."""
        pane = next((one for one in self._tabs if isinstance(one, kind)), None)
        if pane:
            self._chosen, self._lent = pane, None
            self.show()
        return pane

    def lend(self, pane: Pane) -> None:
        """Brings `pane` to the front until `take_back`."""
        self._lent = pane

    def take_back(self) -> None:
        self._lent = None

    def turn(self) -> None:
        if panes := list(self._tabs):
            at = panes.index(self._front) if self._front else -1
            self._bring(panes[(at + 1) % len(panes)])

    def _bring(self, pane: Pane) -> None:
        focused = self.has_focus_within
        self._chosen, self._lent = pane, None
        self.show()
        if focused or self.spread:
            self.screen.set_focus(next((one for one in pane.children if one.can_focus), None))

    def on_resize(self) -> None:
        self.post_message(Pane.Repaint())

    def on_click(self, event: events.Click) -> None:
        if self.spread or event.screen_y != self.region.y:
            return
        x = event.screen_x - self.region.x - _CORNER + 1
        for pane, tab in self._tabs.items():
            x -= cell_len(tab) + len(self._gap)
            if x < 0:
                self._bring(pane)
                return
