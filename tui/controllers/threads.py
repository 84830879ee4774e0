"""What keys do to threads."""

from ...debugger import Session
from ...debugger.engine.thread_choices import other_ready
from ..driver import Note
from ..panes.outcomes import OutcomesPane
from ..preferences.keys import with_keys
from ..screens.debug import Stage
from ..threads import has_threads, next_to_view, running_next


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
        pane, machine = self._threads_pane, session.machine
        thread = pane.selected if pane else session.thread
        if thread == running_next(session) or machine.thread(thread).state == "done":
            thread = other_ready(machine)
        if session.language.steered(session.options) is None:
            self.driver.submit("switch")  # Which says that there is no choice.
        elif not machine.position():
            text = with_keys("no thread can run here; {last-choice} goes back to where two could")
            self.driver.say(Note("error", text, urgent=True))
        elif thread in machine.ready_threads():
            self.driver.submit(f"schedule {thread}")
        else:
            self.driver.submit("switch" if thread is None else f"switch {thread}")

    def _explore(self) -> None:
        self.driver.submit("explore")
        self._put_answer_away()
        self._logs.show()
        if pane := self._logs.activate(OutcomesPane):
            self.set_focus(pane.rows)
