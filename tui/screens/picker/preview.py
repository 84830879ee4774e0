"""Shows what the picker's cursor is on."""

from pathlib import Path

from rich.text import Text
from textual.widget import Widget

from ....languages.contract.source import SourceError, ending_of, read_source
from ....languages.visible import visible
from ....themes import palette
from ...text import line, marked_prose
from ...widgets.containment import contain_rendering
from .choices import Choice, Recent, Sample, Start

_MOST_CHARACTERS = 8_000


@contain_rendering
class Preview(Widget):
    def __init__(self, choice: Choice) -> None:
        super().__init__()
        self.show(choice)

    def show(self, choice: Choice) -> None:
        self._choice = choice
        self.set_class(isinstance(choice, Start), "-prose")
        if isinstance(choice, Start):
            title, note = choice.title.rstrip("…"), ""
        elif isinstance(choice, Recent):
            title, note = Path(choice.paths[0]).name, choice.language.title
        else:
            title, note = choice.copy.path.name, choice.language.title
            note += " · with your edits" * choice.copy.edited
        self.border_title, self.border_subtitle = Text(visible(title)), Text(note)
        self.refresh()

    def render(self) -> Text:
        choice = self._choice
        if isinstance(choice, Start):
            return marked_prose(palette(self), choice.about)
        return self._coloured(choice)

    def _coloured(self, choice: Recent | Sample) -> Text:
        colours, language = palette(self), choice.language
        path = choice.paths[0] if isinstance(choice, Recent) else str(choice.copy.path)
        if ending_of(path) in language.binary_endings:
            return line(("not text: it opens as a listing", colours.hint))
        try:
            is_file = isinstance(choice, Recent)
            whole = read_source(path).text if is_file else choice.copy.latest_text()
        except SourceError as error:
            return line((str(error), colours.error))
        head = whole[:_MOST_CHARACTERS]
        lines = head.split("\n")[: self.size.height]
        texts = [Text(visible(one), colours.text) for one in lines]
        for token in language.highlight(head):
            if token.line > len(texts):
                break
            start = token.column - 1
            texts[token.line - 1].stylize(colours.tokens[token.kind], start, start + token.length)
        for text in texts:
            text.expand_tabs(4)
            text.truncate(self.size.width, overflow="ellipsis")
        return Text("\n").join(texts)
