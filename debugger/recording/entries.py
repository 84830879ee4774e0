"""What a recording holds, as data."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from ...languages import Cell, Language, Options, Source, Status
from ...languages.contract.source import ending_of
from ..engine.journal import Event, Undo
from ..replies import Stop

FORMAT = "stackdbg recording"
VERSION = 1
ENDING = ".sdbg"
RUN_ENDINGS = {"exit": Status.EXIT, "fault": Status.FAULT, "deadlock": Status.DEADLOCK}


def is_recording(path: str) -> bool:
    return ending_of(path) == ENDING


class RecordingError(Exception):
    """A recording cannot be read, written or followed. The message gives the file and cause."""


class UnreadableRecording(RecordingError):
    """The file itself cannot be read, whatever it holds."""


class Setting(NamedTuple):
    """What all the runs of a recording share. `input` is given whole to each, at step 0."""

    language: Language
    bundled: Sequence[Source]
    input: bytes | None = None
    piped: bool = False


class Run(NamedTuple):
    """A new machine starts, with an empty journal."""

    sources: tuple[Source, ...]
    options: Options


class Happened(NamedTuple):
    step: int
    event: Event | Undo


class Digest(NamedTuple):
    """Hashes of the state's `parts` by name. `ranges` are the memory covered: (start, count)."""

    parts: Mapping[str, str]
    ranges: Sequence[tuple[int, int]]


class Check(NamedTuple):
    step: int
    digest: Digest


class SavedPoint(NamedTuple):
    """A breakpoint, logpoint or watch, with its parts as they are typed."""

    number: int
    kind: Literal["break", "log", "watch", "rwatch"]
    enabled: bool
    where: str | None
    watched: str | None
    cell: Cell | None
    thread: int | None
    hits: str | None
    condition: str | None
    template: str | None
    problem: str


class SessionSettings(NamedTuple):
    """What the user has set up around the run."""

    breakpoints: tuple[SavedPoint, ...] = ()
    marks: tuple[tuple[str, int], ...] = ()
    displays: tuple[str, ...] = ()
    focus: int | None = None


class Played(NamedTuple):
    """A command, and how things stood after it. `text` is its answer, or its error if it is not
    `ok`. `ending` is how the run was known to end at step `furthest`."""

    line: str
    seconds: float
    text: str = ""
    ok: bool = True
    step: int = 0
    furthest: int = 0
    stop: Stop = Stop("start")
    ending: Status | None = None
    settings: SessionSettings = SessionSettings()
    digest: Digest | None = None


Entry = Run | Happened | Check | Played


class Altered(NamedTuple):
    """The first line whose checksum is wrong, what it holds, and the step it is about."""

    line: int
    what: str
    step: int


class Recording(NamedTuple):
    """`entries` begin with a `Run`, and `commands` are those of them that are `Played`."""

    name: str
    setting: Setting
    entries: Sequence[Entry]
    commands: Sequence[Played]
    warnings: Sequence[str]
    altered: Altered | None

    @property
    def language(self) -> Language:
        return self.setting.language

    @property
    def failure(self) -> str:
        """What went wrong, if this is the recording of a failed test and nothing else."""
        is_test = len(self.commands) == 1 and self.commands[0].line.startswith("test ")
        return self.commands[0].text if is_test else ""

    @property
    def furthest(self) -> int:
        """Of all its runs."""
        return max((command.furthest for command in self.commands), default=0)
