"""What `,` finds in the input."""

import re
from typing import NamedTuple

from ..contract.diagnostics import quoted
from ..contract.host import Host
from .lexer import literal_value

_NUMBER = re.compile(rb"\s*([-+]?)([0-9]*)")


class Reading(NamedTuple):
    """A number and how many bytes it uses up, or else the `problem`."""

    number: int = 0
    length: int = 0
    problem: str = ""


def next_number(host: Host) -> Reading | None:
    """None if that depends on input still to come. It takes nothing from the host."""
    window = 64
    while True:
        data = host.peek(window)
        match = _NUMBER.match(data)
        assert match
        if match.end() < window:
            break
        window *= 4
    if match.end() == len(data) and not host.input_closed:
        return None
    if not match[2]:
        if not (words := data.split()):
            return Reading(problem="the input has ended")
        return Reading(problem=f"the input has {quoted(words[0].decode(errors='replace'))}")
    text = (match[1] + match[2]).decode()
    if (number := literal_value(text.lstrip("+"))) is None:
        return Reading(problem=f"{quoted(text)} does not fit in 64 bits")
    return Reading(number, match.end())
