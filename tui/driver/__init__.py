"""What stands between the screen and the session. Each layer builds on the one before: `Loader`
has the program, `Runner` runs commands on it, and `Driver` hands it the keyboard."""

from .keyboard import Driver
from .notes import Note, internal_error

__all__ = ["Driver", "Note", "internal_error"]
