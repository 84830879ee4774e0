"""Chooses between the compiled hot loops and the Python files that they were built from."""

import os
import sys
from collections.abc import Sequence
from importlib.machinery import (
    EXTENSION_SUFFIXES,
    SOURCE_SUFFIXES,
    FileFinder,
    ModuleSpec,
    SourceFileLoader,
)

LONG_RUN_STEPS = 2_000_000
"""Some two seconds' worth, if they are interpreted."""

_FORCED = bool(os.environ.get("STACKDBG_INTERPRETED"))


class _SourceOnlyFinder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: object = None
    ) -> ModuleSpec | None:
        if path and name.startswith(f"{__package__}."):
            return FileFinder(path[0], (SourceFileLoader, SOURCE_SUFFIXES)).find_spec(name)
        return None


if _FORCED:
    sys.meta_path.insert(0, _SourceOnlyFinder())


def are_compiled() -> bool:
    """Whether every hot loop, that is every module with a `.pxd`, runs compiled."""
    from pathlib import Path

    return not _FORCED and all(
        any(declarations.with_suffix(suffix).exists() for suffix in EXTENSION_SUFFIXES)
        for declarations in Path(__file__).parent.rglob("*.pxd")
    )


def why_slow(adapter_part: object) -> str:
    """What to tell the user of a long run, if compiled loops would have made it quick."""
    if are_compiled() or not type(adapter_part).__module__.startswith(f"{__package__}."):
        return ""
    slow = "long runs are about 100 times slower than they could be"
    if _FORCED:
        return f"{slow}, because STACKDBG_INTERPRETED is set"
    return (
        f"{slow}, because stackdbg could not be compiled when it was installed; see docs/install.md"
    )
