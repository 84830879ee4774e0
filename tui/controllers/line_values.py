"""Shows beside each line what it last produced, as the user steps."""

from importlib import import_module
from typing import TYPE_CHECKING

from ...debugger import Session
from ...debugger.replies import Work
from ..scheduler import Sliced, Task
from .controller import Controller

if TYPE_CHECKING:
    from ...debugger.analysis.line_values.present_call import LineValues

# A long search lets a held key come first.
_WAIT_SECONDS = 0.08


class LineValuesController(Controller):
    _values: "LineValues | None" = None
    _looked_at: object = None
    _task: Task[None] | None = None

    @property
    def working(self) -> bool:
        return bool(self._task and not self._task.done())

    def after_first_frame(self) -> None:
        import_module("...debugger.analysis.line_values.present_call", __package__)

    def action_line_values(self) -> None:
        self.source.shows_values = not self.source.shows_values

    @property
    def _moment(self) -> object:
        """None while there is nothing to show."""
        session, driver = self.driver.session, self.driver
        is_wanted = self.source.shows_values and not (driver.running or self.source.editing)
        if not (is_wanted and session and session.step):
            return None
        return session.timeline, session.step, session.thread, session.timeline.journal.revision

    def update(self) -> None:
        if (moment := self._moment) == self._looked_at:
            return
        self._looked_at = moment
        if self._task:
            self._task.cancel()
        try:
            if moment and self.driver.session:
                self._look(self.driver.session)
        except Exception as error:  # A bug in an adapter must not cost the user their run.
            self.driver.report_bug(error)

    def _look(self, session: Session) -> None:
        from ...debugger.analysis.line_values.present_call import LineValues

        if not self._values or self._values.timeline is not session.timeline:
            self._values = LineValues(session.program, session.timeline)
        work = self._values.look(session.thread)
        if next(work, True) is None:
            self._task = self.driver.scheduler.start(self._go_on(work), self.frames.soon)

    def _go_on(self, work: Work[None]) -> Sliced[None]:
        yield _WAIT_SECONDS
        while self._moment == self._looked_at and next(work, True) is None:
            yield

    def draw(self) -> None:
        values = self._values if self._looked_at else None
        self.source.view.set_line_values(values.known if values else {})
