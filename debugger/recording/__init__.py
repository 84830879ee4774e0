"""Sessions saved as `.sdbg` files, and played back. docs/recordings.md describes the format."""

from .entries import ENDING, Played, Recording, RecordingError, UnreadableRecording
from .player import Player
from .reading import read_recording
from .run_recorder import RunRecorder
from .verifying import Mismatch, verify

__all__ = [
    "ENDING",
    "Mismatch",
    "Played",
    "Player",
    "Recording",
    "RecordingError",
    "RunRecorder",
    "UnreadableRecording",
    "read_recording",
    "verify",
]
