"""What typed code has defined so far."""

from collections.abc import Mapping
from typing import NamedTuple

from .bodies import Body


class TypedNames(NamedTuple):
    """It never changes. Every thread sees the `words`. `variables` holds the slots by thread and
    name, and `size` counts the instructions."""

    words: Mapping[str, Body]
    variables: Mapping[int, Mapping[str, int]]
    size: int

    def variables_of(self, thread: int) -> Mapping[str, int]:
        return self.variables.get(thread, {})


NO_NAMES = TypedNames({}, {}, 0)
