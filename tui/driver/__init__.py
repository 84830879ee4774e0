"""What stands between the screen and the session."""

from .driver import Driver
from .notes import Note, internal_error

__all__ = ["Driver", "Note", "internal_error"]
