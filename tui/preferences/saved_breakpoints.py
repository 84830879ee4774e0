"""Keeps a program's breakpoints and displays from one launch of the IDE to the next."""

import os
from collections.abc import Collection
from hashlib import sha256
from pathlib import Path
from typing import Any
from zlib import crc32

from ...debugger.breakpoints.line_moves import moved_line
from ...debugger.recording.entries import SavedPoint, SessionSettings
from ...debugger.recording.fields import Damage, Fields, checked
from ...debugger.recording.session_settings import restore_settings, settings_of
from ...debugger.recording.stored_points import point_fields, read_point
from ...debugger.session import Session
from ...debugger.user_folders import state_folder
from ...languages import Source
from .stored import parse_stored, write_stored

_KIND, _VERSION = "program", 1


def breakpoints_path(session: Session) -> Path | None:
    """There is none for a program that is not in files."""
    paths = [os.path.realpath(source.path) for source in session.sources if source.path]
    if len(paths) < len(session.sources):
        return None
    digest = sha256(os.fsencode("\0".join([session.language.name, *paths]))).hexdigest()
    return state_folder() / "programs" / f"{digest[:16]}.json"


def save_breakpoints(session: Session, left_out: Collection[int] = ()) -> str:
    """All but those of the numbers `left_out`. Returns why they were not stored, if they should
    have been."""
    if not (path := breakpoints_path(session)):
        return ""
    settings = settings_of(session)
    points = (one for one in settings.breakpoints if one.number not in left_out)
    data = {
        "files": [{"path": one.path, "lines": " ".join(_sums(one))} for one in session.sources],
        "breakpoints": [_stored(session, point) for point in points],
        "displays": settings.displays,
    }
    return write_stored(path, _KIND, _VERSION, data)


def restore_breakpoints(session: Session) -> tuple[str, str]:
    """Returns a note of what came back and a warning, either of which may be empty."""
    if not (path := breakpoints_path(session)):
        return "", ""
    kept, warning = parse_stored(path, _KIND, _VERSION, lambda fields: _read(session, fields))
    if not kept or kept[0] == SessionSettings():
        return "", warning
    settings, changed = kept
    restore_settings(session, settings)
    for point in session.breakpoints:
        if changed and point.watched and not point.problem:
            session.relocate(point, session.places)
    note = f"restored {_summary(settings)}" + ("; the source has changed since" if changed else "")
    unused = (one for one in session.breakpoints if one.problem and not one.watched)
    warnings = (f"breakpoint {one.number} is not in use: {one.problem}" for one in unused)
    return note, "\n".join(warnings)


def _sums(source: Source) -> list[str]:
    """Enough to follow each line through edits, with no copy of the user's text."""
    return [f"{crc32(line.encode(errors='replace')):x}" for line in source.lines]


def _stored(session: Session, point: SavedPoint) -> dict[str, Any]:
    """A line's file goes by its index, as its name depends on where stackdbg was started."""
    fields = point_fields(point._replace(problem=""))
    names = [source.name for source in session.sources]
    if (at := session.places.line_of(point.where or "")) and at[0].name in names:
        source, line, column = at
        fields |= {"file": names.index(source.name), "line": line, "column": column or 0}
    return fields


def _read(session: Session, fields: Fields) -> tuple[SessionSettings, bool]:
    """The settings as they fit today's sources, and whether those have changed."""
    before = [file.text("lines").split() for file in fields.parts("files")]
    after = [_sums(source) for source in session.sources]
    if len(before) != len(after):
        raise Damage("it is of another program")

    def point(stored: Fields) -> SavedPoint:
        saved = read_point(stored)
        if saved.where is None or "file" not in stored:
            return saved
        file, line = stored.number("file", len(after) - 1), stored.number("line")
        if before[file] != after[file]:
            line = moved_line(before[file], after[file], line)
        name, column = session.sources[file].name, stored.number("column") or None
        return saved._replace(where=session.places.spelling(name, line, column))

    points = tuple(map(point, fields.parts("breakpoints")))
    displays = tuple(checked(text, str, "displays") for text in fields.items("displays"))
    return SessionSettings(points, displays=displays), before != after


def _summary(settings: SessionSettings) -> str:
    kinds = [point.kind for point in settings.breakpoints]
    counts = [
        (kinds.count("break"), "breakpoint", "breakpoints"),
        (kinds.count("log"), "logpoint", "logpoints"),
        (kinds.count("watch") + kinds.count("rwatch"), "watch", "watches"),
        (len(settings.displays), "display", "displays"),
    ]
    return ", ".join(
        f"{count} {many if count > 1 else one}" for count, one, many in counts if count
    )
