"""What keys do to threads."""

from ..debugger import Session
from .driver import Note
from .stage import Stage
from .threads import has_threads, next_ready, next_to_view, running_next


class ThreadActions(Stage):
    def _threaded_session(self) -> Session | None:
        if has_threads(self.driver.session):
            return self.driver.session
        self.driver.say(Note("error", "this program has only one thread", urgent=True))
        return None

    def action_next_thread(self) -> None:
        if session := self._threaded_session():
            thread = next_to_view(session)
            self.driver.submit(f"thread {'all' if thread is None else thread}")

    def action_all_threads(self) -> None:
        if self._threaded_session():
            self.driver.submit("thread all")

    def action_give_turn(self) -> None:
        if not (session := self._threaded_session()):
            return
        self.catch_up()
        pane, running = self._threads_pane, running_next(session)
        thread = pane.selected if pane else session.thread
        if running is not None and thread == running:
            thread = next_ready(session.machine, running)
        if running is None or thread is None:
            which = "no thread" if running is None else "no other thread"
            text = f"{which} can run here; S steps back"
            self.driver.say(Note("error", text, urgent=True))
        else:
            self.driver.submit(f"schedule {thread}")
