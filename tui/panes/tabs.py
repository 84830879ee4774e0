"""The panes that can be tabs: when each appears, and where. To add one, list it here."""

import os
from typing import TYPE_CHECKING

from ...debugger import Session
from ...languages.contract import ability_checks as abilities
from ...languages.contract.ability_checks import supports
from ..driver.threads import has_threads
from ..widgets.pane import Pane
from ..widgets.tab_group import Tab, Tabs

if TYPE_CHECKING:
    from .chart import ChartPane
    from .memory.pane import MemoryPane
    from .messages import MessagesPane
    from .origin import OriginPane
    from .problems import ProblemsPane
    from .results.pane import ResultsPane
    from .stack import StackPane
    from .tests import TestsPane
    from .threads.pane import ThreadsPane


def _chart(session: Session) -> str:
    count = len(session.machine.chart() or ())
    return f"Chart {count:,}" if count else "Chart" * supports(session.machine, abilities.CHART)


def _lower_code(session: Session) -> str:
    name = source.name if (source := session.program.lower_source()) else ""
    if name.startswith("<"):  # Text that comes from no file is named like `<bytecode>`.
        return os.path.splitext(name.strip("<>"))[0].capitalize()
    return os.path.basename(name)


def _threads(session: Session) -> str:
    forks = supports(session.program, abilities.FORKING)
    return "Forks" if forks else "Threads" * has_threads(session)


def _variables(session: Session) -> str:
    scopes = session.machine.scopes(session.thread)
    return scopes[0].title if len(scopes) == 1 else "Variables" * bool(scopes)


BREAKPOINTS: Tab[Pane] = Tab("breakpoints:BreakpointsPane", "Breakpoints")
CALLS: Tab[Pane] = Tab("calls:CallsPane", "Calls")
CHART: "Tab[ChartPane]" = Tab("chart:ChartPane", _chart)
DISPLAYS: Tab[Pane] = Tab(
    "displays:DisplaysPane", lambda session: "Displays" * bool(session.displays)
)
LOWER_CODE: Tab[Pane] = Tab("lower_code:LowerPane", _lower_code)
MEMORY: "Tab[MemoryPane]" = Tab(
    "memory.pane:MemoryPane",
    lambda session: "Memory" * supports(session.machine, abilities.MEMORY),
    stays=True,
)
MESSAGES: "Tab[MessagesPane]" = Tab("messages:MessagesPane", "Messages")
ORIGIN: "Tab[OriginPane]" = Tab("origin:OriginPane", "Origin", on_request=True)
OUTCOMES: Tab[Pane] = Tab(
    "outcomes:OutcomesPane", lambda session: "Outcomes" * bool(session.search)
)
PROBLEMS: "Tab[ProblemsPane]" = Tab("problems:ProblemsPane", "Problems", on_request=True)
PROFILE: Tab[Pane] = Tab("profile:ProfilePane", lambda session: "Profile" * bool(session.profile))
REGISTERS: Tab[Pane] = Tab(
    "registers:RegistersPane",
    lambda session: "Registers" * supports(session.machine, abilities.REGISTERS),
)
RESULTS: "Tab[ResultsPane]" = Tab("results.pane:ResultsPane", "Results", on_request=True)
STACK: "Tab[StackPane]" = Tab("stack:StackPane", "Stack")
TESTS: "Tab[TestsPane]" = Tab("tests:TestsPane", "Tests", on_request=True)
THREADS: "Tab[ThreadsPane]" = Tab("threads.pane:ThreadsPane", _threads)
TRACE: Tab[Pane] = Tab("trace:TracePane", "Trace")
VARIABLES: Tab[Pane] = Tab("variables:VariablesPane", _variables, stays=True, name="scopes")
WORDS: Tab[Pane] = Tab("words:WordsPane", "Words", on_request=True)

STATE: Tabs = (REGISTERS, STACK, DISPLAYS)
"""Always in view, if they apply."""
SIDE: Tabs = (CALLS, VARIABLES, MEMORY, STACK)
"""Beside the source; the stack only when there is no room for it in `STATE`."""
BELOW_WHEN_CROWDED: Tabs = (MEMORY, STACK, CALLS, VARIABLES)
"""With `LOGS`, when registers or threads take all the room beside the source."""
LOGS: Tabs = (ORIGIN, RESULTS, OUTCOMES, WORDS, TRACE, TESTS, MESSAGES, PROBLEMS, PROFILE)
"""Beside the console, after the chart."""
CODE: Tabs = (LOWER_CODE,)
"""Under the source on a tall screen, and otherwise with `ROAMING`."""
ROAMING: Tabs = (BREAKPOINTS,)
"""With `SIDE` on a wide screen, and otherwise with `LOGS`, where there is room for more tabs."""
