"""The adapter contract: all that a language must give to be debugged. See docs/adapters.md."""

from . import hot_loops as hot_loops  # First, as it chooses between compiled modules and sources.
from .contract.diagnostics import Diagnostic, LoadError
from .contract.evolution import CannotMutate, Change, Evolution, Generation
from .contract.findings import Signature, Unreachable
from .contract.host import Host
from .contract.language import (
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
    WholeDefinition,
    WordDoc,
)
from .contract.machine import EditError, Machine, Snapshot, Status, Stops
from .contract.pages import Pager, Pages
from .contract.source import Source, Span
from .contract.typed_code import Call, Snippet
from .contract.views import (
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
from .toolkit.address_marks import AddressMarks
from .toolkit.compiled_machine import CompiledMachine, CompiledStackMachine
from .toolkit.simple_machine import Fault, InputNeeded, SimpleMachine, Step

__all__ = [
    "AddressMarks",
    "Call",
    "CannotMutate",
    "Cell",
    "Change",
    "CompiledMachine",
    "CompiledStackMachine",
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
    "Signature",
    "SimpleMachine",
    "Site",
    "Snapshot",
    "Snippet",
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
    "Unreachable",
    "Value",
    "Variable",
    "WholeDefinition",
    "WordDoc",
]
