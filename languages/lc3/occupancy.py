"""Which addresses a file has taken, to find segments of it that overlap."""

from ..contract.diagnostics import Diagnostic
from ..contract.source import Span


class Occupancy:
    def __init__(self) -> None:
        self._taken = bytearray(0x10000)
        self._claims: list[tuple[int, int, Span]] = []

    def claim(self, start: int, end: int, span: Span) -> Diagnostic | None:
        """Takes the addresses from `start` up to `end`. Returns the error if any were taken."""
        if start >= end:
            return None
        clash = self._taken.find(1, start, end)
        self._taken[start:end] = b"\1" * (end - start)
        self._claims.append((start, end, span))
        if clash < 0:
            return None
        first, past, other = next(one for one in self._claims if one[0] <= clash < one[1])
        return Diagnostic(
            f"this segment, x{start:04X} to x{end - 1:04X}, overlaps the one from "
            f"line {other.line}, x{first:04X} to x{past - 1:04X}",
            span,
            suggestion=f"give one of them another origin, such as x{past:04X} for this one",
        )
