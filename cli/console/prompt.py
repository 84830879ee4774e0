"""The interactive prompt: completion, history, and Enter to repeat."""

import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.history import FileHistory, History, InMemoryHistory

from ...debugger import Session
from ...debugger.commands.completion import complete
from ...debugger.user_folders import state_folder
from ...languages.visible import visible
from ..terminal import Painter
from .commands import commands_in

_WELCOME = "`help` lists the commands. Tab completes, Enter repeats a step, Ctrl+D leaves."


def typed_commands(session: Session) -> Iterator[str]:
    """The user's commands. Each must have been run before the next is asked for."""
    prompt = PromptSession[str](
        [("bold fg:ansicyan", "(stackdbg) ")],
        completer=_CommandCompleter(session),
        complete_while_typing=False,
        history=history_in(state_folder() / "history"),
        reserve_space_for_menu=5,
    )
    print(Painter(sys.stdout)(_WELCOME, "faint"))
    repeated = ""
    while True:
        try:
            typed = prompt.prompt().strip() or repeated
        except KeyboardInterrupt:
            if not prompt.default_buffer.text:
                print(Painter(sys.stdout)("Nothing is running. Ctrl+D leaves.", "faint"))
            continue
        except EOFError:
            return
        # A paste can hold several lines.
        for line in commands_in(typed.splitlines()):
            session.last_command = None
            yield line
            repeated = line if _repeats(session) else ""


def _repeats(session: Session) -> bool:
    return session.last_command is not None and session.last_command.repeats


class _CommandCompleter(Completer):
    def __init__(self, session: Session) -> None:
        self._session = session

    def get_completions(
        self, document: Document, complete_event: CompleteEvent
    ) -> Iterator[Completion]:
        line = document.current_line_before_cursor
        for start, text, description in complete(self._session, line):
            yield Completion(text, start - len(line), visible(text), visible(description))


class _SavedHistory(FileHistory):
    def store_string(self, string: str) -> None:
        with suppress(OSError):  # A full disk is no reason to lose the session.
            super().store_string(string)


def history_in(path: Path) -> History:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.open("a+b").close()
    except OSError:
        return InMemoryHistory()
    return _SavedHistory(path)
