"""One run of a test."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...languages import Value
from .suite.model import Test
from .varying import variable


class Case(NamedTuple):
    """`test` has the `values` filled in. `agreed` is what the reference gave for each of its
    `same`. At each step of `switches`, that thread takes the turn."""

    test: Test
    values: Mapping[str, variable.Value]
    agreed: Sequence[Value] = ()
    switches: Sequence[tuple[int, int]] = ()
