"""Where a program's suite is. Opening any program asks, so this imports little."""

import os
from collections.abc import Sequence

from ....languages import Source

ENDING = ".test.toml"


def is_suite(path: str) -> bool:
    return path.lower().endswith(".toml")


def suite_beside(path: str) -> str:
    """Where the suite of that program is, if it has one."""
    return os.path.splitext(path)[0] + ENDING


def usual_suite(sources: Sequence[Source]) -> str | None:
    """`suite_beside` the first of them, spelled as that is. None if it has no file."""
    name, path = sources[0].name, sources[0].path
    return path and suite_beside(name if os.path.abspath(name) == path else path)
