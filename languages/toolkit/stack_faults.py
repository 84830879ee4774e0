"""The wording of faults that every stack language has."""

from ..contract.diagnostics import quoted
from ..contract.limits import MAX_CALL_DEPTH, MAX_VALUES
from ..phrases import counted


def underflow(word: str, needed: int, depth: int) -> str:
    held = f"holds only {depth:,}" if depth else "is empty"
    return f"stack underflow: {quoted(word)} needs {counted(needed, 'value')}, but the stack {held}"


def overflow(word: str) -> str:
    return f"stack overflow: {quoted(word)} would pass the limit of {MAX_VALUES:,} values"


def too_many_calls(word: str) -> str:
    return f"calling {quoted(word)} would pass the limit of {MAX_CALL_DEPTH:,} nested calls"
