"""What keys do to threads and their schedule."""

from ...debugger import Session
from ...debugger.engine.thread_choices import other_ready
from ..driver.threads import has_threads, next_to_view, running_next
from ..panes.tabs import OUTCOMES, THREADS
from ..preferences.keys import with_keys
from .controller import Controller


class ThreadController(Controller):
    def _threaded_session(self) -> Session | None:
        if has_threads(self.driver.session):
            return self.driver.session
        self.driver.refuse("this program has only one thread")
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
        self.frames.catch_up()
        pane, machine = self.panes.focused(THREADS), session.machine
        thread = pane.selected if pane else session.thread
        if thread == running_next(session) or machine.thread(thread).state == "done":
            thread = other_ready(machine)
        if not machine.position():
            advice = with_keys("{last-choice} goes back to where two could")
            self.driver.refuse(f"no thread can run here; {advice}")
        elif thread in machine.ready_threads():
            self.driver.submit(f"schedule {thread}")
        else:
            self.driver.submit("switch" if thread is None else f"switch {thread}")

    def action_explore(self) -> None:
        self.driver.submit("explore")
        self.panes.activate(OUTCOMES, focus=True)

    def typed_explore(self, argument: str) -> bool:
        if not argument:
            self.action_explore()
        return not argument
