"""Code that the user types while a program stands still: `eval` and `call`."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from .diagnostics import Diagnostic
from .source import Source
from .views import Cell

if TYPE_CHECKING:
    from .language import Definition, Site

TYPED_FRAME = "typed code"
"""The name of its outermost frame, and of the word that its own tokens belong to."""


def is_typed(name: str) -> bool:
    """Whether a source's name, or a place that is spelt with one, is that of typed code."""
    return name.startswith("<typed-")


class Call(NamedTuple):
    """`call NAME(1, 2)` has `arguments`, and `call NAME(R0=1)` has `named` ones. An argument that
    is no integer is text, as the language writes it."""

    name: str
    arguments: tuple[int | str, ...] = ()
    named: tuple[tuple[str, int], ...] = ()

    def __str__(self) -> str:
        parts = [*map(str, self.arguments), *(f"{name}={value}" for name, value in self.named)]
        return f"{self.name}({', '.join(parts)})"


class Snippet:
    """Typed code that has loaded. Its addresses are its own for as long as the program lasts.

    `start` is whatever the machine needs to run it, and `names` whatever later snippets need to
    know of it and those before it. `entries` are where `break NAME` stops inside it. `sets` are
    the cells that change as it begins, before any step.
    """

    def __init__(
        self,
        source: Source,
        start: Any,
        sites: "Sequence[Site]" = (),
        *,
        definitions: "Sequence[Definition]" = (),
        entries: Mapping[str, Sequence[int]] | None = None,
        names: Any = None,
        sets: Sequence[Cell] = (),
        warnings: Sequence[Diagnostic] = (),
    ) -> None:
        self.source = source
        self.start = start
        self.sites = sites
        self.definitions = definitions
        self.entries = entries or {}
        self.names = names
        self.sets = sets
        self.warnings = warnings
        self.call: Call | None = None
        """The debugger sets this, if the snippet came from `Program.load_call`."""
