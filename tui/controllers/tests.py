"""Runs the program's tests in the background, and again whenever a file of theirs is saved."""

from collections.abc import Sequence
from contextlib import closing
from typing import TYPE_CHECKING

from rich.text import Text

from ...languages import Source
from ...themes import palette
from ..editor.files.disk import stamp_of
from ..panes.tabs import TESTS
from ..scheduler import Sliced, Task
from .controller import Controller

if TYPE_CHECKING:
    from ..panes.tests import TestsPane

_WATCH_SECONDS = 0.5
_YIELDING_SECONDS = 0.05


class TestsController(Controller):
    _task: Task[None] | None = None
    _has_begun = False
    _sources: Sequence[Source] = ()
    _watched: Sequence[str | None] = ()
    _stamps: object = None
    _opened: object = None

    @property
    def _path(self) -> str | None:
        return self.driver.suite_choice.path_for(self.driver.sources)

    @property
    def _pane(self) -> "TestsPane | None":
        logs = self.panes.logs
        return logs.pane(TESTS) if TESTS in logs.built and logs.pane(TESTS).is_wanted else None

    @property
    def working(self) -> bool:
        return bool(self._task and not self._task.done())

    @property
    def badge(self) -> Text:
        return pane.badge(palette(self.screen)) if (pane := self._pane) else Text()

    def after_first_frame(self) -> None:
        self._has_begun = True
        self.screen.set_interval(_WATCH_SECONDS, self._follow_files)
        self._follow_files()
        if self.driver.suite_choice.path and not self.source.editing:
            self.action_tests()

    def action_tests(self) -> bool:
        """Without a suite, the command says how to begin one."""
        self._follow_files()
        if self._pane:
            self.panes.uncover(self.panes.logs)
            self.panes.activate(TESTS, focus=True)
        return self._pane is not None

    def typed_tests(self, argument: str) -> bool:
        return not argument and self.action_tests()

    def update(self) -> None:
        if self._has_begun:
            self._follow_files()
        if not (session := self.driver.session):
            return
        if (pane := self._pane) and pane.run:
            session.suite_run = pane.run
        if session.opened_test is not self._opened:
            self._opened = session.opened_test
            if pane and session.opened_test:
                pane.point_to(session.opened_test.name)
                self.panes.uncover()
                self.panes.activate(TESTS)
                self.panes.focus_source()

    def draw(self) -> None:
        run = (pane := self._pane) and pane.run
        self.source.view.set_untested(run.unreached if run else ())

    def _stamps_now(self) -> object:
        return [stamp_of(path) for path in (self._path, *self._watched)]

    def _follow_files(self) -> None:
        path, sources = self._path, self.driver.sources
        if (sources, self._stamps_now()) == (self._sources, self._stamps):
            return
        is_saved = bool(self._sources) and sources != self._sources
        self._sources, self._watched = sources, ()
        self._stamps = self._stamps_now()
        if self._task:
            self._task.cancel()
        if path and stamp_of(path):
            pane = self.panes.logs.pane(TESTS)
            pane.begin(path)
            work = self.driver.scheduler.between_keys(self._run(path, pane))
            self._task = self.driver.scheduler.start(work, self._show_progress)
            if is_saved and not self.driver.errors:
                self.panes.logs.show_temporarily(TESTS)
        elif pane := self._pane:
            pane.begin(None)
        else:
            return
        self.frames.soon()

    def _show_progress(self) -> None:
        if (pane := self._pane) and (pane.has_news or not self.working):
            self.frames.soon()

    def _run(self, path: str, pane: "TestsPane") -> Sliced[None]:
        from ...debugger.testing.suite.model import SuiteError
        from ...debugger.testing.suite_run import SuiteRun

        try:
            run = pane.run = SuiteRun(path, self.driver.sources, self.driver.suite_choice.seed)
            self._watched = [source.path for source in run.suite.files[1:]]
            self._stamps = self._stamps_now()
            with closing(run.run()) as work:
                for _ in work:
                    # The user's own run comes first.
                    yield _YIELDING_SECONDS if self.driver.busy else None
        except SuiteError as error:
            pane.run, pane.mistakes = None, str(error)
