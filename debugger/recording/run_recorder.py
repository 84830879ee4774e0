"""Records a run that has no session and keeps no history."""

import zlib
from collections.abc import Callable, Sequence
from time import monotonic

from ...languages import Language, Machine, Options, Source
from ..engine.journal import Clock, Event
from ..replies import Reason, Stop
from .digests import digest, next_check
from .entries import RUN_ENDINGS, Check, Entry, Happened, Played, RecordingError, Run, Setting
from .privacy import Names
from .writing import Writer, with_ending

_DETAILS = {"limit": "reached the limit on steps", "interrupted": "interrupted"}


class RunRecorder:
    """Its file plays as a session that ran `continue`. `piped` must be that of the machine's host.

    Making one raises `RecordingError` if the file cannot be written. A later failure ends the
    recording alone: it is told to `report`, and kept in `problem`.
    """

    def __init__(
        self,
        path: str,
        language: Language,
        sources: Sequence[Source],
        options: Options,
        *,
        piped: bool = False,
        report: Callable[[str], object] | None = None,
    ) -> None:
        self.problem: str | None = None
        self._report = report
        self._sources = tuple(sources)
        setting = Setting(language, language.bundled(options), piped=piped)
        self._writer = Writer(with_ending(path), setting, [Run(self._sources, options)], Names())
        self._began = monotonic()
        self._start()

    def _start(self) -> None:
        self._output = (0, 0)
        self._clock = 0
        self._check_due = next_check(0)
        self._unended: Machine | None = None

    def event(self, step: int, event: Event) -> None:
        """Call it for all that happens from outside. A clock that has not moved is left out."""
        if isinstance(event, Clock):
            if event.seconds == self._clock:
                return
            self._clock = event.seconds
        self._add(Happened(step, event))

    def output(self, drained: bytes) -> None:
        length, crc = self._output
        self._output = (length + len(drained), zlib.crc32(drained, crc))

    def progress(self, machine: Machine, drained_output: bytes = b"") -> None:
        """Call it after each burst, before the host is given anything more."""
        self.output(drained_output)
        self._unended = machine
        if machine.steps >= self._check_due:
            self._check(machine)

    def new_run(self, options: Options) -> None:
        if self._unended:
            self._check(self._unended)
        self._add(Run(self._sources, options))
        self._start()

    def end(self, machine: Machine, reason: Reason) -> None:
        self._unended = None
        played = Played(
            "continue",
            monotonic() - self._began,
            step=machine.steps,
            furthest=machine.steps,
            stop=Stop(reason, _DETAILS.get(reason, "")),
            ending=RUN_ENDINGS.get(reason),
            # Ctrl+C can land in the midst of a step.
            digest=None if reason == "interrupted" else digest(machine, self._output),
        )
        self._add(played)

    def _check(self, machine: Machine) -> None:
        self._check_due = next_check(machine.steps)
        self._add(Check(machine.steps, digest(machine, self._output)))

    def _add(self, entry: Entry) -> None:
        if self.problem:
            return
        try:
            self._writer.append(entry)
        except RecordingError as error:
            self.problem = str(error)
            if self._report:
                self._report(self.problem)
