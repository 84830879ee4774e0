"""What every benchmark reports."""

from typing import NamedTuple


class Figure(NamedTuple):
    """One measurement. It meets its target when the value is no higher; None means no target."""

    name: str
    value: float
    unit: str
    target: float | None
    note: str = ""
