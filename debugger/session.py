"""The one service that the IDE, the console, editors and Python callers all drive."""

import os
import time
from bisect import bisect_right
from collections import deque
from collections.abc import Callable, Generator, Sequence
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any

from ..languages import (
    Diagnostic,
    EditError,
    Host,
    Language,
    Machine,
    Options,
    Program,
    Source,
    Span,
    Status,
    Value,
)
from ..languages.contract.options import checked_options
from ..languages.hot_loops import LONG_RUN_STEPS, why_slow
from ..languages.registry import read_program
from ..languages.static.comments import load_warnings
from ..languages.text_input import input_for
from . import commands
from .breakpoints.breakpoint import Breakpoint, Breakpoints
from .breakpoints.places import Place, Places
from .engine.journal import Event, Input
from .engine.navigator import Navigator
from .engine.timeline import History, Timeline
from .expressions.assignment import Assignment, Change
from .expressions.evaluation import Evaluator, Expression, plain
from .expressions.old_values import OldValues
from .expressions.syntax import Name
from .expressions.values import Plain
from .recording.entries import Run, is_recording
from .recording.log import Log
from .replies import (
    INTERRUPTED,
    CommandError,
    Countdown,
    Interrupted,
    Message,
    Reply,
    Stop,
    Work,
    finish,
)
from .state import State, capture
from .testing.suite.files import SuiteChoice

# Opening a session needs no analysis, so each is imported where it is first used.
if TYPE_CHECKING:
    from .analysis.explore.search import Search
    from .analysis.lanes import Lanes
    from .analysis.line_values.present_call import LineValues
    from .analysis.origin.query import OriginQuery
    from .analysis.printed import Printing
    from .analysis.profile import Profile
    from .analysis.queries.call_tree import CallTree
    from .analysis.queries.query import Query
    from .testing.opening import OpenedTest
    from .testing.suite_run import SuiteRun

_MOST_MESSAGES_KEPT = 10_000
_MOST_WARNINGS_KEPT = 1000
_ORIGIN_NODES = 200


