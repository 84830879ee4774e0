"""Errors, warnings and notes."""

from collections.abc import Iterable

from rich.style import Style

from ....languages.contract.diagnostics import Diagnostic
from ....themes import Palette
from ..baseline import Baseline
from ..row import POINTER_SLOT, Row
from .layer import Layer, by_line

SIGNS = {"error": "✗", "warning": "!", "note": "i"}
_GRAVEST_FIRST = list(SIGNS)


class DiagnosticLayer(Layer):
    def __init__(self, baseline: Baseline) -> None:
        super().__init__(baseline)
        self._found: dict[int, list[Diagnostic]] = {}

    def set(self, diagnostics: Iterable[Diagnostic], file: str) -> None:
        ordered = sorted(diagnostics, key=lambda found: _GRAVEST_FIRST.index(found.severity))
        self._found = by_line(ordered, file, lambda found: found.span)

    def draw(self, row: Row, line: int, colours: Palette) -> None:
        for found in reversed(self._found.get(line, ())):
            style = colours.severity(found.severity)
            row.sign(POINTER_SLOT, SIGNS[found.severity], style + Style(bold=True))
            row.note(found.message, style + Style(italic=True))
            if found.span and self.intact(row, line):
                row.overlay_span(found.span, style + Style(underline=True))
