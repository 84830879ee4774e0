"""The wording of faults that every stack language has."""

from ..contract.diagnostics import quoted
from ..contract.limits import MAX_CALL_DEPTH, MAX_VALUES
from ..phrases import counted

_PLACES = ("on top", "second from the top", "third from the top")


def underflow(word: str, needed: int, depth: int) -> str:
    held = f"holds only {depth:,}" if depth else "is empty"
    return f"stack underflow: {quoted(word)} needs {counted(needed, 'value')}, but the stack {held}"


def wrong_type(word: str, wanted: str, depth: int, found: str) -> str:
    """`depth` is 0 for the top value."""
    place = _PLACES[depth] if depth < len(_PLACES) else f"under the top {depth}"
    return f"{quoted(word)} wants {wanted} {place}, but found {found}"


def overflow(word: str) -> str:
    return f"stack overflow: {quoted(word)} would pass the limit of {MAX_VALUES:,} values"


def too_many_calls(word: str) -> str:
    return f"calling {quoted(word)} would pass the limit of {MAX_CALL_DEPTH:,} nested calls"
