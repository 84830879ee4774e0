"""Runs a recording again, and compares it with its digests and checksums."""

from collections.abc import Callable
from typing import cast

from ..replies import Work
from ..session import Session
from .digests import PARTS, OutputHash, digest
from .entries import Digest, Entry, Happened, Played, Recording, Run
from .following import Strayed, begin, new_session, reach, record_event, settle


def verify(recording: Recording, write_output: Callable[[bytes], object]) -> Work[str | None]:
    """Returns where and how the run differs, if it does.

    Writes the output of the last run, up to its furthest step or to where it differs. Before that
    comes the output of the runs that no command ended, as under `run --runs`.
    """
    mismatch = replay = None
    commanded = False
    try:
        replay = _Replay(recording)
        for entry in recording.entries[1:]:
            if isinstance(entry, Run) and not commanded:
                write_output(replay.session.machine.host.output())
            commanded = isinstance(entry, Played) or (commanded and not isinstance(entry, Run))
            yield from replay.follow(entry)
            yield
        yield from reach(replay.session.timeline, replay.session.timeline.furthest)
    except Strayed as strayed:
        mismatch = f"{strayed.step:,}: {strayed.what}"
    if replay:
        write_output(replay.session.machine.host.output())
    if altered := recording.altered:
        change = f"line {altered.line} ({altered.what}) has been changed since it was recorded"
        mismatch = f"{mismatch}; {change}" if mismatch else f"{altered.step:,}: {change}"
    return mismatch and f"the run differs from the recording at step {mismatch}"


class _Replay:
    def __init__(self, recording: Recording) -> None:
        self.session = new_session(Session, recording.setting, cast(Run, recording.entries[0]))
        self._start()

    def _start(self) -> None:
        self.session.timeline.clock = None
        self._output = OutputHash()
        self._agreed = 0

    def follow(self, entry: Entry) -> Work[None]:
        session, timeline = self.session, self.session.timeline
        if isinstance(entry, Run):
            begin(session, entry)
            self._start()
        elif isinstance(entry, Happened):
            yield from reach(timeline, entry.step)
            record_event(session, entry.event)
            self._output.forget_after(session.machine.host.output_length)
        else:
            yield from reach(timeline, entry.step)
            if entry.digest:
                self._compare(entry.digest)
            if isinstance(entry, Played):
                if timeline.journal.steps and entry.furthest < timeline.journal.steps[-1]:
                    raise Strayed(entry.step, "a command ends before the events that it follows")
                yield from settle(timeline, entry)

    def _compare(self, recorded: Digest) -> None:
        machine = self.session.machine
        has_memory = self.session.program.has_memory
        ranges = [(start, count) for start, count in recorded.ranges if has_memory(start)]
        found = digest(machine, self._output.of(machine.host), ranges).parts
        parts = [name for name in PARTS if recorded.parts.get(name) not in (None, found.get(name))]
        if parts:
            since = f" (all agreed at step {self._agreed:,})"
            since = since if 0 < self._agreed < machine.steps else ""
            raise Strayed(machine.steps, f"not the same {', '.join(parts)}{since}")
        self._agreed = machine.steps
