"""The application: themes, the palette, and the one screen."""

from typing import ClassVar

from rich.text import Text
from textual.app import App

from ..languages.visible import visible
from ..themes import DEFAULT_THEME, THEMES
from .driver import Driver, internal_error
from .workbench import Workbench


class Ide(App[None]):
    TITLE = "stackdbg"
    CSS_PATH: ClassVar = "app.tcss"

    def __init__(self, driver: Driver, theme: str | None = None) -> None:
        super().__init__()
        for own in THEMES:
            self.register_theme(own)
        self.theme = theme or DEFAULT_THEME
        self.animation_level = "none"
        self.workbench = Workbench(driver)

    def get_default_screen(self) -> Workbench:
        return self.workbench

    async def action_quit(self) -> None:
        self.workbench.leave()

    def _fatal_error(self) -> None:
        """Textual's own prints a traceback."""
        self.panic(Text(visible(f"stackdbg: {internal_error(self._exception)}")))
