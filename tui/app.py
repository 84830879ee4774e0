"""The application: themes, the palette, and which screen is showing."""

import asyncio
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, TypeAlias

from rich.text import Text
from textual import events
from textual.app import SystemCommand
from textual.screen import Screen

from ..debugger.testing.suite.files import SuiteChoice
from ..languages import Language, Source
from ..languages.registry import installed
from ..languages.visible import visible
from ..themes import SHORT_NAMES, OursFirst, ThemedApp
from .driver import Driver, internal_error
from .preferences.keys import key_of, keymap, rebind
from .preferences.preferences import Preferences
from .screens.debug import DebugScreen
from .typeahead import take_in_turn

if TYPE_CHECKING:
    from ..debugger.recording.entries import Recording
    from .driver.playback import Playback

Subject: TypeAlias = "Driver | Playback | Sequence[Language]"

_INTERNAL_ERROR = 70


class Ide(ThemedApp):
    TITLE = "stackdbg"
    CSS_PATH: ClassVar = "app.tcss"
    # Textual's selection fails on rows that have changed or gone. The editor has its own.
    ALLOW_SELECT: ClassVar = False

    preferences: Preferences | None = None

    key_is_text = False
    """Whether the key that is being handled is a character for an editor or a field. Textual
    knows that only of an action's default keys."""

    def __init__(self, subject: Subject, theme: str | None = None) -> None:
        """Given languages, it opens on the picker, which offers those."""
        super().__init__(theme)
        self.animation_level = "none"
        self._asked_theme = theme
        self._theme_seen = self.theme
        self._languages = subject if isinstance(subject, Sequence) else None
        self._base = self._screen_for(subject)

    @staticmethod
    def _screen_for(subject: Subject) -> Screen[None]:
        if isinstance(subject, Driver):
            return DebugScreen(subject)
        if isinstance(subject, Sequence):
            from .screens.picker.screen import Picker

            return Picker(subject)
        from .screens.player import PlayerScreen

        return PlayerScreen(subject)

    @property
    def debug_screen(self) -> DebugScreen:
        """Raises `AttributeError` while the picker is showing."""
        if not isinstance(self._base, DebugScreen):
            raise AttributeError("no program is open")
        return self._base

    def load_preferences(self, *, remembers: bool) -> None:
        """Before it runs. An app that is not told to leaves the user's files alone."""
        preferences = Preferences([*SHORT_NAMES, *self.available_themes], remembers=remembers)
        rebind(preferences.settings.keys)
        self.set_keymap(keymap())
        if preferences.theme and not self._asked_theme:
            self.theme = SHORT_NAMES.get(preferences.theme, preferences.theme)
        self.preferences, self._theme_seen = preferences, self.theme

    def watch_theme(self, theme: str) -> None:
        if self.preferences and theme != self._theme_seen:
            self._theme_seen = theme
            self.preferences.keep(self.preferences.ui_state._replace(theme=theme))

    def get_system_commands(self, screen: Screen[object]) -> Iterable[SystemCommand]:
        """Without Textual's way to maximise, which knows nothing of panes, or its list of keys."""
        offered = super().get_system_commands(screen)  # pyright: ignore[reportUnknownMemberType]
        return (one for one in offered if one.title not in ("Maximize", "Minimize", "Keys"))

    def deliver_screenshot(self, *args: Any, **kwargs: Any) -> str | None:
        """The palette asks for one on a timer, which may end after the app has closed."""
        return super().deliver_screenshot(*args, **kwargs) if self.screen_stack else None

    def search_themes(self) -> None:
        from .widgets.command_palette import ActionPalette

        if not self._is_closing:
            self.push_screen(ActionPalette([OursFirst], placeholder="Search for themes…"))

    def get_default_screen(self) -> Screen[None]:
        return self._base

    def open_program(
        self, language: Language, sources: Sequence[Source], *, editing: bool = False
    ) -> None:
        """Replaces whatever is showing, without asking about unsaved edits."""
        self._show_only(screen := DebugScreen(Driver(language, sources, {})))
        if editing:
            screen.call_after_refresh(screen.action_do, "edit")

    def open_suite(self, path: str, files: Sequence[str]) -> None:
        """Raises `SuiteError`, `SourceError` or `LanguageError`."""
        from ..debugger.testing.submissions import program_to_debug

        driver = Driver(*program_to_debug(path, files), suite=SuiteChoice(path, 0))
        self._show_only(DebugScreen(driver))

    def open_player(self, recording: "Recording") -> None:
        """Raises `RecordingError`."""
        from .driver.playback import Playback

        self._show_only(self._screen_for(Playback(recording)))

    def once_saved(self, doing: str, then: Callable[[], object]) -> None:
        """Calls `then`, unless the user would rather stay with their unsaved edits."""
        if isinstance(self._base, DebugScreen):
            self._base.unsaved.once_saved(doing, then)
        else:
            then()

    def refuse(self, text: str) -> None:
        if isinstance(self._base, DebugScreen):
            self._base.driver.refuse(text)
        else:
            self.notify(visible(text), severity="error", markup=False)

    def open_picker(self) -> None:
        self._show_only(self._screen_for(self._languages or list(installed().values())))

    def open_tour(self) -> None:
        """Raises `SourceError`."""
        from .screens.tour.example import tour_example
        from .screens.tour.screen import TourScreen

        if example := tour_example():
            self._show_only(TourScreen(Driver(example.language, [example.fresh()], {})))

    def _show_only(self, screen: Screen[None]) -> None:
        """A debug screen ends its run, and with it any recording, as it is removed."""
        while len(self.screen_stack) > 1:
            self.pop_screen()
        # Textual takes one off the screen that it replaces, but gives the first screen none.
        self.screen._push_result_callback(self, None)  # pyright: ignore[reportPrivateUsage, reportUnknownMemberType]
        self._base = screen
        self.switch_screen(screen)  # pyright: ignore[reportUnknownMemberType]

    @property
    def _is_closing(self) -> bool:
        return self.return_code is not None or not self.screen_stack

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.InputEvent | events.Paste):
            await self._until_built()
            if self._is_closing or self._is_on_a_removed_widget(event):
                return
        if isinstance(event, events.Key) and not event.is_forwarded:
            self.app_focus = True
            if isinstance(self._base, DebugScreen):
                self._base.driver.scheduler.note_key()
            if event.key.startswith("alt+") and self._is_escape_then_letter(event):
                await self.on_event(events.Key("escape", None))
                letter = event.character or ""
                event = events.Key(letter, letter)
            is_taken = await take_in_turn(self, event, self._catch_up)
            await self._until_built()  # An earlier key may have opened another screen.
            if is_taken or self._is_closing:
                return
            focused = self.focused
            self.key_is_text = bool(
                focused and focused.check_consume_key(event.key, event.character)
            )
        try:
            await super().on_event(event)
        finally:
            self.key_is_text = False

    async def _until_built(self) -> None:
        while not (self._is_closing or self.screen.is_mounted):
            await asyncio.sleep(0.001)

    def _is_on_a_removed_widget(self, event: events.Event) -> bool:
        """It keeps its place until the next layout, and Textual would ask it to draw itself."""
        if not isinstance(event, events.MouseEvent):
            return False
        return not all(one.is_attached for one, _ in self.screen.get_widgets_at(event.x, event.y))

    def _is_escape_then_letter(self, event: events.Key) -> bool:
        """A terminal sends Alt and a letter as it does Esc and that letter in quick succession."""
        is_letter = bool(event.character and event.character.isalpha())
        return is_letter and event.key not in self.screen.active_bindings

    def _catch_up(self) -> None:
        if isinstance(self._base, DebugScreen):
            self._base.frames.catch_up()

    async def action_quit(self) -> None:
        self.once_saved("quit", self.exit)

    def action_command_palette(self) -> None:
        from .widgets.command_palette import ActionPalette

        if not isinstance(self.screen, ActionPalette):
            self.push_screen(ActionPalette.of(self.screen))

    def action_help_quit(self) -> None:
        """Ctrl+C pauses. Pressed once too often, it should not quit."""
        self.clear_notifications()
        key = key_of("quit")
        is_bound = key in self.screen.active_bindings  # Not while letters are being typed.
        text = f"Nothing is running. {key if is_bound else 'Ctrl+Q'} quits."
        self.notify(text, timeout=3, markup=False)

    def _fatal_error(self) -> None:
        """Textual's own prints a traceback."""
        self.exit(return_code=_INTERNAL_ERROR)
        self.panic(Text(visible(f"stackdbg: {internal_error(self._exception or Exception())}")))
