"""The panes, and where each goes. To add one, list it here."""

from .breakpoints import BreakpointsPane
from .calls import CallsPane
from .displays import DisplaysPane
from .messages import MessagesPane
from .pane import Pane
from .scopes import ScopesPane
from .stack import StackPane
from .trace import TracePane

STATE: tuple[type[Pane], ...] = (StackPane, DisplaysPane)
"""Always in view, if they apply."""
SIDE: tuple[type[Pane], ...] = (CallsPane, ScopesPane)
"""Tabs beside the source."""
LOGS: tuple[type[Pane], ...] = (TracePane, MessagesPane)
"""Tabs beside the console."""
ROAMING: tuple[type[Pane], ...] = (BreakpointsPane,)
"""With `SIDE` on a wide screen, and otherwise with `LOGS`, where there is room for more tabs."""
