"""Where a typed `memory` command looks, so that the memory pane can go there."""

from contextlib import suppress
from typing import NamedTuple

from ..debugger import CommandError, Session, commands
from ..debugger.commands.showing import address_and_amount


class MemoryRequest(NamedTuple):
    """It is `counted` if it asks for so many cells, which are then listed as well."""

    address: int
    counted: bool


def memory_request(session: Session, line: str) -> MemoryRequest | None:
    """None for any other command, and for one that the session will refuse."""
    with suppress(CommandError):
        command, argument = commands.parse(line)
        if command.name == "memory":
            where, amount = address_and_amount(argument)
            address = session.evaluator().number(where.tree)
            if session.program.has_memory(address) and session.machine.memory(address, 1):
                return MemoryRequest(address, bool(amount))
    return None
