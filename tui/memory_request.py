"""Where a typed `memory` command looks, so that the memory pane can go there."""

from contextlib import suppress
from typing import NamedTuple

from ..debugger import CommandError, Session, commands
from ..debugger.expressions import Expression


class MemoryRequest(NamedTuple):
    """It is `counted` if it asks for so many cells, which are then listed as well."""

    address: int
    counted: bool


def memory_request(session: Session, line: str) -> MemoryRequest | None:
    """None for any other command, and for one that the session will refuse."""
    try:
        command, argument = commands.parse(line)
    except CommandError:
        return None
    if command.name != "memory":
        return None
    for where in (argument, argument.rpartition(" ")[0]):
        with suppress(CommandError):
            address = session.evaluator().number(Expression.parse(where).tree)
            exists = session.program.has_memory(address) and session.machine.memory(address, 1)
            return MemoryRequest(address, where != argument) if exists else None
    return None
