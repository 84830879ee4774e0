"""The panes, and where each goes. To add one, list it here."""

from ..widgets.pane import Pane
from .breakpoints import BreakpointsPane
from .calls import CallsPane
from .chart import ChartPane
from .displays import DisplaysPane
from .lower_code import LowerPane
from .memory.pane import MemoryPane
from .messages import MessagesPane
from .origin import OriginPane
from .outcomes import OutcomesPane
from .problems import ProblemsPane
from .profile import ProfilePane
from .registers import RegistersPane
from .stack import StackPane
from .threads.pane import ThreadsPane
from .trace import TracePane
from .variables import VariablesPane

STATE: tuple[type[Pane], ...] = (RegistersPane, StackPane, DisplaysPane)
"""Always in view, if they apply."""
THREADS: tuple[type[Pane], ...] = (ThreadsPane,)
"""Above `STATE` and `SIDE`."""
SIDE: tuple[type[Pane], ...] = (CallsPane, VariablesPane, MemoryPane, StackPane)
"""Tabs beside the source; the stack only when there is no room for it in `STATE`."""
BELOW_WHEN_CROWDED: tuple[type[Pane], ...] = (MemoryPane, StackPane, CallsPane, VariablesPane)
"""With `LOGS`, when registers or threads take all the room beside the source."""
OUTPUT: tuple[type[Pane], ...] = (ChartPane,)
"""The first tabs beside the console."""
LOGS: tuple[type[Pane], ...] = (
    OriginPane,
    OutcomesPane,
    TracePane,
    MessagesPane,
    ProblemsPane,
    ProfilePane,
)
"""Tabs beside the console."""
CODE: tuple[type[Pane], ...] = (LowerPane,)
"""Under the source on a tall screen, and otherwise with `ROAMING`."""
ROAMING: tuple[type[Pane], ...] = (BreakpointsPane,)
"""With `SIDE` on a wide screen, and otherwise with `LOGS`, where there is room for more tabs."""
