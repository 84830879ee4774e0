"""What a command is."""

from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Literal, NamedTuple

from ..replies import Reply, Work

if TYPE_CHECKING:
    from ..session import Session

Handler = Callable[["Session", str], Reply | Work[Reply]]
Argument = Literal["", "place", "expression", "moment", "breakpoint", "command", "thread", "test"]


class Command(NamedTuple):
    """`key` runs it in the IDE. A move has a `direction`: 1 forwards, -1 backwards.
    `repeats` lets Enter run it again, and `completes` names what its argument is."""

    name: str
    arguments: str
    summary: str
    handler: Handler
    key: str = ""
    aliases: tuple[str, ...] = ()
    direction: Literal[-1, 0, 1] = 0
    repeats: bool = False
    completes: Argument = ""

    @property
    def usage(self) -> str:
        return f"{self.name} {self.arguments}".strip()

    @property
    def needs_argument(self) -> bool:
        return bool(self.arguments) and not self.arguments.startswith("[")


def deferred(module: str, handler: str) -> Handler:
    """A handler in this folder whose module is slow to import, so that it waits for first use."""

    @cache
    def imported() -> Handler:
        return getattr(import_module(f".{module}", __package__), handler)

    return lambda session, argument: imported()(session, argument)
