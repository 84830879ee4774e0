"""Shows beside each line what it last produced, as the user steps."""

from ...debugger.replies import Work
from ..scheduler import Sliced, Task
from .controller import Controller

# A long search lets a held key come first.
_WAIT_SECONDS = 0.08


class LineValuesController(Controller):
    _looked_at: object = None
    _task: Task[None] | None = None

    @property
    def working(self) -> bool:
        return bool(self._task and not self._task.done())

    def action_line_values(self) -> None:
        self.source.shows_values = not self.source.shows_values

    @property
    def _moment(self) -> object:
        """None while there is nothing to show."""
        session, driver = self.driver.session, self.driver
        is_wanted = self.source.shows_values and not (driver.running or self.source.editing)
        return session.moment if is_wanted and session and session.step else None

    def update(self) -> None:
        if (moment := self._moment) == self._looked_at:
            return
        self._looked_at = moment
        if self._task:
            self._task.cancel()
        if not (moment and (session := self.driver.session)):
            return
        try:
            work = session.line_values.look(session.thread)
            if next(work, True) is None:  # Mostly, one slice is enough.
                self._task = self.driver.scheduler.start(self._go_on(work), self.frames.soon)
        except Exception as error:  # A bug in an adapter must not cost the user their run.
            self.driver.report_bug(error)

    def _go_on(self, work: Work[None]) -> Sliced[None]:
        yield _WAIT_SECONDS
        while self._moment == self._looked_at and next(work, True) is None:
            yield

    def draw(self) -> None:
        session = self.driver.session if self._looked_at else None
        self.source.view.set_line_values(session.line_values.known if session else {})
