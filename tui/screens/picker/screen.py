"""Lays the picker out, and opens what is chosen."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar, cast

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical
from textual.screen import Screen
from textual.widgets import Static

from ....languages import Language
from ....languages.contract.source import SourceError
from ....languages.registry import LanguageError, read_program
from ....languages.visible import visible
from ....themes import palette
from ...controllers.opening import ask_new_file, ask_open
from ...text import key_hints, line
from .choices import Choice, Recent, Sample, Start, rows_for, short_path
from .menu import Menu
from .preview import Preview

if TYPE_CHECKING:
    from ...app import Ide

_WORDMARK = (
    ("┏━┓╺┳╸┏━┓┏━╸╻┏ ", "╺┳┓┏┓ ┏━╸"),
    ("┗━┓ ┃ ┣━┫┃  ┣┻┓", " ┃┃┣┻┓┃╺┓"),
    ("┗━┛ ╹ ╹ ╹┗━╸╹ ╹", "╺┻┛┗━┛┗━┛"),
)
_WHAT_IT_IS = "An IDE and time-travel debugger for small machines"


class Picker(Screen[None]):
    AUTO_FOCUS: ClassVar = "Menu"
    HORIZONTAL_BREAKPOINTS: ClassVar = [(0, "-narrow"), (120, "-broad")]  # pyright: ignore[reportIncompatibleVariableOverride]
    BINDINGS: ClassVar = [
        Binding("t", "tour", "Take the tour", id="picker.tour"),
        Binding("n,ctrl+n", "new", "New file", id="picker.new"),
        Binding("o,ctrl+o", "open", "Open a file", id="picker.open"),
        Binding("r", "restore", "Restore the example", id="picker.restore"),
        Binding("q", "app.quit", "Quit", id="picker.quit"),
    ]
    DEFAULT_CSS = """
    Picker {
        background: $background;
        #banner { height: 3; padding-left: 1; text-wrap: nowrap; text-overflow: clip; }
        #choices { width: 48; height: 1fr; border: round $border; }
        Menu { pointer: pointer; }
        Preview { width: 1fr; height: 1fr; padding: 0 1; border: round $border-blurred; }
        &.-broad Preview.-prose { padding: 1 3; }
        #hints { height: 1; padding: 0 1; }
        &.-broad #choices { width: 70; padding-left: 1; }
    }
    """

    def __init__(self, languages: Sequence[Language]) -> None:
        super().__init__()
        self._languages = languages
        self._menu = Menu(rows_for(languages), self._show, self._choose)
        self._preview = Preview(self._menu.choice)
        self._banner, self._hints = Static(id="banner"), Static(id="hints")

    @property
    def _ide(self) -> "Ide":
        return cast("Ide", self.app)

    def compose(self) -> ComposeResult:
        yield self._banner
        with Horizontal():
            with Vertical(id="choices") as frame:
                frame.border_title = "Start"
                yield self._menu
            yield self._preview
        yield self._hints

    def on_mount(self) -> None:
        self._ide.theme_changed_signal.subscribe(self, lambda _: self._show())
        self._show()

    def _show(self) -> None:
        colours, choice = palette(self), self._menu.choice
        titles = " · ".join(language.title for language in self._languages)
        beside = (("", colours.text), (_WHAT_IT_IS, colours.title), (titles, colours.muted))
        rows = (
            line((stack, colours.primary), (f"{dbg}  ", colours.accent), words)
            for (stack, dbg), words in zip(_WORDMARK, beside, strict=True)
        )
        self._banner.update(Text("\n").join(rows), layout=False)
        self._preview.show(choice)
        hints = [("↑↓", "choose"), ("←→", "section"), ("Enter", "open")]
        if isinstance(choice, Sample) and choice.copy.edited:
            hints.append(("r", "restore the original"))
        self._hints.update(key_hints(colours, *hints, ("q", "quit")), layout=False)

    def _choose(self, choice: Choice) -> None:
        try:
            if isinstance(choice, Start):
                getattr(self, f"action_{choice.action}")()
            elif isinstance(choice, Recent):
                paths = [short_path(path) for path in choice.paths]
                self._ide.open_program(*read_program(paths, choice.language.name))
            else:
                self._ide.open_program(choice.language, [choice.copy.open()])
        except (SourceError, LanguageError) as error:
            self._ide.refuse(str(error))

    def action_tour(self) -> None:
        try:
            self._ide.open_tour()
        except SourceError as error:
            self._ide.refuse(str(error))

    def action_new(self) -> None:
        ask_new_file(self._ide)

    def action_open(self) -> None:
        ask_open(self._ide)

    def action_restore(self) -> None:
        choice = self._menu.choice
        if not (isinstance(choice, Sample) and choice.copy.edited):
            return
        try:
            kept = choice.copy.restore()
        except OSError as error:
            self._ide.refuse(f"cannot restore {choice.copy.path}: {error.strerror}")
            return
        self.notify(visible(f"Your edits are kept in {kept}"), title="Restored", markup=False)
        self._menu.refresh()
        self._show()
