"""Reads a recording, trusting nothing in it."""

import json
import os
from collections.abc import Iterator
from typing import cast, get_args

from ...languages import Call, Language, Options, Source
from ...languages.contract.diagnostics import quoted
from ...languages.contract.limits import MAX_SOURCE_BYTES
from ...languages.phrases import cause_of
from ...languages.registry import LanguageError, language_named
from ..engine.journal import Clock, Edit, Input, NewStack, Schedule, Typed, Undo
from ..replies import Reason, Stop, Work, finish
from .digests import MOST_CELLS, MOST_RANGES, checksum
from .entries import (
    FORMAT,
    RUN_ENDINGS,
    VERSION,
    Altered,
    Check,
    Digest,
    Entry,
    Happened,
    Played,
    Recording,
    RecordingError,
    Run,
    SessionSettings,
    Setting,
    UnreadableRecording,
)
from .fields import Damage, Fields, checked, whole
from .stored_points import read_cell, read_point

_LONGEST_LINE = 16 * MAX_SOURCE_BYTES
_FOREIGN = "it is not a stackdbg recording"
_SUBJECTS = {
    "run": "the sources or options of a run",
    "input": "an input event",
    "edit": "an edit event",
    "stack": "a stack event",
    "schedule": "a schedule event",
    "clock": "a clock event",
    "eval": "typed code",
    "call": "a call",
    "undo": "an undo",
    "check": "a digest",
    "command": "a command",
}


def read_recording(path: str | os.PathLike[str]) -> Recording:
    """Runs nothing. Raises `RecordingError`."""
    return finish(Reader(os.fspath(path)).read())


