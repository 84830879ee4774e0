"""Keeps a bug in drawing one widget from ending the IDE, and with it the user's run."""

from collections.abc import Generator
from contextlib import contextmanager
from typing import TypeVar

from rich.segment import Segment
from textual.geometry import Region
from textual.message import Message
from textual.strip import Strip
from textual.widget import Widget

FAILED = "✗ cannot be drawn"

W = TypeVar("W", bound=Widget)


class DrawingFailed(Message):
    def __init__(self, error: Exception) -> None:
        super().__init__()
        self.error = error


@contextmanager
def contained(widget: Widget) -> Generator[None]:
    """The widget has the class `-failed` until it is next brought up to date without an error."""
    try:
        yield
    except Exception as error:
        widget.add_class("-failed").refresh()
        widget.post_message(DrawingFailed(error))
    else:
        if widget.has_class("-failed"):
            widget.remove_class("-failed").refresh()


def contain_rendering(kind: type[W]) -> type[W]:
    """For a class whose `render` or `render_line` looks at the program."""
    render_lines = kind.render_lines

    def render_or_apologise(self: W, crop: Region) -> list[Strip]:
        try:
            return render_lines(self, crop)
        except Exception as error:
            self.post_message(DrawingFailed(error))
            rows = [(FAILED if y == 0 else "").ljust(crop.right) for y in crop.line_range]
            return [Strip([Segment(row[crop.x : crop.right], self.rich_style)]) for row in rows]

    kind.render_lines = render_or_apologise
    return kind
