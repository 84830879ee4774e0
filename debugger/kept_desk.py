"""Keeps a program's breakpoints and displays from one launch of the IDE to the next."""

import os
from hashlib import sha256
from pathlib import Path
from typing import Any
from zlib import crc32

from ..languages import Source
from .line_moves import moved_line
from .recording.desk import desk_of, restore_desk
from .recording.entries import Desk, SavedPoint
from .recording.fields import Damage, Fields, checked
from .recording.reading import read_point
from .recording.writing import point_fields
from .session import Session
from .stored import parse_stored, write_stored
from .user_folders import state_folder

_KIND, _VERSION = "program", 1


def desk_path(session: Session) -> Path | None:
    """There is none for a program that is not in files."""
    paths = [os.path.realpath(source.path) for source in session.sources if source.path]
    if len(paths) < len(session.sources):
        return None
    digest = sha256(os.fsencode("\0".join([session.language.name, *paths]))).hexdigest()
    return state_folder() / "programs" / f"{digest[:16]}.json"


def keep_desk(session: Session) -> str:
    """Returns why it was not stored, if it should have been."""
    if not (path := desk_path(session)):
        return ""
    desk = desk_of(session)
    data = {
        "files": [{"path": one.path, "lines": " ".join(_sums(one))} for one in session.sources],
        "breakpoints": [_stored(session, point) for point in desk.breakpoints],
        "displays": desk.displays,
    }
    return write_stored(path, _KIND, _VERSION, data)


def bring_desk_back(session: Session) -> tuple[str, str]:
    """Returns a note of what came back and a warning, either of which may be empty."""
    if not (path := desk_path(session)):
        return "", ""
    kept, warning = parse_stored(path, _KIND, _VERSION, lambda fields: _read(session, fields))
    if not kept or kept[0] == Desk():
        return "", warning
    desk, changed = kept
    restore_desk(session, desk)
    for point in session.breakpoints:
        if changed and point.watched and not point.problem:
            session.carry_over(point, session.places)
    note = f"restored {_summary(desk)}" + ("; the source has changed since" if changed else "")
    unused = (one for one in session.breakpoints if one.problem and not one.watched)
    return note, "\n".join(
        f"breakpoint {one.number} is not in use: {one.problem}" for one in unused
    )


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


def _read(session: Session, fields: Fields) -> tuple[Desk, bool]:
    """The desk as it fits today's sources, and whether those have changed."""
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
    return Desk(points, displays=displays), before != after


def _summary(desk: Desk) -> str:
    kinds = [point.kind for point in desk.breakpoints]
    counts = [
        (kinds.count("break"), "breakpoint", "breakpoints"),
        (kinds.count("log"), "logpoint", "logpoints"),
        (kinds.count("watch") + kinds.count("rwatch"), "watch", "watches"),
        (len(desk.displays), "display", "displays"),
    ]
    return ", ".join(
        f"{count} {many if count > 1 else one}" for count, one, many in counts if count
    )