class Reader:
    """`read_recording` in slices. `line` is the one that it has got to."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.line = 1
        self._entries: list[Entry] = []
        self._warnings: list[str] = []
        self._altered: Altered | None = None
        self._sum = ""
        self._sources: tuple[Source, ...] = ()
        self._settings = SessionSettings()
        self._earlier_rules: Options = {}

    def read(self) -> Work[Recording]:
        try:
            return (yield from self._read())
        except Damage as damage:
            raise RecordingError(f"{self.name}:{self.line}: error: {damage}") from None

    def _read(self) -> Work[Recording]:
        lines = self._lines()
        setting = self._header(next(lines, b""))
        for self.line, line in enumerate(lines, 2):
            try:
                fields = Fields(json.loads(line), "the line")
            except (ValueError, RecursionError):
                if line.endswith(b"\n"):
                    raise Damage("the line is damaged: it is not JSON") from None
                self._warn("the recording is cut short here; it plays up to the line before")
                break
            entry = self._entry(fields)
            if entry is not None:
                self._entries.append(entry)
            subject = _SUBJECTS.get(fields.text("kind"), "an entry")
            self._check_sum(fields, subject, getattr(entry, "step", 0))
            yield
        self._close_last_command()
        commands = [entry for entry in self._entries if isinstance(entry, Played)]
        return Recording(self.name, setting, self._entries, commands, self._warnings, self._altered)

    def _lines(self) -> Iterator[bytes]:
        try:
            with open(self.name, "rb") as file:
                while line := file.readline(_LONGEST_LINE):
                    if len(line) == _LONGEST_LINE:
                        raise Damage(f"a line is over {_LONGEST_LINE >> 20} MiB long")
                    yield line
        except (OSError, ValueError) as error:
            message = f"{self.name}: error: cannot read it: {cause_of(error)}"
            raise UnreadableRecording(message) from None

    def _header(self, line: bytes) -> Setting:
        try:
            fields = Fields(json.loads(line), "the header")
        except (ValueError, RecursionError, Damage):
            if FORMAT.encode() in line[:64]:
                raise Damage("the recording's header is damaged or cut short") from None
            raise Damage(_FOREIGN if line else f"{_FOREIGN}: it is empty") from None
        if fields.raw.get("format") != FORMAT:
            raise Damage(_FOREIGN)
        if (version := fields.number("version")) > VERSION:
            raise Damage(
                f"it is in format version {version}, and this stackdbg reads up to version "
                f"{VERSION}; upgrade stackdbg to open it"
            )
        if not version:
            raise Damage("there is no format version 0")
        try:
            language = language_named(fields.text("language"))
        except LanguageError:
            name = quoted(fields.text("language"))
            raise Damage(f"its language, {name}, is not installed") from None
        self._earlier_rules = _earlier_rules(fields, language)
        self._entries.append(self._run(fields))
        bundled = [_source(one, bundled=True) for one in fields.parts("bundled")]
        input = fields.part("input").data() if "input" in fields else None
        self._check_sum(fields, "the sources, options or bundled code", 0)
        return Setting(language, bundled, input, fields.flag("piped"))

    def _entry(self, fields: Fields) -> Entry | None:
        match kind := fields.text("kind"):
            case "run":
                return self._run(fields)
            case "command":
                return self._command(fields)
            case "check":
                return Check(fields.number("step"), _digest(fields.part("digest")))
            case "input":
                event = Input(fields.data(), fields.flag("last"))
            case "edit":
                event = Edit(read_cell(fields.part("cell")), fields.number_or_text("value"))
            case "stack":
                values = tuple(checked(one, int, "values") for one in fields.items("values"))
                event = NewStack(fields.number("thread"), values)
            case "schedule":
                event = Schedule(fields.number("thread"))
            case "clock":
                event = Clock(fields.number("seconds"))
            case "eval":
                event = Typed(fields.text("code"), fields.number("thread"))
            case "call":
                event = Typed(_call(fields), fields.number("thread"))
            case "undo":
                event = Undo(fields.number("events"))
            case _:
                if fields.flag("optional"):
                    return None
                raise Damage(f"this stackdbg knows no entry of the kind {quoted(kind)}")
        return Happened(fields.number("step"), event)

    def _run(self, fields: Fields) -> Run:
        if "sources" in fields:
            self._sources = tuple(map(_source, fields.parts("sources")))
        if not self._sources:
            raise Damage("there are no `sources`")
        options = fields.part("options")
        given = {name: options.number_or_text(name) for name in options.raw if name != "revision"}
        return Run(self._sources, {**given, **self._earlier_rules})

    def _command(self, fields: Fields) -> Played:
        if "desk" in fields:
            self._settings = _settings(fields.part("desk"))
        step, furthest = fields.number("step"), fields.number("furthest")
        if step > furthest:
            raise Damage("`step` is beyond `furthest`")
        hit = tuple(whole(number, "hit") for number in fields.items("hit"))
        return Played(
            fields.text("line"),
            fields.number("ms") / 1000,
            fields.text("error", fields.text("text", "")),
            "error" not in fields,
            step,
            furthest,
            Stop(
                fields.choice("stop", get_args(Reason)),
                fields.text("detail", ""),
                hit,
                fields.number_if_any("access"),
            ),
            RUN_ENDINGS[fields.choice("ending", RUN_ENDINGS)] if "ending" in fields else None,
            self._settings,
            _digest(fields.part("digest")) if "digest" in fields else None,
        )

    def _check_sum(self, fields: Fields, subject: str, step: int) -> None:
        previous, self._sum = self._sum, fields.text("sum")
        del fields.raw["sum"]
        if not self._altered and checksum(fields.raw, previous) != self._sum:
            self._altered = Altered(self.line, subject, step)
            self._warn(f"the file has been changed since it was recorded, at {subject}")

    def _close_last_command(self) -> None:
        """Gives what follows the last command a command of its own, so that it can be played."""
        entries, last, after = self._entries, Played("", 0), 1
        for number, entry in enumerate(entries, 1):
            if isinstance(entry, Played):
                last, after = entry, number
        step, furthest, changed = last.step, last.furthest, False
        for entry in entries[after:]:
            step = 0 if isinstance(entry, Run) else entry.step
            furthest = max(furthest, step) if isinstance(entry, Check) else step
            changed = changed or step != last.step or not isinstance(entry, Check)
        if changed:
            stop = Stop("interrupted", "the recording ends here")
            entries.append(
                Played("…", last.seconds, "", True, step, furthest, stop, None, last.settings)
            )

    def _warn(self, text: str) -> None:
        self._warnings.append(f"{self.name}:{self.line}: warning: {text}")


def _earlier_rules(header: Fields, language: Language) -> Options:
    """The option that asks for the rules of the recording, if they have been revised since."""
    revision = header.number("revision") if "revision" in header else 1
    if revision > language.revision:
        raise Damage(
            f"it follows revision {revision} of {language.title}, and this stackdbg knows up to "
            f"revision {language.revision}; upgrade stackdbg to open it"
        )
    return {"revision": revision} if revision < language.revision else {}


def _call(fields: Fields) -> Call:
    arguments: list[int | str] = []
    named: list[tuple[str, int]] = []
    for one in fields.parts("with"):
        value = one.number_or_text("value")
        if "name" not in one:
            arguments.append(value)
        elif isinstance(value, int):
            named.append((one.text("name"), value))
        else:
            raise Damage("a named argument must be a number")
    return Call(fields.text("name"), tuple(arguments), tuple(named))


def _source(fields: Fields, *, bundled: bool = False) -> Source:
    name = fields.text("name")
    if not name or "/" in name or "\\" in name or "\0" in name:
        raise Damage(f"{quoted(name)} is not a file's base name")
    if "base64" in fields:
        return Source(name, "", data=fields.data(), bundled=bundled)
    return Source(name, fields.text("text"), bundled=bundled)


def _digest(fields: Fields) -> Digest:
    ranges: list[tuple[int, int]] = []
    for pair in fields.items("ranges"):
        numbers = cast(list[object], checked(pair, list, "a range"))
        if len(numbers) != 2 or len(ranges) == MOST_RANGES:
            raise Damage(f"`ranges` must be {MOST_RANGES} pairs of numbers at most")
        ranges.append((whole(numbers[0], "start"), whole(numbers[1], "count", MOST_CELLS)))
    return Digest({name: fields.text(name) for name in fields.raw if name != "ranges"}, ranges)


def _settings(fields: Fields) -> SessionSettings:
    return SessionSettings(
        tuple(map(read_point, fields.parts("breakpoints"))),
        tuple((mark.text("name"), mark.number("step")) for mark in fields.parts("marks")),
        tuple(checked(text, str, "displays") for text in fields.items("displays")),
        fields.number_if_any("focus"),
    )
