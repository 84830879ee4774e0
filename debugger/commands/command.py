"""What a command is."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Literal, NamedTuple

from ..replies import Reply, Work

if TYPE_CHECKING:
    from ..session import Session


class Command(NamedTuple):
    """`key` runs it in the IDE. A move has a `direction`: 1 forwards, -1 backwards.
    `repeats` lets Enter run it again, and `completes` names what its argument is."""

    name: str
    arguments: str
    summary: str
    handler: "Callable[[Session, str], Reply | Work[Reply]]"
    key: str = ""
    aliases: tuple[str, ...] = ()
    direction: Literal[-1, 0, 1] = 0
    repeats: bool = False
    completes: Literal["", "place", "expression", "moment", "breakpoint", "command", "thread"] = ""

    @property
    def usage(self) -> str:
        return f"{self.name} {self.arguments}".strip()

    @property
    def needs_argument(self) -> bool:
        return bool(self.arguments) and not self.arguments.startswith("[")
