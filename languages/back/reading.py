"""What `,` finds in the input."""

from typing import NamedTuple

from ..contract.diagnostics import quoted
from ..contract.host import Host
from . import layout
from .core import Core

_LONGEST_WORD = 64


class Reading(NamedTuple):
    """A number, or else the `problem`."""

    number: int = 0
    problem: str = ""


def next_number(core: Core, host: Host) -> Reading | None:
    """None if that depends on input still to come. It takes nothing from the host."""
    found = core.scan_number()
    if found in (layout.FOUND, layout.UNFINISHED):
        return Reading(core.number) if found == layout.FOUND else None
    scanned = core.number_end - host.input.taken
    if found == layout.TOO_BIG:
        digits = host.peek(scanned).strip().decode()
        return Reading(problem=f"{quoted(digits)} does not fit in 64 bits")
    if not (words := host.peek(scanned + _LONGEST_WORD).split()):
        return Reading(problem="the input has ended")
    return Reading(problem=f"the input has {quoted(words[0].decode(errors='replace'))}")
