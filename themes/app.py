"""An application that wears our themes, and offers them first."""

from collections.abc import Callable

from rich.terminal_theme import TerminalTheme
from textual.app import App
from textual.theme import ThemeProvider

from .builtin import DEFAULT_THEME, SHORT_NAMES, THEMES
from .terminal import terminal_colours


class OursFirst(ThemeProvider):
    @property
    def commands(self) -> list[tuple[str, Callable[[], None]]]:
        place = {theme.name: index for index, theme in enumerate(THEMES)}
        return sorted(super().commands, key=lambda command: place.get(command[0], len(place)))


class ThemedApp(App[None]):
    def __init__(self, theme: str | None) -> None:
        self._terminals: dict[str, TerminalTheme] = {}
        super().__init__()
        for own in THEMES:
            self.register_theme(own)
        self.theme = SHORT_NAMES.get(theme, theme) if theme else DEFAULT_THEME

    @property
    def ansi_theme(self) -> TerminalTheme:
        """Textual asks for it with each widget that it paints."""
        if self.theme not in self._terminals:
            self._terminals[self.theme] = terminal_colours(self.current_theme)
        return self._terminals[self.theme]

    def refresh_css(self, animate: bool = True) -> None:
        if self.screen_stack:
            super().refresh_css(animate)
        else:  # The first theme. The styles are parsed anyway as the screen is mounted.
            self.stylesheet.set_variables(self.get_css_variables())
