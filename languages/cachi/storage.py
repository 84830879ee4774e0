"""The arrays behind the hot loop's tables: their growth and their limits."""

from typing import NamedTuple

from ..contract.limits import MAX_CALL_DEPTH, MAX_THREADS, MAX_VALUES
from ..contract.pages import InUse
from ..toolkit.buffers import grown, zeros
from .core import Core

# No step adds more rows than this to a table.
_SPARE_ROWS = 8


class _Table(NamedTuple):
    """`used`, `room` and the columns are attributes of `Core`. Wide columns hold 64 bits."""

    used: str
    room: str
    limit: int
    rows: str
    wide: tuple[str, ...]
    narrow: tuple[str, ...]


_NODES = _Table(
    "node_count", "node_room", MAX_VALUES, "stack values", ("values",), ("below", "node_users")
)
_TABLES = (
    _NODES,
    _Table(
        "frame_count",
        "frame_room",
        MAX_CALL_DEPTH,
        "open calls and blocks",
        ("turns",),
        (
            *("openers", "resumes", "enclosing", "frame_users", "unfinished"),
            *("calls", "call_depths", "arguments", "callers"),
        ),
    ),
    _Table(
        "thread_count",
        "thread_room",
        MAX_THREADS,
        "threads",
        (),
        (
            *("addresses", "follows", "tops", "depths", "frames"),
            *("states", "parents", "first_children", "later", "sooner"),
        ),
    ),
    _Table(
        "output_count",
        "output_room",
        MAX_VALUES,
        "numbers of output",
        ("output_values", "output_steps"),
        ("output_threads", "output_addresses"),
    ),
)


class Storage:
    def __init__(self, core: Core) -> None:
        self._core = core
        self._arrays = {
            column: zeros("q" if column in table.wide else "i", 64)
            for table in _TABLES
            for column in table.wide + table.narrow
        }
        self.make_room()

    def make_room(self) -> None:
        """Makes sure that the next step fits."""
        for table in _TABLES:
            self._grow(table, getattr(self._core, table.used))

    def make_room_for_values(self, count: int) -> bool:
        """False if that many more would pass the limit."""
        rows = self._core.node_count + count
        self._grow(_NODES, rows)
        return rows <= _NODES.limit

    def passed_limit(self) -> str:
        """Such as `1,000,000 threads`; empty while every table is within its limit."""
        for table in _TABLES:
            if getattr(self._core, table.used) > table.limit:
                return f"{table.limit:,} {table.rows}"
        return ""

    def buffers(self) -> list[InUse]:
        return [
            (self._arrays[column], getattr(self._core, table.used))
            for table in _TABLES
            for column in table.wide + table.narrow
        ]

    def _grow(self, table: _Table, rows: int) -> None:
        if min(rows + 1, table.limit) <= getattr(self._core, table.room):
            return
        for column in table.wide + table.narrow:
            array = grown(self._arrays[column], rows + _SPARE_ROWS, table.limit + _SPARE_ROWS)
            self._arrays[column] = array
            setattr(self._core, column, array)
            setattr(self._core, table.room, len(array) - _SPARE_ROWS)
