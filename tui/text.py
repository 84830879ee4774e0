"""Styled text that is safe to show, whatever a program holds."""

from rich.style import Style
from rich.text import Text
from textual.strip import Strip
from textual.widget import Widget

from ..languages import Span
from ..languages.visible import visible
from ..themes import Palette
from .preferences.keys import with_keys

Part = tuple[str, Style]


def line(*parts: Part) -> Text:
    """One line, with no markup and no control characters."""
    text = Text(end="")
    for content, style in parts:
        text.append(visible(content).replace("\n", "␊").replace("\t", " "), style)
    return text


def strip_of(text: Text, widget: Widget, base: Style) -> Strip:
    """As wide as `widget`. Quicker than leaving it to Textual, which would wrap and link it."""
    segments = text.render(widget.app.console)  # pyright: ignore[reportUnknownMemberType]
    return Strip(segments).adjust_cell_length(widget.size.width, base).apply_style(base)


def key_hints(colours: Palette, *hints: tuple[str, str]) -> Text:
    """`s step  n next`, from keys and what they do. `{action}` stands for its key."""
    texts = (
        line((with_keys(key), colours.key), (f" {does}", colours.muted)) for key, does in hints
    )
    return Text("  ").join(texts)


def marked_prose(colours: Palette, prose: str) -> Text:
    """Our own prose, in which what stands between backticks is a key or code."""
    styles = (colours.text, colours.accent + Style(bold=True))
    return Text.assemble(*((part, styles[at % 2]) for at, part in enumerate(prose.split("`"))))


def short_place(span: Span | None, main_file: str) -> str:
    if span is None:
        return ""
    return f"{span.line}:{span.column}" if span.file == main_file else f"{span.file}:{span.line}"
