"""Writes files so that a failure leaves the old ones whole."""

import os
import stat
import sys
from collections.abc import Mapping
from contextlib import suppress
from io import FileIO

from ..languages.contract.source import Source, SourceError
from ..languages.phrases import cause_of


def save(source: Source) -> Source:
    """Returns the source as its file now has it. Raises `SourceError`."""
    if source.path is None:
        return source
    write_whole({source.path: source.encode()}, source.name)
    return source.as_saved()


def write_whole(files: Mapping[str, bytes], name: str = "") -> None:
    """Changes no file until all are written in full, as drafts beside them. Raises `SourceError`,
    which calls the file at fault `name`, or else by its path.

    A draft then takes its file's place. If that would lose a hard link, an owner or an access list,
    the file is overwritten instead, and the draft stays until that is done, in case of a crash.
    """
    drafts: dict[str, str] = {}
    in_place: list[str] = []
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
            with open(draft, "xb", buffering=0) as file:
                drafts[path] = draft
                if exists and not _make_alike(draft, path):
                    in_place.append(path)
                _write_at(file, 0, data)
        for path in in_place:
            _overwrite(path, files[path])
        for path, draft in drafts.items():
            if path not in in_place:
                _replace(path, draft, files[path])
    except (OSError, ValueError) as error:
        cause = cause_of(error)
        if isinstance(error, _HalfWritten):
            cause += f"; it is half written, and the whole of it is in {drafts.pop(path)}"
        raise SourceError(f"{name or path}: error: cannot save it: {cause}") from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                os.unlink(draft)


def _replace(path: str, draft: str, data: bytes) -> None:
    try:
        os.replace(draft, os.path.realpath(path))  # A symbolic link stays a link.
    except PermissionError:
        if sys.platform != "win32":
            raise
        # There, a rename fails while either file is open, if only in a virus scanner.
        try:
            open(path, "ab").close()
        except PermissionError:
            raise OSError("another program has it open, or it is protected") from None
        _overwrite(path, data)


class _HalfWritten(OSError):
    """A file could be neither overwritten nor put back."""


def _make_alike(draft: str, path: str) -> bool:
    """Gives `draft` the owner, group and mode of `path`. Returns whether it can take its place."""
    old = os.stat(path)
    if sys.platform != "win32":
        with suppress(OSError):
            os.chown(draft, old.st_uid, old.st_gid)
    with suppress(OSError):
        os.chmod(draft, stat.S_IMODE(old.st_mode))
    return _metadata(draft) == _metadata(path)


def _metadata(path: str) -> tuple[object, ...]:
    status, attributes = os.stat(path), dict[str, bytes]()
    if sys.platform == "linux":
        with suppress(OSError):
            attributes = {name: os.getxattr(path, name) for name in os.listxattr(path)}
    return status.st_nlink, status.st_uid, status.st_gid, status.st_mode, attributes


def _overwrite(path: str, data: bytes) -> None:
    """The file grows first, so that a full disk shows before any old byte is touched."""
    with open(path, "r+b", buffering=0) as file:
        old = file.readall()
        touched = b""
        try:
            _write_at(file, len(old), data[len(old) :])
            touched = old
            _write_at(file, 0, data[: len(old)])
            file.truncate(len(data))
            os.fsync(file.fileno())
        except BaseException:
            try:
                file.truncate(len(old))
                if touched:
                    _write_at(file, 0, touched)
            except OSError as error:
                raise _HalfWritten(*error.args) from None
            raise


def _write_at(file: FileIO, offset: int, data: bytes) -> None:
    file.seek(offset)
    rest = memoryview(data)
    while rest:
        rest = rest[file.write(rest) :]
    os.fsync(file.fileno())
