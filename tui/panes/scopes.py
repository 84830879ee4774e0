"""The variables that the thread sees, or the dictionary."""

from collections.abc import Sequence

from rich.text import Text

from ...debugger import Session
from ...languages import Variable
from ...themes import palette
from ..text import line
from .pane import ListPane


class ScopesPane(ListPane):
    TITLE = "Variables"
    EMPTY = "none yet"

    _entries: Sequence[Variable | str] = ()
    _heading = ""

    def applies(self, session: Session | None) -> bool:
        # Scopes can be costly to list, so a hidden pane stops asking once there have been some.
        if session and not self._heading and not self.driver.running:
            self.show(session)
        return bool(self._heading)

    def heading(self, session: Session | None) -> str:
        return self._heading

    def show(self, session: Session) -> None:
        scopes = session.machine.scopes(session.thread)
        if len(scopes) == 1:
            self._heading, self._entries = scopes[0]
        else:
            self._heading = self.TITLE if scopes else self._heading
            self._entries = [entry for title, variables in scopes for entry in (title, *variables)]
        self.rows.show(len(self._entries))

    def draw(self, session: Session, rows: range) -> Sequence[Text]:
        colours, entries = palette(self), self._entries[rows.start : rows.stop]
        names = (len(entry.name) for entry in entries if isinstance(entry, Variable))
        width = min(12, max(names, default=0))
        return [
            line((entry, colours.jump))
            if isinstance(entry, str)
            else line(
                (f"{entry.name:<{width}}  ", colours.muted if entry.dimmed else colours.primary),
                (entry.value.text, colours.muted if entry.dimmed else colours.text),
                (f"  {entry.value.note}".rstrip(), colours.muted),
            )
            for entry in entries
        ]

    def choose(self, index: int) -> None:
        entry = self._entries[index]
        if isinstance(entry, Variable) and entry.span:
            self.post_message(self.Reveal(entry.span))
