"""The language's built-in words: all their names, and below those what each does."""

import textwrap
from collections.abc import Sequence

from rich.text import Text

from ...themes import palette
from ..driver import Driver
from ..preferences.keys import with_keys
from ..text import line
from ..widgets.pane import WrappingPane

_WIDEST_NAME = 10


class WordsPane(WrappingPane):
    def __init__(self, driver: Driver) -> None:
        super().__init__(driver)
        self._words = list(driver.language.words().items())
        self._names: list[str] = []
        self.set_footnote(Text(with_keys("{eval} runs code · scroll for meanings")))

    def lay_out(self) -> None:
        names = " ".join(name for name, _ in self._words)
        self._names = [*textwrap.wrap(names, max(20, self.wrap_width), break_on_hyphens=False), ""]
        self.rows.show(len(self._names) + len(self._words))

    def draw_rows(self, rows: range) -> Sequence[Text]:
        return [self._row(index) for index in rows]

    def _row(self, index: int) -> Text:
        colours = palette(self)
        if index < len(self._names):
            return line((self._names[index], colours.primary))
        name, doc = self._words[index - len(self._names)]
        width = min(_WIDEST_NAME, max(len(one) for one, _ in self._words))
        return line(
            (f"{name:<{width}} ", colours.primary),
            (f"{doc.signature} ".lstrip(), colours.muted),
            (doc.text, colours.text),
        )

    def choose(self, index: int) -> None:
        """A row has room for only the start of a long description."""
        if index >= len(self._names):
            self.driver.submit(f"help {self._words[index - len(self._names)][0]}", "typed")
