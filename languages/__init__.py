"""The adapter contract: all that a language must give to be debugged. See docs/adapters.md."""

from .diagnostics import Diagnostic, LoadError
from .evolution import CannotMutate, Change, Evolution, Generation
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
    TokenKind,
    WordDoc,
)
from .machine import EditError, Machine, Snapshot, Status, Stops
from .pages import Pager, Pages
from .simple_machine import Fault, InputNeeded, SimpleMachine, Step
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
    StackFrame,
    Thread,
    Transfer,
    Value,
    Variable,
)

__all__ = [
    "CannotMutate",
    "Cell",
    "Change",
    "Definition",
    "Diagnostic",
    "EditError",
    "Effect",
    "Evolution",
    "Example",
    "Fault",
    "Flow",
    "Frame",
    "Generation",
    "Hint",
    "Host",
    "InputNeeded",
    "Language",
    "LoadError",
    "Machine",
    "MemoryRow",
    "Option",
    "Options",
    "Pager",
    "Pages",
    "Point",
    "Position",
    "Program",
    "Region",
    "Scope",
    "SimpleMachine",
    "Site",
    "Snapshot",
    "Source",
    "Span",
    "StackFrame",
    "Status",
    "Step",
    "Stops",
    "Thread",
    "Token",
    "TokenKind",
    "Transfer",
    "Value",
    "Variable",
    "WordDoc",
]

honour_environment()
