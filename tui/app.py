"""The application: themes, the palette, and which screen is showing."""

from collections.abc import Callable, Iterable, Sequence
from typing import ClassVar

from rich.text import Text
from textual import events
from textual.app import SystemCommand
from textual.screen import Screen

from ..languages import Language, Source
from ..languages.registry import installed
from ..languages.visible import visible
from ..themes import SHORT_NAMES, OursFirst, ThemedApp
from .controllers.commands import Workbench
from .driver import Driver, internal_error
from .driver.playback import Playback
from .preferences.keys import key_of, rebind
from .preferences.preferences import Preferences
from .screens.player import PlayerScreen
from .typeahead import take_in_turn
from .widgets.command_palette import ActionPalette

_INTERNAL_ERROR = 70


class Ide(ThemedApp):
    TITLE = "stackdbg"
    CSS_PATH: ClassVar = "app.tcss"
    # Textual's selection fails on rows that have changed or gone. The editor has its own.
    ALLOW_SELECT: ClassVar = False

    preferences: Preferences | None = None

    def __init__(self, driver: Driver | Sequence[Language], theme: str | None = None) -> None:
        """Given languages in place of a `driver`, it opens on the picker, which offers those."""
        super().__init__(theme)
        self.animation_level = "none"
        self._asked_theme = theme
        self._theme_seen = self.theme
        self._languages = None if isinstance(driver, Driver) else driver
        self._base = self._screen_for(driver)

    @staticmethod
    def _screen_for(subject: Driver | Sequence[Language]) -> Screen[None]:
        if isinstance(subject, Driver):
            return PlayerScreen(subject) if isinstance(subject, Playback) else Workbench(subject)
        from .screens.picker.screen import Picker

        return Picker(subject)

    @property
    def workbench(self) -> Workbench:
        """Raises `AttributeError` while the picker is showing."""
        if not isinstance(self._base, Workbench):
            raise AttributeError("no program is open")
        return self._base

    def after_first_frame(self, call: Callable[[], None]) -> None:
        """For an app that has not yet been run."""
        if isinstance(self._base, Workbench):
            self._base.on_first_frame = call
        else:
            self.call_after_refresh(call)

    def load_preferences(self, *, remembers: bool) -> None:
        """Before it runs. An app that is not told to leaves the user's files alone."""
        preferences = Preferences([*SHORT_NAMES, *self.available_themes], remembers=remembers)
        rebind(preferences.settings.keys)
        if preferences.theme and not self._asked_theme:
            self.theme = SHORT_NAMES.get(preferences.theme, preferences.theme)
        self.preferences, self._theme_seen = preferences, self.theme

    def watch_theme(self, theme: str) -> None:
        if self.preferences and theme != self._theme_seen:
            self._theme_seen = theme
            self.preferences.keep(self.preferences.ui_state._replace(theme=theme))

    def get_system_commands(self, screen: Screen[object]) -> Iterable[SystemCommand]:
        """Without Textual's way to maximise, which knows nothing of panes."""
        offered = super().get_system_commands(screen)  # pyright: ignore[reportUnknownMemberType]
        return (one for one in offered if one.title not in ("Maximize", "Minimize"))

    def search_themes(self) -> None:
        self.push_screen(ActionPalette([OursFirst], placeholder="Search for themes…"))

    def get_default_screen(self) -> Screen[None]:
        return self._base

    def open_program(self, language: Language, sources: Sequence[Source]) -> None:
        """Replaces whatever is showing, without asking about unsaved edits."""
        self._show_only(Workbench(Driver(language, sources, {})))

    def open_player(self, playback: Playback) -> None:
        self._show_only(PlayerScreen(playback))

    def open_picker(self) -> None:
        self._show_only(self._screen_for(self._languages or list(installed().values())))

    def open_tour(self) -> None:
        """Raises `SourceError`."""
        from .screens.tour.example import tour_example
        from .screens.tour.screen import TourScreen

        if example := tour_example():
            self._show_only(TourScreen(Driver(example.language, [example.fresh()], {})))

    def _show_only(self, screen: Screen[None]) -> None:
        """A workbench ends its run, and with it any recording, as it is removed."""
        while len(self.screen_stack) > 1:
            self.pop_screen()
        # Textual takes one off the screen that it replaces, but gives the first screen none.
        self.screen._push_result_callback(self, None)  # pyright: ignore[reportPrivateUsage, reportUnknownMemberType]
        self._base = screen
        self.switch_screen(screen)  # pyright: ignore[reportUnknownMemberType]

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.InputEvent) and not self.screen_stack:
            return  # It was still on its way when the app closed.
        if isinstance(event, events.Key) and not event.is_forwarded:
            self.app_focus = True
            if event.key.startswith("alt+") and self._is_escape_then_letter(event):
                await self.on_event(events.Key("escape", None))
                letter = event.character or ""
                event = events.Key(letter, letter)
            if await take_in_turn(self, event, self._catch_up) or not self.screen_stack:
                return
        await super().on_event(event)

    def _is_escape_then_letter(self, event: events.Key) -> bool:
        """A terminal sends Alt and a letter as it does Esc and that letter in quick succession."""
        is_letter = bool(event.character and event.character.isalpha())
        return is_letter and event.key not in self.screen.active_bindings

    def _catch_up(self) -> None:
        if isinstance(self._base, Workbench):
            self._base.catch_up()

    async def action_quit(self) -> None:
        if isinstance(self._base, Workbench):
            self._base.leave()
        else:
            self.exit()

    def action_command_palette(self) -> None:
        if not isinstance(self.screen, ActionPalette):
            self.push_screen(ActionPalette(id="--command-palette"))

    def action_help_quit(self) -> None:
        """Ctrl+C pauses. Pressed once too often, it should not quit."""
        self.clear_notifications()
        key = key_of("quit")
        is_bound = key in self.screen.active_bindings  # Not while letters are being typed.
        text = f"Nothing is running. {key if is_bound else 'Ctrl+Q'} quits."
        self.notify(text, timeout=3, markup=False)

    def _fatal_error(self) -> None:
        """Textual's own prints a traceback."""
        self._return_code = _INTERNAL_ERROR
        self.panic(Text(visible(f"stackdbg: {internal_error(self._exception)}")))
