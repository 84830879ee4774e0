"""Reads installed packages' entry points. Importing `importlib.metadata` to do so would take
longer than all the rest of a short run."""

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import reduce
from importlib import import_module
from typing import Any


def references(group: str) -> list[str]:
    """Each is `module:name`. Of two copies of a package, only the first on the path counts."""
    packages: dict[str, list[str]] = {}
    for package, folder in _metadata_folders():
        if package not in packages:
            packages[package] = list(_listed(os.path.join(folder, "entry_points.txt"), group))
    if found := [reference for listed in packages.values() for reference in listed]:
        return found
    from importlib.metadata import entry_points  # It also looks in archives.

    return [entry.value for entry in entry_points(group=group)]


def load(reference: str) -> Any:
    module, _, name = reference.partition("[")[0].partition(":")
    return reduce(getattr, name.replace(".", " ").split(), import_module(module.strip()))


def _metadata_folders() -> Iterator[tuple[str, str]]:
    for place in sys.path:
        with suppress(OSError):
            for name in os.listdir(place or "."):
                if name.endswith((".dist-info", ".egg-info")):
                    package = os.path.splitext(name)[0].partition("-")[0]
                    yield package.lower().replace(".", "_"), os.path.join(place, name)


def _listed(path: str, group: str) -> Iterator[str]:
    section = ""
    with suppress(OSError), open(path, encoding="utf-8", errors="replace") as file:
        for line in map(str.strip, file):
            if line.startswith("["):
                section = line.strip("[]")
            elif section == group and "=" in line and not line.startswith(("#", ";")):
                yield line.partition("=")[2].strip()
