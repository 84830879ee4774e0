"""Writes files so that a failure leaves the old ones whole."""

import os
import shutil
from collections.abc import Mapping
from contextlib import suppress

from ..languages.phrases import cause_of
from ..languages.source import Source, SourceError


def save(source: Source) -> None:
    """Raises `SourceError`."""
    if source.path is not None:
        write_whole({source.path: source.encode()}, source.name)


def write_whole(files: Mapping[str, bytes], name: str = "") -> None:
    """Replaces no file until all are written in full. Raises `SourceError`, which calls the file
    at fault `name`, or else by its path."""
    drafts: dict[str, str] = {}
    path = ""
    try:
        for path, data in files.items():
            exists = os.path.exists(path)
            if exists and not os.path.isfile(path):
                raise OSError("it is not a regular file")
            if exists and not os.access(path, os.W_OK):
                raise OSError("it is read-only")
            folder = os.path.dirname(os.path.realpath(path))
            draft = os.path.join(folder, f".stackdbg-{os.urandom(6).hex()}")
            with open(draft, "xb") as file:
                drafts[path] = draft
                if exists:
                    shutil.copymode(path, draft)
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
        for path, draft in drafts.items():
            os.replace(draft, os.path.realpath(path))  # A link stays a link.
    except (OSError, ValueError) as error:
        raise SourceError(f"{name or path}: error: cannot save it: {cause_of(error)}") from None
    finally:
        for draft in drafts.values():
            with suppress(FileNotFoundError):
                os.unlink(draft)
