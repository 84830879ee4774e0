"""The calls as a tree, of which only the branches that are unfolded are ever searched."""

from collections.abc import Iterator
from typing import NamedTuple

from ....languages import Program
from ...engine.timeline import Timeline
from ...replies import Work
from .calls import CallRow, Calls

_DEEPEST_UNFOLDED = 64
# Other threads' calls may have begun since the present one did.
_ROWS_LOOKED_BACK = 32


class _Branch:
    """The calls that one call makes, and the branches that are unfolded among them, by index."""

    def __init__(self, calls: Calls) -> None:
        self.calls = calls
        self.unfolded: dict[int, _Branch] = {}

    @property
    def size(self) -> int:
        return self.rows_before(self.calls.total)

    def rows_before(self, index: int) -> int:
        return index + sum(one.size for at, one in self.unfolded.items() if at < index)

    def walk(self) -> Iterator["_Branch"]:
        yield self
        for _, branch in sorted(self.unfolded.items()):
            yield from branch.walk()

    def unfold(self, index: int, row: CallRow) -> "_Branch":
        if index not in self.unfolded:
            calls = self.calls
            inner = Calls(calls.program, calls.timeline, "", depth=calls.depth + 1, parent=row)
            self.unfolded[index] = _Branch(inner)
        return self.unfolded[index]

    def places(self, rows: range, parent: int = -1, first: int = 0) -> Iterator["_Place"]:
        """Those of `rows` that are in this branch, whose own begin at row `first`."""
        index = 0
        for end, inner in [*sorted(self.unfolded.items()), (self.calls.total - 1, None)]:
            count = max(end + 1 - index, 0)
            for row in range(max(rows.start, first), min(rows.stop, first + count)):
                yield _Place(self, index + row - first, parent)
            index, first = index + count, first + count
            if inner and first < rows.stop:
                yield from inner.places(rows, first - 1, first)
                first += inner.size


class _Place(NamedTuple):
    """`parent` is the row of the call that the branch belongs to."""

    branch: _Branch
    index: int  # pyright: ignore[reportIncompatibleMethodOverride]
    parent: int


class CallTree:
    """It is used as a `Query` is. Its rows are those that are not folded away."""

    noun, remark, line = "call", "", "calls"

    def __init__(self, program: Program, timeline: Timeline) -> None:
        self._root = _Branch(Calls(program, timeline, self.line, depth=1))

    @property
    def total(self) -> int:
        return self._root.size

    @property
    def searched_to(self) -> int:
        return self._root.calls.searched_to

    @property
    def is_done(self) -> bool:
        return all(branch.calls.is_done for branch in self._root.walk())

    def ticks(self) -> list[int]:
        return [step for branch in self._root.walk() for step in branch.calls.ticks()]

    def rows(self, indexes: range) -> list[CallRow | None]:
        return [branch.calls.row(index) for branch, index, _ in self._root.places(indexes)]

    def has_rows(self, indexes: range) -> bool:
        return all(row and row.is_complete for row in self.rows(indexes))

    def unfolded_among(self, indexes: range) -> list[bool]:
        return [index in branch.unfolded for branch, index, _ in self._root.places(indexes)]

    def unfold(self, row: int) -> bool:
        """Returns whether there was anything to unfold."""
        for branch, index, _ in self._root.places(range(row, row + 1)):
            call = branch.calls.row(index)
            can_nest = branch.calls.depth < 2 * _DEEPEST_UNFOLDED
            if call and call.ending.makes_calls and index not in branch.unfolded and can_nest:
                branch.unfold(index, call)
                return True
        return False

    def fold(self, row: int) -> int:
        """Returns the row to stand on: this one, or its caller's if it was folded already."""
        for branch, index, parent in self._root.places(range(row, row + 1)):
            return row if branch.unfolded.pop(index, None) or parent < 0 else parent
        return row

    def catch_up(self) -> None:
        for branch in self._root.walk():
            if (changed := branch.calls.catch_up()) is not None:
                for index, inner in list(branch.unfolded.items()):
                    parent = inner.calls.parent
                    if index >= branch.calls.total or not parent or parent.horizon >= changed:
                        del branch.unfolded[index]

    def search(self) -> Work[None]:
        """A slice for each branch in turn, so that a long one holds no other up."""
        # Each is taken up where it was left: just to set out may take longer than a slice.
        searches: dict[Calls, Work[None]] = {}
        while not self.is_done:
            self.catch_up()
            for calls in [branch.calls for branch in self._root.walk()]:
                search = searches.pop(calls, None) or calls.search()
                if next(search, True) is None:
                    searches[calls] = search
                    yield

    def fetch(self, indexes: range) -> Work[None]:
        self.catch_up()
        for branch, index, _ in list(self._root.places(indexes)):
            yield from branch.calls.fetch(range(index, index + 1))

    def locate(self, step: int, thread: int) -> Work[tuple[int, int | None]]:
        """Unfolds the calls that are running at `step`. Returns how many rows begin by then, and
        the row of the innermost of those calls."""
        self.catch_up()
        branch, first, present = self._root, 0, None
        while True:
            for _ in branch.calls.search():
                if branch.calls.searched_to > step:
                    break
                yield
            reached = yield from branch.calls.rows_reached(step)
            if running := (yield from _running_call(branch.calls, reached, step, thread)):
                index, call = running
                present = first + branch.rows_before(index)
                if call.ending.makes_calls and branch.calls.depth < _DEEPEST_UNFOLDED:
                    branch, first = branch.unfold(index, call), present + 1
                    continue
            return first + branch.rows_before(reached), present


def _running_call(
    calls: Calls, reached: int, step: int, thread: int
) -> Work[tuple[int, CallRow] | None]:
    for index in reversed(range(reached)[-_ROWS_LOOKED_BACK:]):
        yield from calls.fetch(range(index, index + 1))
        if (call := calls.row(index)) and call.thread == thread:
            return (index, call) if step < call.horizon else None
    return None
