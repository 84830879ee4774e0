"""Saves a source so that a failure leaves the old file whole."""

import contextlib
import errno
import os
import shutil
import tempfile

from ..languages.source import Source, SourceError


def save(source: Source) -> None:
    """Raises `SourceError`."""
    if source.path is None:
        return
    data = source.encode()
    path = os.path.realpath(source.path)  # A link stays a link.
    try:
        if not os.path.exists(path):
            with open(path, "xb"):  # For the permissions that a new file gets.
                pass
        if not os.access(path, os.W_OK):
            raise OSError(errno.EACCES, "the file is read-only")
        _replace(path, data)
    except OSError as error:
        cause = (error.strerror or str(error)).lower()
        raise SourceError(f"{source.name}: error: cannot save it: {cause}") from None


def _replace(path: str, data: bytes) -> None:
    handle, draft = tempfile.mkstemp(dir=os.path.dirname(path), prefix=".stackdbg-")
    try:
        with open(handle, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        shutil.copymode(path, draft)
        os.replace(draft, path)
    finally:
        with contextlib.suppress(FileNotFoundError):
            os.unlink(draft)
