"""The adapter contract: all that a language must give to be debugged."""

from .diagnostics import Diagnostic, LoadError
from .host import Host
from .hot_loops import honour_environment
from .language import (
    Definition,
    Example,
    Hint,
    Language,
    Option,
    Options,
    Program,
    Site,
    Token,
    WordDoc,
)
from .machine import EditError, Machine, Snapshot, Status, Stops
from .pages import Pager
from .source import Source, Span
from .views import (
    Cell,
    Effect,
    Flow,
    Frame,
    MemoryRow,
    Point,
    Position,
    Region,
    Scope,
    Thread,
    Transfer,
    Value,
    Variable,
)

__all__ = [
    "Cell",
    "Definition",
    "Diagnostic",
    "EditError",
    "Effect",
    "Example",
    "Flow",
    "Frame",
    "Hint",
    "Host",
    "Language",
    "LoadError",
    "Machine",
    "MemoryRow",
    "Option",
    "Options",
    "Pager",
    "Point",
    "Position",
    "Program",
    "Region",
    "Scope",
    "Site",
    "Snapshot",
    "Source",
    "Span",
    "Status",
    "Stops",
    "Thread",
    "Token",
    "Transfer",
    "Value",
    "Variable",
    "WordDoc",
]

honour_environment()
