"""Time-travel debugging for any language that keeps the adapter contract."""

from ..languages.contract.diagnostics import LoadError
from ..languages.contract.source import SourceError
from ..languages.registry import LanguageError
from .recording.entries import RecordingError
from .replies import CommandError, Reply
from .session import Session
from .state import State

__all__ = [
    "CommandError",
    "LanguageError",
    "LoadError",
    "RecordingError",
    "Reply",
    "Session",
    "SourceError",
    "State",
]
