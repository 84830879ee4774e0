"""Panes that share a place: as tabs, or all at once where there is room."""

from collections.abc import Callable
from importlib import import_module
from typing import Any, Generic, TypeVar, cast

from rich.cells import cell_len
from rich.style import Style
from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.containers import Container
from textual.geometry import Region
from textual.strip import Strip

from ...debugger import Session
from ...themes import palette
from ..driver import Driver
from ..text import line
from .containment import contained
from .pane import CORNER, Pane

_GAP = " · "

P = TypeVar("P", bound=Pane)


class Tab(Generic[P]):
    """Stands for a pane, which is not imported or built until it is needed.

    `pane` is its module in tui/panes/ and its class. With an empty `title` there is no tab. One
    that `stays` does not lose its title again, and one `on_request` has none until a controller
    has built its pane. The stored layout knows it by its `name`.
    """

    def __init__(
        self,
        pane: str,
        title: str | Callable[[Session], str],
        *,
        stays: bool = False,
        on_request: bool = False,
        name: str = "",
    ) -> None:
        self._module, _, self._class = pane.partition(":")
        self.title, self.stays, self.on_request = title, stays, on_request
        self.name = name or self._class.removesuffix("Pane").lower()

    def build(self, driver: Driver) -> P:
        return getattr(import_module(f"..panes.{self._module}", __package__), self._class)(driver)


Tabs = tuple[Tab[Any], ...]


class Box(Container):
    """Only places its children. Textual would otherwise paint it under them in every frame."""

    def render_lines(self, crop: Region) -> list[Strip]:
        return []


