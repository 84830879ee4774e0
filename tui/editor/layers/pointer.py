"""The token that runs next, and where it leads."""

from ....languages.contract.source import Span
from ....themes import Palette
from ..row import POINTER_SLOT, Row
from .layer import Layer


class PointerLayer(Layer):
    span: Span | None = None
    destination: Span | None = None
    fault = False
    sign = "▶"

    def draw(self, row: Row, line: int, colours: Palette) -> None:
        if self.destination and self.destination.line == line:
            row.sign(POINTER_SLOT, "↳", colours.jump)
            if self.intact(row, line):
                row.overlay_span(self.destination, colours.jump_target)
        if self.span and self.span.line == line:
            row.number_style = colours.error if self.fault else colours.accent
            row.background = colours.fault_line if self.fault else colours.next_line
            row.sign(POINTER_SLOT, "✗" if self.fault else self.sign, row.number_style)
            if self.intact(row, line):
                token = colours.fault_token if self.fault else colours.next_token
                row.overlay_span(self.span, token)
