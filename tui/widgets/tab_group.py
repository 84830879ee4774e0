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
from .containment import DrawingFailed, contained
from .pane import Pane

_GAP = " · "
# The cells of a border that come before its title, and as many after.
_CORNER = 3

P = TypeVar("P", bound=Pane)


class TabGroup(Container):
    """The tabs are drawn in the border of the pane in front, so they take no row.

    Panes of the kinds `left_out` are being shown elsewhere. One of the kind `first` is in front
    until another is chosen; `choice` is then the `kind` of that one. When `spread`, it has up to
    `places` panes in view, and the last place holds the rest as tabs. When maximised, it has one.
    A pane is mounted when it first comes into view.
    """

    def __init__(self, driver: Driver, kinds: Iterable[type[Pane]], *, id: str) -> None:
        super().__init__(id=id)
        self.spread = False
        self.places: int | None = None
        self.left_out: tuple[type[Pane], ...] = ()
        self.first: type[Pane] | None = None
        self._driver = driver
        self._panes = [kind(driver) for kind in kinds]
        self._built: list[Pane] = []
        self.choice = ""
        self._temporary: Pane | None = None
        self._tabs: dict[Pane, str] = {}
        self._labels: list[tuple[str, Pane]] = []
        self._titles: dict[Pane, Text] = {}

    def compose(self) -> ComposeResult:
        self._arrange()
        self._built = [pane for pane in self._panes if pane.in_view]
        yield from self._built

    def pane(self, kind: type[P]) -> P:
        return next(one for one in self._panes if isinstance(one, kind))

    @property
    def _sharing(self) -> list[Pane]:
        """The panes in the last place."""
        places = 1 if self.is_maximized or not self.spread else self.places or len(self._tabs)
        return list(self._tabs)[min(places, len(self._tabs)) - 1 :]

    @property
    def _chosen(self) -> Pane | None:
        return next((pane for pane in self._panes if pane.kind == self.choice), None)

    @property
    def _front(self) -> Pane | None:
        sharing = self._sharing
        for wanted in (self._temporary, self._chosen):
            if wanted in sharing:
                return wanted
        return min(sharing, key=lambda pane: type(pane) is not self.first, default=None)

    def _arrange(self) -> None:
        present = (pane for pane in self._panes if not isinstance(pane, self.left_out))
        self._tabs = {pane: pane.TITLE for pane in present if self._applies(pane)}
        self.set_class(not self._tabs, "-empty")
        front, sharing = self._front, self._sharing
        for pane in self._panes:
            pane.in_view = pane in self._tabs and (pane is front or pane not in sharing)

    def _applies(self, pane: Pane) -> bool:
        try:
            return pane.applies(self._driver.session)
        except Exception as error:
            self.post_message(DrawingFailed(error))
            return False

    def _build(self, pane: Pane) -> None:
        """Its content is mounted here, not by `compose`, so that it can take the focus at once."""
        self._built = [one for one in self._panes if one is pane or one in self._built]
        self.mount(pane, before=next(iter(self._built[self._built.index(pane) + 1 :]), None))
        pane.mount(pane.content)

    def show(self) -> None:
        self._arrange()
        session, front = self._driver.session, self._front
        for pane in self._panes:
            if pane in self._built:
                pane.display = pane.in_view
            elif pane.in_view:
                self._build(pane)
        for pane in self._tabs:
            with contained(pane if pane.in_view else self):
                if pane.in_view and session:
                    pane.show(session)
                self._tabs[pane] = pane.heading(session)
        self._labels = self._fit_labels(front) if front else []
        for pane, heading in self._tabs.items():
            labels = self._labels if pane is front else [(heading, pane)]
            if pane.in_view and (title := self._title_of(pane, labels)) != self._titles.get(pane):
                self._titles[pane] = title
                pane.border_title = title

    def _fit_labels(self, front: Pane) -> list[tuple[str, Pane]]:
        """Whole names. Those without room are counted in a last label, which leads to the next."""
        sharing = self._sharing
        alone = len(sharing) == len(self._tabs)
        room = (self if alone else front).outer_size.width - 2 * _CORNER
        shown = list(sharing)
        while True:
            labels = [(self._tabs[pane], pane) for pane in shown]
            if hidden := len(sharing) - len(shown):
                labels.append(
                    (f"+{hidden}", sharing[(sharing.index(shown[-1]) + 1) % len(sharing)])
                )
            if len(shown) == 1 or not 0 < room < cell_len(_GAP.join(text for text, _ in labels)):
                return labels
            shown.pop(0 if shown[-1] is front else -1)

    def _title_of(self, pane: Pane, labels: list[tuple[str, Pane]]) -> Text:
        colours = palette(self)
        # Without colour, bold alone is too little to tell which tab is in front.
        underline = self.app.no_color and len(labels) > 1  # pyright: ignore[reportUnknownMemberType]
        front = colours.text + Style(bold=True, underline=underline or None)
        behind = colours.muted + Style(bold=False)
        return line((_GAP, colours.faint)).join(
            line((text, front if one is pane else behind)) for text, one in labels
        )

    def activate(self, kind: type[P]) -> P | None:
        """Puts the pane of this kind in front, if it is one of the tabs."""
        self._arrange()
        pane = next((one for one in self._tabs if isinstance(one, kind)), None)
        if pane:
            self.choice, self._temporary = pane.kind, None
            self.show()
        return pane

    def show_temporarily(self, pane: Pane) -> None:
        """Brings `pane` to the front until `end_temporary`."""
        self._temporary = pane

    def end_temporary(self) -> None:
        self._temporary = None

    def turn(self) -> None:
        panes = self._sharing if len(self._sharing) > 1 else list(self._tabs)
        if panes:
            current = self._chosen if self._chosen in panes and not self._temporary else self._front
            at = panes.index(current) if current else -1
            self._bring(panes[(at + 1) % len(panes)])

    def _bring(self, pane: Pane) -> None:
        focused = self.has_focus_within
        self.choice, self._temporary = pane.kind, None
        self.show()
        self.post_message(Pane.Repaint())
        if focused or len(self._sharing) == 1 < len(self._tabs):
            self.screen.set_focus(pane.content)

    def on_resize(self) -> None:
        self.post_message(Pane.Repaint())

    def on_click(self, event: events.Click) -> None:
        front = self._front
        if not front or len(self._labels) < 2 or event.screen_y != front.region.y:
            return
        x = event.screen_x - front.region.x - _CORNER + 1
        for text, pane in self._labels:
            width = cell_len(text) + len(_GAP)
            if 0 <= x < width:
                self._bring(pane)
                return
            x -= width
