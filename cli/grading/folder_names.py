"""Names the folders that hold the students' feedback."""

import os
import re
import sys
from collections.abc import Iterator, Sequence

_DEVICE = re.compile(r"(?i)(?:con|conin\$|conout\$|prn|aux|nul|(?:com|lpt)[0-9¹²³])(?= *(?:\.|$))")


def folder_names(paths: Sequence[str]) -> Iterator[str]:
    """One for each, from what tells its path from the others."""
    names = [*map(_parts, paths)]
    while all(name[1:] for name in names) and _agree([name[0] for name in names]):
        names = [name[1:] for name in names]
    while all(name[1:] for name in names) and _agree([name[-1] for name in names]):
        names = [name[:-1] for name in names]
    taken: set[str] = set()
    for name in map("-".join, names):
        name = _fit_for_windows(name) if sys.platform == "win32" else name
        while name.lower() in taken:
            name += "+"
        taken.add(name.lower())
        yield name


def _parts(path: str) -> list[str]:
    """Its drive, its folders, and its name without a file's ending."""
    drive, rest = os.path.splitdrive(os.path.abspath(path))
    *folders, last = rest.lstrip(os.sep).split(os.sep)
    last = last if os.path.isdir(path) else os.path.splitext(last)[0]
    return ["-".join(re.findall(r"\w+", drive)), *folders, last]


def _agree(parts: Sequence[str]) -> bool:
    return len({*map(os.path.normcase, parts)}) == 1


def _fit_for_windows(name: str) -> str:
    """It drops the dots and spaces at a name's end, and takes some names for devices."""
    name = re.sub(r'[<>:"|?*\0-\x1f]', "_", name).rstrip(". ") or "_"
    return f"_{name}" if _DEVICE.match(name) else name
