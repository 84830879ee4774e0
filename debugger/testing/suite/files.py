"""Where a program's suite is. Opening any program asks, so this imports little."""

import os
from collections.abc import Sequence
from typing import NamedTuple

from ....languages import Options, Source

ENDING = ".test.toml"


class SuiteChoice(NamedTuple):
    """The suite that the user named, if any, and the seed for its cases."""

    path: str | None
    seed: int

    @classmethod
    def usual(cls, options: Options) -> "SuiteChoice":
        return cls(None, int(options.get("seed", 0)))

    def path_for(self, sources: Sequence[Source]) -> str | None:
        """Unless one was named, the one beside the first source, and spelled as that is."""
        name, path = sources[0].name, sources[0].path
        return self.path or (path and suite_beside(name if os.path.abspath(name) == path else path))


def is_suite(path: str) -> bool:
    return path.lower().endswith(".toml")


def suite_beside(path: str) -> str:
    """Where the suite of that program is, if it has one."""
    return os.path.splitext(path)[0] + ENDING
