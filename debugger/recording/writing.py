"""Turns entries into lines, and keeps them on disk."""

import json
import os
import re
from base64 import b64encode
from collections.abc import Sequence

from ...languages import Call, Source
from ...languages.contract.source import SourceError
from ...languages.phrases import cause_of, cut
from ..engine.journal import Clock, Edit, Event, Input, NewStack, Schedule, Typed, Undo
from ..saving import write_whole
from .digests import checksum
from .entries import (
    ENDING,
    FORMAT,
    VERSION,
    Check,
    Digest,
    Entry,
    Happened,
    Played,
    RecordingError,
    Run,
    SavedPoint,
    SessionSettings,
    Setting,
)
from .privacy import Names
from .stored_points import point_fields

Fields = dict[str, object]

_MOST_TEXT = 600
_SIGNATURE = re.compile(rb'\s*\{\s*"format"\s*:\s*"%b"' % FORMAT.encode())


def with_ending(path: str) -> str:
    """`path`, with the usual ending if it has none. A folder or device is left to be refused."""
    is_special = not os.path.basename(path) or (os.path.exists(path) and not os.path.isfile(path))
    return path if is_special or os.path.splitext(path)[1] else path + ENDING


class Writer:
    """A recording on disk, which starts with `entries`. Raises `RecordingError`."""

    def __init__(self, path: str, setting: Setting, entries: Sequence[Entry], names: Names) -> None:
        self.path = path
        self._setting = setting
        self._names = names
        self._sum = ""
        self._run: Run | None = None
        self._settings = SessionSettings()
        self._refuse_other_files()
        data = b"".join(map(self._line, entries))
        try:
            write_whole({path: data})
        except SourceError as error:
            raise RecordingError(str(error)) from None
        self._real_path = os.path.realpath(path)
        self._size = len(data)

    def append(self, entry: Entry) -> None:
        """The line is with the operating system when this returns."""
        line = self._line(entry)
        try:
            with open(self._real_path, "r+b") as file:
                if file.seek(0, os.SEEK_END) != self._size:
                    raise OSError("something else has changed it")
                file.write(line)
        except OSError as error:
            raise RecordingError(f"{self.path}: recording stopped: {cause_of(error)}") from None
        self._size += len(line)

    def _refuse_other_files(self) -> None:
        if not os.path.isfile(self.path):
            return
        try:
            with open(self.path, "rb") as file:
                start = file.read(256)
        except OSError as error:
            raise RecordingError(f"{self.path}: error: cannot save it: {cause_of(error)}") from None
        if start and not _SIGNATURE.match(start):
            raise RecordingError(
                f"{self.path}: error: it exists and is not a recording; choose another name"
            )

    def _line(self, entry: Entry) -> bytes:
        fields = self._fields(entry)
        self._sum = checksum(fields, self._sum)
        return json.dumps({**fields, "sum": self._sum}, separators=(",", ":")).encode() + b"\n"

    def _fields(self, entry: Entry) -> Fields:
        match entry:
            case Run():
                return self._new_run(entry)
            case Happened(step, event):
                return _event(step, event)
            case Check(step, digest):
                return {"kind": "check", "step": step, "digest": _digest(digest)}
            case Played():
                return self._command(entry)

    def _new_run(self, run: Run) -> Fields:
        before, self._run = self._run, run
        names = self._names.add_sources(run.sources)
        language, bundled, input, piped = self._setting
        options = dict(language.settled(run.options))
        options.pop("revision", None)
        fields: Fields = {"options": options}
        if before is None or _contents(before) != _contents(run):
            fields["sources"] = list(map(_source, names, run.sources))
        if before:
            return {"kind": "run", **fields}
        if (revision := language.revision_in(run.options)) > 1:
            fields["revision"] = revision
        fields["bundled"] = [_source(one.name, one) for one in bundled]
        fields |= _given(input=None if input is None else _data(input), piped=piped or None)
        return {"format": FORMAT, "version": VERSION, "language": language.name, **fields}

    def _command(self, played: Played) -> Fields:
        stop, settings = played.stop, played.settings
        are_new, self._settings = settings != self._settings, settings
        return _given(
            kind="command",
            line=self._shown(played.line),
            ms=round(played.seconds * 1000),
            **{"text" if played.ok else "error": self._shown(played.text) or None},
            step=played.step,
            furthest=played.furthest,
            stop=stop.reason,
            detail=self._shown(stop.detail) or None,
            access=stop.access,
            hit=stop.breakpoints or None,
            ending=played.ending and played.ending.name.lower(),
            desk=self._settings_fields(settings) if are_new else None,
            digest=played.digest and _digest(played.digest),
        )

    def _settings_fields(self, settings: SessionSettings) -> Fields:
        return _given(
            breakpoints=list(map(self._point, settings.breakpoints)),
            marks=[{"name": name, "step": step} for name, step in settings.marks],
            displays=settings.displays,
            focus=settings.focus,
        )

    def _point(self, point: SavedPoint) -> Fields:
        where = point.where and self._names.shortened(point.where)
        return point_fields(point._replace(where=where, problem=self._shown(point.problem)))

    def _shown(self, text: str) -> str:
        return cut(self._names.scrubbed(text), _MOST_TEXT)


def _given(**fields: object) -> Fields:
    return {name: value for name, value in fields.items() if value is not None}


def _contents(run: Run) -> list[tuple[str, str, bytes | None]]:
    return [(source.name, source.text, source.data) for source in run.sources]


def _source(name: str, source: Source) -> Fields:
    if source.data is None:
        return {"name": name, "text": source.text}
    return {"name": name, "base64": b64encode(source.data).decode()}


def _data(data: bytes) -> Fields:
    return {"text": data.decode()} if data.isascii() else {"base64": b64encode(data).decode()}


def _digest(digest: Digest) -> Fields:
    return _given(**digest.parts, ranges=digest.ranges or None)


def _event(step: int, event: Event | Undo) -> Fields:
    match event:
        case Input(data, last):
            return _given(kind="input", step=step, **_data(data), last=last or None)
        case Edit(cell, value):
            return {"kind": "edit", "step": step, "cell": cell._asdict(), "value": value}
        case NewStack(thread, values):
            return {"kind": "stack", "step": step, "thread": thread, "values": values}
        case Schedule(thread):
            return {"kind": "schedule", "step": step, "thread": thread}
        case Typed(Call(name, arguments, named), thread):
            pairs = [{"name": one, "value": value} for one, value in named]
            values = [*({"value": value} for value in arguments), *pairs]
            return {"kind": "call", "step": step, "thread": thread, "name": name, "with": values}
        case Typed(code, thread):
            return {"kind": "eval", "step": step, "thread": thread, "code": code}
        case Undo(events):
            return {"kind": "undo", "step": step, "events": events}
        case Clock(seconds):
            return {"kind": "clock", "step": step, "seconds": seconds}
