"""A recording's commands as the player presents them: their pauses, and what was said."""

from ...debugger.engine.journal import Input
from ...debugger.recording.entries import Happened, Played, Recording
from ...languages.phrases import counted
from ..preferences.keys import with_keys
from .notes import Note
from .queue import Request

_SHORTEST_PAUSE_SECONDS, _LONGEST_PAUSE_SECONDS = 0.03, 2.0
_INSTANT_SECONDS = 0.25
_MOST_COMMANDS_RETOLD = 200
_NEW_RUN = ("restart", "rerun", "reload", "outcome", "test")


def _keys_during(recording: Recording) -> list[int]:
    """For each command, how many times input was given since the one before."""
    counts = [0]
    for entry in recording.entries:
        if isinstance(entry, Played):
            counts.append(0)
        elif isinstance(entry, Happened) and isinstance(entry.event, Input):
            counts[-1] += 1
    return counts


class Transcript:
    """Commands are indexed from 0, and position N lies just before command N."""

    def __init__(self, recording: Recording) -> None:
        self._commands = recording.commands
        self._warnings = [Note("warning", text) for text in recording.warnings]
        self.is_of_a_failure = bool(recording.failure)
        self._keys = _keys_during(recording)
        self.requests = [Request.of(command.line, "key") for command in self._commands]

    def __len__(self) -> int:
        return len(self._commands)

    def pause_before(self, index: int) -> float:
        """As recorded, but never long. Keys typed while a command ran have no times of their
        own, so they share its time evenly, and this is also the pause after each of them."""
        seconds = self._seconds(index)
        if self.requests[index].direction:
            seconds /= 1 + self._keys[index]
        return max(_SHORTEST_PAUSE_SECONDS, min(seconds, _LONGEST_PAUSE_SECONDS))

    def was_instant(self, index: int) -> bool:
        return self._seconds(index) < _INSTANT_SECONDS

    def _seconds(self, index: int) -> float:
        """From the end of the command before to the end of this one."""
        return self._commands[index].seconds - (self._commands[index - 1].seconds if index else 0)

    def last_move(self, position: int) -> int | None:
        """The last command before `position` that moved or changed the program."""
        for index in reversed(range(position)):
            request = self.requests[index]
            if request.direction or request.name in ("set", "undo", *_NEW_RUN):
                return index
        return None

    def marks_changes(self, index: int) -> bool:
        return self.requests[index].name not in _NEW_RUN

    def typed_for(self, index: int) -> str:
        """The input that this command ran on with, if the command before gave it."""
        if index and self.requests[index].direction > 0:
            name, _, text = self.requests[index - 1].line.partition(" ")
            return text if name == "input" else ""
        return ""

    def preface(self) -> list[Note]:
        if self.is_of_a_failure:
            return self._warnings
        count = counted(len(self), "command")
        text = f"A recording of {count}. "
        text += with_keys("{play} plays it, and {last-moment} goes to its last moment.")
        return [Note("note", text), *self._warnings]

    def told(self, index: int) -> list[Note]:
        command = self._commands[index]
        notes = [Note("command", command.line)]
        if not command.ok:
            notes.append(Note("error", command.text))
        elif command.text and self.requests[index].name != "input":  # Each key is an `input`.
            notes.append(Note("answer", command.text))
        return notes

    def up_to(self, position: int) -> list[Note]:
        first = max(0, position - _MOST_COMMANDS_RETOLD)
        earlier = [Note("note", f"… {first:,} earlier commands")] if first else self.preface()
        return earlier + [note for index in range(first, position) for note in self.told(index)]
