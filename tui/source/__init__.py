"""The source pane: an editor that also shows where a program stands."""

from .layers.breakpoints import BreakpointMark
from .view import SourceView

__all__ = ["BreakpointMark", "SourceView"]
