"""What Find has found."""

import re

from rich.style import Style

from ....themes import Palette
from ..row import Row


def draw_matches(row: Row, sought: re.Pattern[str], cursor: int | None, colours: Palette) -> None:
    """The match that starts at index `cursor` stands out from the rest."""
    for match in sought.finditer(row.text):
        if match.start() > row.columns.stop:
            break
        style = colours.cursor if match.start() == cursor else colours.selection
        row.overlay(*match.span(), style + Style(underline=True))
