"""The editor's buffer."""

from collections.abc import Callable

from rich.cells import cell_len
from textual.expand_tabs import expand_tabs_inline
from textual.geometry import Size
from textual.widgets.text_area import Document, EditResult, Location

from ...languages.visible import visible

TAB_WIDTH = 4


def width_of(text: str) -> int:
    """The cells that `text` takes at the start of a line."""
    return cell_len(expand_tabs_inline(text, TAB_WIDTH) if "\t" in text else text)


class SourceDocument(Document):
    """Text in which only a line feed ends a line.

    `lines`, which are measured and drawn, have symbols in place of control characters. `text` and
    `get_text_range`, which are saved, copied and undone, have the characters themselves.
    `on_replace` is told each range that was replaced, and by how many lines.
    """

    def __init__(self, text: str, on_replace: Callable[[Location, Location, int], None]) -> None:
        super().__init__("")
        self._on_replace = on_replace
        self._exact = text.split("\n")
        self._lines = visible(text).split("\n")
        self._widths = [width_of(line) for line in self._lines]

    @property
    def text(self) -> str:
        return "\n".join(self._exact)

    def get_size(self, tab_width: int) -> Size:
        return Size(max(self._widths), len(self._widths))

    def get_text_range(self, start: Location, end: Location) -> str:
        (top, left), (bottom, right) = self._within(start, end)
        lines = self._exact[top : bottom + 1]
        lines[-1] = lines[-1][:right]
        lines[0] = lines[0][left:]
        return "\n".join(lines)

    def replace_range(self, start: Location, end: Location, text: str) -> EditResult:
        start, end = self._within(start, end)
        (top, left), (bottom, right) = start, end
        replaced = self.get_text_range(start, end)
        lines = (self._exact[top][:left] + text).split("\n")
        new_end = (top + len(lines) - 1, len(lines[-1]))
        lines[-1] += self._exact[bottom][right:]
        shown = [visible(line) for line in lines]
        self._exact[top : bottom + 1] = lines
        self._lines[top : bottom + 1] = shown
        self._widths[top : bottom + 1] = map(width_of, shown)
        self._on_replace(start, end, len(lines))
        return EditResult(new_end, replaced)

    def _within(self, start: Location, end: Location) -> tuple[Location, Location]:
        return min(start, end, self.end), min(max(start, end), self.end)
