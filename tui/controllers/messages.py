"""Brings answers, errors and warnings into view, and puts them away after a move."""

from ..panes.tabs import MESSAGES
from .controller import Controller


class MessageController(Controller):
    _moves_seen = 0
    _warnings_seen = 0

    def update(self) -> None:
        driver, panes = self.driver, self.panes
        if driver.moves != self._moves_seen:
            self._moves_seen = driver.moves
            panes.put_answer_away()
        if notes := driver.take_notes():
            rows = panes.logs.pane(MESSAGES).add(notes)
            if any(note.urgent for note in notes):
                panes.uncover(panes.logs)
                panes.logs.show_temporarily(MESSAGES)
                long = rows > self.screen.size.height // 4 - 1 and not self.source.editing
                self.screen.set_class(long, "-long-answer")
        warnings = len(driver.session.run_warnings) if driver.session else 0
        if warnings > self._warnings_seen:
            panes.uncover(self.source)  # That is where a new one is shown.
        self._warnings_seen = warnings
