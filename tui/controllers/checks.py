"""Checks the text whenever it has changed, and shows its problems."""

from collections.abc import Sequence

from ...languages import Diagnostic, LoadError, Program
from ...languages.static.analysis import Analysis, analysing
from ...languages.static.comments import load_warnings, unsilenced
from ..driver import internal_error
from ..panes.tabs import PROBLEMS
from ..scheduler import Sliced, Task
from .controller import Controller


class ChecksController(Controller):
    """The static checks run in slices, and the old marks stay until they are done."""

    program: Program | None = None
    """The last edited text that had no errors. None while the text is that of the run."""
    analysis = Analysis()
    """Of the last text that had no errors."""
    _found: Sequence[Diagnostic] = ()
    _task: Task[None] | None = None
    _edit_count = 0
    _is_on_screen = False
    _problems_asked_for = False

    @property
    def working(self) -> bool:
        return self.source.check_is_due or bool(self._task and not self._task.done())

    def after_first_frame(self) -> None:
        self._is_on_screen = True
        self.source.check_soon()

    def update(self) -> None:
        source = self.source
        if self._task and source.edit_count != self._edit_count:
            self._task.cancel()
        if source.check_is_due:
            self._check()
        self._show_problems()

    def _check(self) -> None:
        driver, source = self.driver, self.source
        source.check_is_due, self._edit_count = False, source.edit_count
        if self._task:
            self._task.cancel()
        try:
            if source.modified:
                self.program = program = driver.language.load(
                    source.edited_sources(), driver.options
                )
            elif driver.session and not driver.errors:
                self.program, program = None, driver.session.program
            else:
                self.program = None
                raise LoadError(driver.errors)
        except LoadError as error:
            self._mark_errors(
                unsilenced(error.diagnostics, driver.language, source.edited_sources())
            )
        except Exception as error:  # Half-typed text must never take the editor down.
            self._mark_errors([Diagnostic(internal_error(error), None)])
        else:
            if self._is_on_screen:
                work = driver.scheduler.between_keys(self._analyse(program))
                self._task = driver.scheduler.start(work)
            else:
                self._mark(program, Analysis(load_warnings(driver.language, program)))

    def _analyse(self, program: Program) -> Sliced[None]:
        analysis = Analysis(program.warnings)
        try:
            analysis = yield from analysing(self.driver.language, program)
        except Exception as error:  # A bug in an adapter's checks costs only them.
            self.driver.report_bug(error)
        self._mark(program, analysis)
        self.frames.soon()

    def _mark(self, program: Program, analysis: Analysis) -> None:
        self.analysis, self._found = analysis, analysis.warnings
        self.source.annotate(analysis, program.hints())

    def _mark_errors(self, errors: Sequence[Diagnostic]) -> None:
        self._found = errors
        self.source.mark_problems(errors)

    def _show_problems(self) -> None:
        driver, logs, source = self.driver, self.panes.logs, self.source
        if driver.session and not (driver.errors or source.modified or self.working):
            # Of two warnings about a line, that of the run knows more.
            of_the_run = driver.session.run_warnings
            lines = {one.span[:2] for one in of_the_run if one.span}
            others = (one for one in self._found if not one.span or one.span[:2] not in lines)
            if (problems := [*others, *of_the_run]) != list(source.problems):
                source.mark_problems(problems)
        wanted = source.editing or source.modified or self._problems_asked_for
        problems = source.problems if wanted else driver.errors
        if problems or PROBLEMS in logs.built:
            pane = logs.pane(PROBLEMS)
            if problems and problems != pane.problems and source.editing and source.modified:
                logs.show_temporarily(PROBLEMS)
            pane.list(problems)

    def action_next_problem(self) -> None:
        source = self.source
        if source.check_is_due or source.edit_count != self._edit_count:
            self._check()
        while self._task and not self._task.done():
            self._task.run_slice()
        self._show_problems()
        spans = sorted(one.span for one in source.problems if one.span)
        if not spans:
            self.driver.say("note", "no problems to go to", urgent=True)
            return
        self._problems_asked_for = True
        here = (source.file, *source.view.cursor_place)
        source.visit(next((span for span in spans if span[:3] > here), spans[0]))
        self.panes.logs.show_temporarily(PROBLEMS)
        self.frames.soon()
