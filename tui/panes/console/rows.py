"""The rows of a terminal as styled text. pyte is slow to import, so it waits for output."""

import re
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from itertools import groupby
from typing import TYPE_CHECKING

from rich.color import ColorParseError
from rich.style import Style
from rich.text import Text

if TYPE_CHECKING:
    from pyte.screens import Char

Row = Mapping[int, "Char"]


def width_of(row: Row) -> int:
    shown = (
        x for x, cell in row.items() if cell[:1] != (" ",) or cell.bg != "default" or cell.reverse
    )
    return max(shown, default=-1) + 1


def text_of(row: Row, plain: Style) -> Text:
    from pyte.screens import Char

    text, blank = Text(end=""), Char(" ")
    cells = (row.get(x, blank) for x in range(width_of(row)))
    for look, run in groupby(cells, lambda cell: cell._replace(data="")):
        text.append("".join(cell.data for cell in run), plain + _style(look))
    return text


@lru_cache(maxsize=1024)
def _style(look: "Char") -> Style:
    style = Style(
        bold=look.bold or None,
        italic=look.italics or None,
        underline=look.underscore or None,
        strike=look.strikethrough or None,
        reverse=look.reverse or None,
    )
    with suppress(ColorParseError):
        style += Style(color=_colour(look.fg), bgcolor=_colour(look.bg))
    return style


def _colour(name: str) -> str | None:
    """From pyte's name for it to Rich's. pyte spells one of them `bfightmagenta`."""
    if re.fullmatch("[0-9a-f]+", name):
        return f"#{name}"
    name = re.sub("^b[rf]ight", "bright_", name).replace("brown", "yellow")
    return None if name == "default" else name