class Session:
    """A program being debugged.

    `open`, `execute`, `evaluate`, `state`, `interrupt`, `record` and `recording_path` are the
    public API. The other members serve the front ends in this package, and may change.
    """

    def __init__(
        self,
        language: Language,
        sources: Sequence[Source],
        options: Options | None = None,
        *,
        input: bytes | None = None,
        history: History | None = None,
        bundled: Sequence[Source] | None = None,
        piped: bool = False,
    ) -> None:
        self.language = language
        self.sources = tuple(sources)
        self.options: dict[str, int | str] = dict(options or {})
        self.bundled = bundled
        self.piped = piped
        self.program = self.load(self.sources, self.options)
        self.places = Places(self.program)
        self.breakpoints = Breakpoints()
        self.displays: list[Expression] = []
        self.run_number = 0
        self.marks: dict[str, int] = {}
        self.focus: int | None = None
        self.search: Search | None = None
        self.suite_choice = SuiteChoice.usual(self.options)
        self.suite_run: SuiteRun | None = None
        self.origin_nodes = _ORIGIN_NODES
        self.defers_lists = False
        """Whether `hits` and the like only set `listing`, for the front end to search."""
        self._origin: OriginQuery | None = None
        self._own: Run | None = None
        self._stop_when_polling = True
        self.last_command: commands.Command | None = None
        self.countdown = Countdown()
        self.whole_input = input
        self._presets: Sequence[Assignment] = ()
        self.preset_events: Sequence[Event] = ()
        self.earlier_input: Input | None = None
        self.log = Log(self)
        self._in_command = False
        self._history = history or History()
        self._messages: deque[Message] = deque(maxlen=_MOST_MESSAGES_KEPT)
        self._interrupted = self._has_run_long = False
        self._begin_run(())
        self._report_load_warnings()

    @classmethod
    def open(
        cls,
        *paths: str | os.PathLike[str],
        lang: str | None = None,
        options: Options | None = None,
        input: bytes | None = None,
    ) -> "Session":
        """Loads a program, paused before its first step.

        `options` are those of the command line, such as `{"max-steps": 1000}`. `input`, if given,
        is all of the program's input. Raises `LanguageError`, `SourceError` or `LoadError`.

        A recording opens at its last moment, with its own options and input, or raises
        `RecordingError`.
        """
        if len(paths) == 1 and is_recording(os.fspath(paths[0])):
            from .recording.player import Player
            from .recording.reading import read_recording

            player = Player(read_recording(paths[0]), cls)
            finish(player.go_to_end())
            return player.session
        language, sources = read_program([os.fspath(path) for path in paths], lang)
        input = input and input_for(language, input)
        return cls(language, sources, checked_options(language, options or {}), input=input)

    def execute(self, command: str) -> Reply:
        """Runs one debugger command to its end. A refusal is a reply that is not `ok`."""
        return finish(self.start(command))

    def evaluate(self, expression: str) -> Plain:
        """An integer, a list, or the text of any other value. Raises `CommandError`."""
        return plain(self.evaluator().value(Expression.parse(expression).tree))

    def state(self) -> State:
        return capture(self)

    def interrupt(self) -> None:
        """Ends the running command soon. It may be called from any thread or a signal handler."""
        self._interrupted = True

    def record(self, path: str | os.PathLike[str]) -> None:
        """Saves the session from step 0, and keeps the file up to date. Raises `CommandError`."""
        self.log.save_to(os.fspath(path))

    @property
    def recording_path(self) -> str | None:
        return self.log.path

    # Commands.

    def start(self, line: str) -> Work[Reply]:
        """`execute`, in slices. Finish one command before starting the next."""
        self._interrupted, self._in_command = False, True
        try:
            command, argument = commands.parse(line)
            self.last_command = command
            answer = command.handler(self, argument)
            reply = (yield from self._attend(answer)) if isinstance(answer, Generator) else answer
        except CommandError as error:
            reply = Reply(error=str(error))
        finally:
            self._in_command = False
        self.log.note_command(line, reply)
        return reply._replace(messages=self.take_messages())

    def _attend(self, work: Work[Reply]) -> Work[Reply]:
        origin = self.timeline.step
        try:
            while not self._interrupted:
                next(work)
                self.log.note_progress()
                self._explain_slowness()
                yield
            work.throw(Interrupted())
            return (yield from work)
        except StopIteration as done:
            return done.value
        except Interrupted:
            if self.timeline.step != origin or (self.last_command and self.last_command.direction):
                self.stop = INTERRUPTED
                return Reply(moved=True)
            raise CommandError("interrupted") from None

    def _explain_slowness(self) -> None:
        if not self._has_run_long and self.furthest >= LONG_RUN_STEPS:
            self._has_run_long = True
            if why := why_slow(self.machine):
                self.say(Message("note", why))

    @contextmanager
    def jumping(self) -> Generator[None]:
        """Around a move that `goto -` is to come back from."""
        origin = self.step
        try:
            yield
        finally:
            if self.step != origin:
                self.came_from = origin

    def say(self, message: Message) -> None:
        self._collect_warnings()
        self._messages.append(message)

    def take_messages(self) -> tuple[Message, ...]:
        """What has been said since the last call. Front ends may call it between slices."""
        self._collect_warnings()
        messages = tuple(self._messages)
        self._messages.clear()
        return messages

    def _collect_warnings(self) -> None:
        warnings = self.machine.host.warnings
        self._messages.extend(map(Message.of, warnings))
        self._run_warnings += warnings[: _MOST_WARNINGS_KEPT - len(self._run_warnings)]
        warnings.clear()

    @property
    def run_warnings(self) -> Sequence[Diagnostic]:
        """What this run has been warned of so far, in order."""
        self._collect_warnings()
        return self._run_warnings

    # Looking.

    @property
    def machine(self) -> Machine:
        return self.timeline.machine

    @property
    def step(self) -> int:
        return self.timeline.step

    @property
    def furthest(self) -> int:
        return self.timeline.furthest

    @property
    def ending(self) -> Status | None:
        """How the run ends at step `furthest`, if it is known to."""
        return self.timeline.ending

    @property
    def ended(self) -> Status | None:
        """The ending, if the run stands at it."""
        return self.timeline.ended

    @property
    def fault(self) -> Diagnostic | None:
        """The fault or deadlock that the run stands at."""
        return self.timeline.fault if self.ended else None

    @property
    def event_count(self) -> int:
        """How many events have happened, up to this step."""
        return bisect_right(self.timeline.journal.steps, self.step)

    @property
    def events(self) -> Sequence[Event]:
        """All of this run's, up to the furthest step."""
        return self.timeline.journal.events

    def input_since(self, event_count: int) -> bytes:
        events = self.timeline.journal.events[event_count : self.event_count]
        return b"".join(one.data for one in events if isinstance(one, Input))

    @property
    def has_had_input(self) -> bool:
        return any(isinstance(one, Input) for one in self.timeline.journal.events)

    @property
    def stands_at_old_input(self) -> bool:
        """Whether input was given at this very step of the past. It is part of the state here, so
        new input can replace it only from the step before."""
        here = self.timeline.journal.at(self.step)
        only_input = bool(here) and all(isinstance(one, Input) for one in here)
        return only_input and 0 < self.step < self.furthest

    @property
    def polling(self) -> bool:
        """Whether the last slice of a move found the program polling for input in vain."""
        return self.navigator.polling

    @property
    def origin(self) -> "OriginQuery | None":
        """What `origin` was last asked, for as long as that past stays as it was."""
        if self._origin and not self._origin.origins.holds_for(self.timeline):
            self._origin = None
        return self._origin

    @origin.setter
    def origin(self, query: "OriginQuery") -> None:
        self._origin = query

    @property
    def printing(self) -> "Printing | None":
        """What `printed` found, while the run stands there unchanged."""
        printing, moment = self._printing or (None, None)
        return printing if moment == self.moment else None

    @printing.setter
    def printing(self, printing: "Printing") -> None:
        self._printing = printing, self.moment

    @property
    def lanes(self) -> "Lanes":
        from .analysis.lanes import Lanes

        self._lanes = self._lanes or Lanes(self.timeline)
        return self._lanes

    @property
    def line_values(self) -> "LineValues":
        from .analysis.line_values.present_call import LineValues

        self._line_values = self._line_values or LineValues(self.program, self.timeline)
        return self._line_values

    @property
    def moment(self) -> object:
        """It is the same for as long as the run stands unchanged, with the same thread in view."""
        return self.run_number, self.timeline.journal.revision, self.step, self.thread

    @property
    def thread(self) -> int:
        """The thread in view: the chosen one, or else the one that runs next."""
        if self.focus is not None and self.focus < self.machine.thread_count():
            return self.focus
        position = self.machine.position()
        return position.thread if position else 0

    @property
    def span(self) -> Span | None:
        """The token that the thread in view runs next."""
        return self.machine.thread(self.thread).span

    def evaluator(self) -> Evaluator:
        return Evaluator(self.program, self.machine, self.thread, self.old_values)

    def displayed(self) -> list[tuple[str, str]]:
        """Each displayed expression, with its value or why it has none."""
        evaluator = self.evaluator()
        return [(shown.text, evaluator.shown(shown.tree)) for shown in self.displays]

    # Changing the run.

    def record_event(self, event: Event, *, is_applied: bool = False) -> None:
        """Puts `event` in the journal at this step, which drops the future if there is one.

        Input may also be given between the slices of a forward move.
        """
        try:
            dropped = self.timeline.record(event, is_applied=is_applied)
        except EditError as error:
            raise CommandError(str(error)) from None
        # New input leaves the arrival at this step as it was; other events can change it.
        self._forget_from(self.step + isinstance(event, Input))
        if self.stop.reason in ("fault", "deadlock", "exit") and not self.timeline.ended:
            self.stop = Stop("step")
        if dropped:
            steps = f"{dropped:,} steps" if dropped > 1 else "step"
            self.say(Message("note", f"the past has changed: dropped the {steps} ahead"))

    def take_back(self, index: int) -> None:
        """Undoes the journal's events from the `index`th on."""
        self.timeline.take_back(index)
        self._forget_from(self.step)
        self.stop = finish(self.navigator.jump(self.step))

    def _forget_from(self, step: int) -> None:
        self.breakpoints.forget_hits_from(step)
        self.marks = {name: at for name, at in self.marks.items() if at <= self.step}
        if self.came_from is not None and self.came_from > self.step:
            self.came_from = None

    def _take_in_snippets(self) -> None:
        """Typed code is part of the program for as long as it is in the journal."""
        program, snippets = self.program, tuple(self.timeline.journal.snippets)
        added, dropped = snippets[len(program.snippets) :], program.snippets[len(snippets) :]
        kept = program.sources[: len(program.sources) - len(dropped)]
        program.sources, program.snippets = (*kept, *(one.source for one in added)), snippets
        self.places = Places(program)
        for point in self.breakpoints:
            # Finding a place looks through all the code, so only those that may have moved.
            if point.place and any(point.place.may_be_in(one) for one in (*added, *dropped)):
                with suppress(CommandError):
                    point.place, point.problem = self.places.find(point.place.where), ""

    def edit(self, change: Callable[[Evaluator], tuple[list[Change], Value]]) -> Value:
        """`change` applies the events that it returns. All of them are recorded, or none is."""
        try:
            events, value = change(self.evaluator())
        except (CommandError, EditError) as error:
            self.timeline.recover()
            raise error if isinstance(error, CommandError) else CommandError(str(error)) from None
        for event in events:
            self.record_event(event, is_applied=True)
        return value

    def preset(self, assignments: Sequence[Assignment]) -> None:
        """Makes these edits now, at step 0, and again as each later run begins."""
        self._presets = assignments
        self._apply_presets(assignments)

    def _apply_presets(self, presets: Sequence[Assignment]) -> None:
        first = self.event_count
        for preset in presets:
            try:
                self.edit(preset.carry_out)
            except CommandError as error:
                self.say(Message("warning", f"--set {preset.target.text} is not in use: {error}"))
        self.preset_events = self.timeline.journal.events[first : self.event_count]

    def run_through_polling(self) -> None:
        """For a front end that hands keys to a running program: polling no longer stops it."""
        self._stop_when_polling = self.navigator.stop_when_polling = False

    def restart(self) -> None:
        """Begins a new run, without the old one's edits, schedule and typed input."""
        self._set_input_aside()
        self._load_run(Run(self.own_sources, self._next_options()))
        self._own = None
        self._begin_run(self._presets)

    def restart_with(self, run: Run, *, presets: bool = True) -> None:
        """`restart`, with other files or options for this run alone. Raises `LoadError`."""
        self._set_input_aside()
        own = Run(self.own_sources, self._next_options())
        self._load_run(run)
        self._own, self.marks, self.focus = own, {}, None
        self._begin_run(self._presets if presets else ())

    def rewind(self) -> None:
        """A quick `restart` on the same machine, for a session that only runs one case after
        another. It keeps no log of earlier runs, and gives no `whole_input` or presets."""
        self.log.replace((), 0)
        self.timeline.rewind()
        self.machine.host.forget_warnings()
        self._messages.clear()
        self.marks, self.focus = {}, None
        self._forget_run()

    @property
    def own_sources(self) -> tuple[Source, ...]:
        """Without any that were loaded for this run alone."""
        return self._own.sources if self._own else self.sources

    def _next_options(self) -> dict[str, int | str]:
        return {**(self._own.options if self._own else self.options), **self._remembered()}

    def _load_run(self, run: Run) -> None:
        if run != (self.sources, self.options):
            self.program = self.load(*run)
            self.sources, self.options = run.sources, dict(run.options)
            self.places = Places(self.program)

    @property
    def typed_input(self) -> Input | None:
        """All the input that this run was given as it went, in one piece."""
        given = [one for one in self.timeline.journal.events if isinstance(one, Input)]
        typed = given[self.whole_input is not None :]
        return Input(b"".join(one.data for one in typed), typed[-1].last) if typed else None

    def _set_input_aside(self) -> None:
        """For `rerun`. A run that had none, as between two saves, forgets nothing."""
        if (typed := self.typed_input) and (typed.data or not self.opened_test):
            self.earlier_input = typed

    def load(self, sources: Sequence[Source], options: Options) -> Program:
        if self.bundled is None:
            return self.language.load(sources, options)
        return self.language.load_with(sources, options, self.bundled)

    def _remembered(self) -> Options:
        if not self.timeline.furthest:
            return {}
        with self.timeline.excursion(to=self.furthest):
            return self.machine.carry_over()

    def _begin_run(self, presets: Sequence[Assignment]) -> None:
        self.timeline = Timeline(
            self.program.start(Host(piped=self.piped)),
            self._history,
            time.time if self.program.uses_clock else None,
        )
        limit = None if self.program.keeps_step_limit else self.options.get("max-steps")
        self.navigator = Navigator(
            self.program,
            self.timeline,
            self.say,
            max_steps=None if limit is None else int(limit),
            stop_when_polling=self._stop_when_polling,
        )
        self.old_values = OldValues(self.timeline)
        self._forget_run()
        if self.whole_input is not None:
            self.timeline.record(Input(self.whole_input, last=True))
        self.timeline.journal.on_snippets = self._take_in_snippets
        if self.program.snippets:
            self._take_in_snippets()
        self.timeline.on_event = self.log.note_event
        self.log.note_run()
        self._apply_presets(presets)

    def _forget_run(self) -> None:
        self.run_number += 1
        self.stop = Stop("start")
        self.profile: Profile | None = None
        self.listing: Query[Any] | CallTree | None = None
        self.came_from: int | None = None
        self.opened_test: OpenedTest | None = None
        self._printing: tuple[Printing, object] | None = None
        self._lanes: Lanes | None = None
        self._line_values: LineValues | None = None
        self._run_warnings: list[Diagnostic] = []
        self.breakpoints.forget_hits_from(0)

    def begin(self, sources: Sequence[Source], options: Options) -> None:
        """Starts a run of other sources, with exactly these options. Raises `LoadError`."""
        self.program = self.load(sources, options)
        self.options = dict(options)
        self.sources = tuple(sources)
        self.places = Places(self.program)
        self.marks = {}
        self.focus = self.search = self._own = None
        self._begin_run(self._presets)

    def reload(self, sources: Sequence[Source]) -> list[str]:
        """Restarts on new sources, and returns the lines that changed. If that raises `LoadError`,
        the old run is untouched."""
        from .recording.source_changes import changed_lines

        old_places, changes = self.places, changed_lines(self.own_sources, sources)
        self._set_input_aside()
        self.begin(sources, self._next_options())
        self._report_load_warnings()
        for point in self.breakpoints:
            self.relocate(point, old_places)
        if not self._in_command:
            self.log.note_command("reload", Reply("\n".join(["reloaded", *changes])))
        return changes

    def relocate(self, point: Breakpoint, old_places: Places) -> None:
        """Finds its line or its named cell again, now that the sources have changed."""
        point.problem = ""
        try:
            if point.place:
                point.place = Place(self.places.carried_over(point.place.where, old_places))
                point.place = self.places.find(point.place.where)
            elif point.watched and point.cell and isinstance(point.watched.tree, Name):
                evaluator = Evaluator(self.program, self.machine, point.cell.thread)
                point.cell = evaluator.cell(point.watched.tree)
        except CommandError as error:
            point.problem = str(error)
            self.say(Message("warning", f"breakpoint {point.number} is not in use: {error}"))

    def _report_load_warnings(self) -> None:
        warnings = load_warnings(self.language, self.program)
        self._messages.extend(map(Message.of, warnings))
