"""Runs a schedule that the search found again, to record it and to put it into words."""

from typing import NamedTuple

from ....languages import Diagnostic, Host, Machine, Program
from ....languages.contract.views import Thread
from ...engine.journal import Event, Input, Schedule
from ...recording.entries import RecordingError
from ...recording.run_recorder import RunRecorder
from .search import Ending, Witness
from .turns import BURST


class Switch(NamedTuple):
    """At `step`, the turn that was due to `passed` goes to `chosen`."""

    step: int
    passed: Thread
    chosen: Thread

    @classmethod
    def to(cls, thread: int, machine: Machine) -> "Switch":
        position = machine.position()
        assert position, "the schedule does not repeat"
        return cls(machine.steps, machine.thread(position.thread), machine.thread(thread))


class ScheduleReport(NamedTuple):
    """`diagnostics` are the run's warnings, and then its fault or deadlock."""

    switches: list[Switch]
    diagnostics: list[Diagnostic]


def record(
    program: Program, input: Input, witness: Witness, reason: Ending, recorder: RunRecorder
) -> ScheduleReport:
    """Raises `RecordingError`."""
    machine = program.start(Host(piped=True))

    def record_event(event: Event) -> None:
        recorder.event(machine.steps, event)
        event.apply(machine)

    if input.data or input.last:
        record_event(input)
    switches: list[Switch] = []
    for step, thread in witness.switches:
        _run_to(step, machine, recorder)
        switches.append(Switch.to(thread, machine))
        record_event(Schedule(thread))
    _run_to(witness.steps, machine, recorder)
    diagnostics = list(machine.host.warnings)
    if reason in ("fault", "deadlock"):
        machine.run(1)
        diagnostics.append(machine.fault())
    recorder.end(machine, reason)
    if recorder.problem:
        raise RecordingError(recorder.problem)
    return ScheduleReport(switches, diagnostics)


def _run_to(step: int, machine: Machine, recorder: RunRecorder) -> None:
    while (before := machine.steps) < step:
        machine.run(min(step - before, BURST))
        assert machine.steps > before, "the schedule does not repeat"
        recorder.progress(machine, machine.host.drain())
