"""Opens recordings for the subcommands that take them."""

from argparse import Namespace
from collections.abc import Generator
from contextlib import contextmanager

from ..debugger import Session
from ..debugger.recording.entries import Recording, RecordingError, UnreadableRecording
from ..debugger.recording.player import Player
from ..debugger.recording.reading import Reader
from .arguments import given_program_options
from .exits import BAD_PROGRAM, UNREADABLE, Failure, UsageError
from .progress import Progress, steps_of
from .terminal import complain


@contextmanager
def reporting_recording_errors() -> Generator[None]:
    try:
        yield
    except RecordingError as error:
        code = UNREADABLE if isinstance(error, UnreadableRecording) else BAD_PROGRAM
        raise Failure(str(error), code) from None


def open_recording(path: str) -> Recording:
    recording = _read(path)
    for warning in recording.warnings:
        complain(warning)
    return recording


def session_at_end(path: str) -> Session:
    """`Session.open` of a recording, with progress."""
    recording = _read(path)
    with reporting_recording_errors():
        player = Player(recording, Session)
        session, total = player.session, recording.furthest
        Progress().through(player.go_to_end(), lambda: f"opening: {steps_of(session.step, total)}")
    return session


def _read(path: str) -> Recording:
    reader = Reader(path)
    with reporting_recording_errors():
        return Progress().through(reader.read(), lambda: f"reading {path}: line {reader.line:,}")


def only_recording(arguments: Namespace) -> str:
    """The recording that was named in place of a program, if nothing else would change it."""
    extras = [*arguments.files[1:], *given_program_options(arguments)]
    if extras:
        raise UsageError(
            f"a recording holds its own sources, options and input; leave out {extras[0]}"
        )
    return arguments.files[0]


def warn_unrecorded(cause: str) -> None:
    cause = cause.replace(": error: ", ": ", 1)
    complain(f"stackdbg: warning: nothing is being recorded: {cause}")