class TabGroup(Box):
    """The tabs are drawn in the border of the pane in front, so they take no row.

    Those `left_out` are being shown elsewhere. `first` is in front until another is chosen;
    `choice` is then the name of that one. When `spread`, it has up to `places` panes in view, and
    the last place holds the rest as tabs. When maximised, it has one.
    """

    def __init__(self, driver: Driver, tabs: Tabs, *, id: str) -> None:
        super().__init__(id=id)
        self.spread = False
        self.places: int | None = None
        self.left_out: Tabs = ()
        self.first: Tab[Any] | None = None
        self.choice = ""
        self.built: dict[Tab[Any], Pane] = {}
        self._driver, self._all = driver, tabs
        self._temporary: Tab[Any] | None = None
        self._lasting_titles: dict[Tab[Any], str] = {}
        self._headings: dict[Tab[Any], str] = {}
        self._labels: list[tuple[str, Tab[Any]]] = []

    def compose(self) -> ComposeResult:
        yield from map(self.pane, self._arrange())

    def pane(self, tab: Tab[P]) -> P:
        if tab not in self.built:
            self.built[tab] = tab.build(self._driver)
        return cast(P, self.built[tab])

    @property
    def _sharing(self) -> list[Tab[Any]]:
        """The tabs in the last place."""
        count = len(self._headings)
        places = 1 if self.is_maximized or not self.spread else self.places or count
        return list(self._headings)[min(places, count) - 1 :]

    @property
    def _chosen(self) -> Tab[Any] | None:
        return next((tab for tab in self._all if tab.name == self.choice), None)

    @property
    def _front(self) -> Tab[Any] | None:
        sharing = self._sharing
        wanted = (self._temporary, self._chosen, self.first, *sharing)
        return next((tab for tab in wanted if tab in sharing), None)

    def _arrange(self) -> list[Tab[Any]]:
        """Finds the tabs that there is a use for, and returns those in view."""
        headings = {tab: self._title(tab) for tab in self._all if tab not in self.left_out}
        self._headings = {tab: heading for tab, heading in headings.items() if heading}
        self.set_class(not self._headings, "-empty")
        front, sharing = self._front, self._sharing
        return [tab for tab in self._headings if tab is front or tab not in sharing]

    def _title(self, tab: Tab[Any]) -> str:
        session, pane, title = self._driver.session, self.built.get(tab), ""
        if pane and not pane.is_wanted:
            return ""
        if isinstance(tab.title, str):
            return tab.title if pane or not tab.on_request else ""
        lasting = self._lasting_titles.get(tab, "")
        if session and (not lasting or (pane and pane.in_view)):  # Some are costly to find.
            with contained(self):
                title = tab.title(session)
        if title and tab.stays:
            self._lasting_titles[tab] = title
        return title or lasting

    def show(self) -> None:
        in_view, session = self._arrange(), self._driver.session
        for tab in in_view:
            if not (pane := self.pane(tab)).is_attached:
                later = (self.built.get(one) for one in self._all[self._all.index(tab) :])
                before = next((one for one in later if one and one.is_attached), None)
                self.mount(pane, before=before)
                pane.mount(pane.content)  # Sooner than `compose` would, so that it can have focus.
        for tab, pane in self.built.items():
            pane.display = pane.in_view = tab in in_view
        for tab in self._headings:
            with contained(self.built[tab] if tab in in_view else self):
                if session and tab in in_view:
                    self.built[tab].show(session)
                if tab in self.built:
                    self._headings[tab] = self.built[tab].heading(session, self._headings[tab])
        front = self._front
        self._labels = self._fit_labels(front) if front else []
        for tab in in_view:
            labels = self._labels if tab is front else [(self._headings[tab], tab)]
            self.built[tab].set_title(self._title_of(tab, labels))

    def _fit_labels(self, front: Tab[Any]) -> list[tuple[str, Tab[Any]]]:
        """Whole names. Those without room are counted in a last label, which leads to the next."""
        sharing = self._sharing
        alone = len(sharing) == len(self._headings)
        room = (self if alone else self.built[front]).outer_size.width - 2 * CORNER
        shown = list(sharing)
        while True:
            labels = [(self._headings[tab], tab) for tab in shown]
            if hidden := len(sharing) - len(shown):
                after = sharing[(sharing.index(shown[-1]) + 1) % len(sharing)]
                labels.append((f"+{hidden}", after))
            if len(shown) == 1 or not 0 < room < cell_len(_GAP.join(text for text, _ in labels)):
                return labels
            shown.pop(0 if shown[-1] is front else -1)

    def _title_of(self, tab: Tab[Any], labels: list[tuple[str, Tab[Any]]]) -> Text:
        colours = palette(self)
        # Without colour, bold alone is too little to tell which tab is in front.
        underline = self.app.no_color and len(labels) > 1  # pyright: ignore[reportUnknownMemberType]
        front = colours.text + Style(bold=True, underline=underline or None)
        behind = colours.muted + Style(bold=False)
        return line((_GAP, colours.faint)).join(
            line((text, front if one is tab else behind)) for text, one in labels
        )

    def activate(self, tab: Tab[P]) -> P | None:
        """Puts it in front, if it is one of the tabs."""
        self._arrange()
        if tab not in self._headings:
            return None
        self.choice, self._temporary = tab.name, None
        self.show()
        return self.pane(tab)

    def show_temporarily(self, tab: Tab[Any] | None) -> None:
        """Puts it in front of the chosen one, until this is called with None."""
        self._temporary = tab

    def turn(self) -> None:
        tabs = self._sharing if len(self._sharing) > 1 else list(self._headings)
        if tabs:
            current = self._chosen if self._chosen in tabs and not self._temporary else self._front
            self._choose(tabs[((tabs.index(current) if current else -1) + 1) % len(tabs)])

    def _choose(self, tab: Tab[Pane]) -> None:
        focused, pane = self.has_focus_within, self.activate(tab)
        if pane and (focused or len(self._sharing) == 1 < len(self._headings)):
            self.screen.set_focus(pane.content)
        self.post_message(Pane.Repaint())

    def on_resize(self) -> None:
        self.post_message(Pane.Repaint())

    def on_click(self, event: events.Click) -> None:
        front = self._front and self.built.get(self._front)
        if not front or len(self._labels) < 2 or event.screen_y != front.region.y:
            return
        x = event.screen_x - front.region.x - CORNER + 1
        for text, tab in self._labels:
            width = cell_len(text) + len(_GAP)
            if 0 <= x < width:
                self._choose(tab)
                return
            x -= width
