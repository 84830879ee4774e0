"""The application: themes, the palette, and the one screen."""

from collections.abc import Sequence
from typing import ClassVar

from rich.text import Text
from textual import events
from textual.app import App
from textual.screen import Screen

from ..languages import Language, Source
from ..languages.visible import visible
from ..themes import DEFAULT_THEME, THEMES
from .command_palette import ActionPalette
from .driver import Driver, internal_error
from .driver.playback import Playback
from .player import PlayerScreen
from .typeahead import take_in_turn
from .workbench import Workbench

_INTERNAL_ERROR = 70


class Ide(App[None]):
    TITLE = "stackdbg"
    CSS_PATH: ClassVar = "app.tcss"

    def __init__(self, driver: Driver, theme: str | None = None) -> None:
        super().__init__()
        for own in THEMES:
            self.register_theme(own)
        self.theme = theme or DEFAULT_THEME
        self.animation_level = "none"
        self.workbench = PlayerScreen(driver) if isinstance(driver, Playback) else Workbench(driver)

    def refresh_css(self, animate: bool = True) -> None:
        if self.screen_stack:
            super().refresh_css(animate)
        else:  # The first theme. The styles are parsed anyway as the screen is mounted.
            self.stylesheet.set_variables(self.get_css_variables())

    def get_default_screen(self) -> Workbench:
        return self.workbench

    def open_program(self, language: Language, sources: Sequence[Source]) -> None:
        """Replaces whatever is showing, without asking about unsaved edits."""
        self.workbench = Workbench(Driver(language, sources, {}))
        self._show_only(self.workbench)

    def _show_only(self, screen: Screen[None]) -> None:
        """A workbench ends its run, and with it any recording, as it is removed."""
        while len(self.screen_stack) > 1:
            self.pop_screen()
        # Textual takes one off the screen that it replaces, but gives the first screen none.
        self.screen._push_result_callback(self, None)  # pyright: ignore[reportPrivateUsage, reportUnknownMemberType]
        self.switch_screen(screen)  # pyright: ignore[reportUnknownMemberType]

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.InputEvent) and not self.screen_stack:
            return  # It was still on its way when the app closed.
        if isinstance(event, events.Key) and not event.is_forwarded:
            self.app_focus = True
            if await take_in_turn(self, event, self.workbench.catch_up) or not self.screen_stack:
                return
        await super().on_event(event)

    async def action_quit(self) -> None:
        self.workbench.leave()

    def action_command_palette(self) -> None:
        if not isinstance(self.screen, ActionPalette):
            self.push_screen(ActionPalette(id="--command-palette"))

    def action_help_quit(self) -> None:
        """Ctrl+C pauses. Pressed once too often, it should not offer to quit."""

    def _fatal_error(self) -> None:
        """Textual's own prints a traceback."""
        self._return_code = _INTERNAL_ERROR
        self.panic(Text(visible(f"stackdbg: {internal_error(self._exception)}")))
