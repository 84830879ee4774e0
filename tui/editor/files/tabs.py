"""A tab for each file of a program, drawn in the source's border."""

import os
from collections.abc import Collection, Sequence

from rich.style import Style
from rich.text import Text

from ....themes import Palette
from ...text import line

_GAP = " · "


def file_tabs(
    files: Sequence[str], front: str, modified: Collection[str], room: int, colours: Palette
) -> Text:
    """As many tabs as fit in `room` cells, `front` among them. Each knows its `file` as meta."""
    names = [os.path.basename(file) for file in files]
    tabs: list[Text] = []
    for file, name in zip(files, names, strict=True):
        style = colours.text + Style(bold=True, underline=True)
        tab = line(
            (name if names.count(name) == 1 else file, style if file == front else colours.muted),
            (" ●" * (file in modified), colours.warning),
        )
        tab.stylize(Style(meta={"file": file}))
        tabs.append(tab)

    def between(first: int, last: int) -> Text:
        more = [line((mark, colours.muted)) for mark in "<>"]
        shown = more[:1] * (first > 0) + tabs[first : last + 1] + more[1:] * (last < len(tabs) - 1)
        return line((_GAP, colours.faint)).join(shown)

    at, first, last = files.index(front), 0, len(tabs) - 1
    while first < last and between(first, last).cell_len > room > 0:
        first, last = (first + 1, last) if at - first > last - at else (first, last - 1)
    return between(first, last)
