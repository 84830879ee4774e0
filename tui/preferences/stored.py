"""Versioned JSON files in the user's folders. Nothing that goes wrong with one stops a session."""

import json
import os
from collections.abc import Callable, Mapping
from itertools import count
from pathlib import Path
from typing import Any, TypeVar

from ...debugger.recording.fields import Damage, Fields
from ...debugger.saving import write_whole
from ...languages.contract.source import SourceError
from ...languages.phrases import cause_of

T = TypeVar("T")


class _Newer(Exception):
    pass


def parse_stored(
    path: Path, kind: str, version: int, parse: Callable[[Fields], T]
) -> tuple[T | None, str]:
    """The data, if there is any to use, and a message for the user, if there is one. The file
    also counts as damaged if `parse` raises `Damage`."""
    try:
        return parse(_contents(path, kind, version)), ""
    except (FileNotFoundError, NotADirectoryError):
        return None, ""
    except OSError as error:
        return None, f"cannot read {path}: {cause_of(error)}"
    except _Newer:
        return None, f"{path} is from a newer stackdbg, so it is neither used nor changed"
    except Damage as damage:
        return None, f"{path} is damaged ({damage}); {_set_aside(path)}"


def peek_stored(path: Path, kind: str, version: int, parse: Callable[[Fields], T]) -> T | None:
    """For where no message can be shown: a damaged file is left for a later reading to report."""
    try:
        return parse(_contents(path, kind, version))
    except (OSError, _Newer, Damage):
        return None


def write_stored(path: Path, kind: str, version: int, data: Mapping[str, Any]) -> str:
    """Returns why it was not written, or nothing if it was."""
    try:
        _contents(path, kind, version)
    except _Newer:
        return f"{path} is from a newer stackdbg, so it is neither used nor changed"
    except Damage:
        _set_aside(path)
    except OSError:
        pass  # It is new, or else writing it will say what is wrong.
    text = json.dumps({"kind": kind, "version": version, "data": data}, indent=1) + "\n"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_whole({str(path): text.encode()})
    except OSError as error:
        return f"{path}: error: cannot save it: {cause_of(error)}"
    except SourceError as error:
        return str(error)
    return ""


def _contents(path: Path, kind: str, version: int) -> Fields:
    try:
        stored = Fields(json.loads(path.read_bytes()), "the file")
    except (ValueError, RecursionError):
        raise Damage("it is not JSON") from None
    stored.choice("kind", [kind])
    if stored.number("version") > version:
        raise _Newer
    return stored.part("data")


def _set_aside(path: Path) -> str:
    names = (f"{path}.damaged" + (f"-{number}" if number > 1 else "") for number in count(1))
    aside = Path(next(name for name in names if not os.path.lexists(name)))
    try:
        path.rename(aside)
    except OSError:
        return "it is not used"
    return f"it is set aside as {aside.name}"
