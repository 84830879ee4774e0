"""Time-travel debugging for any language that keeps the adapter contract."""

from ..languages.diagnostics import LoadError
from ..languages.registry import LanguageError
from ..languages.source import SourceError
from .recording import RecordingError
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
