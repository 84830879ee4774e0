"""Runs a recording again, and compares it with its digests and checksums."""

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import cast

from ..replies import Work
from ..session import Session
from .digests import PARTS, OutputHash, digest
from .entries import Check, Digest, Happened, Played, Recording, Run
from .following import Strayed, begin, new_session, reach, record_events, settle


class Verifier:
    """`write_output` gets the output of the last run, up to its furthest step or to where it
    differs. Before that comes the output of the runs that no command ended, as under `run --runs`.
    """

    def __init__(self, recording: Recording, write_output: Callable[[bytes], object]) -> None:
        self._recording = recording
        self._write_output = write_output
        self._replay: _Replay | None = None

    @property
    def step(self) -> int:
        return self._replay.session.step if self._replay else 0

    def verify(self) -> Work[str | None]:
        """Returns where and how the run differs, if it does."""
        mismatch = None
        try:
            yield from self._follow()
        except Strayed as strayed:
            mismatch = f"{strayed.step:,}: {strayed.what}"
        if self._replay:
            self._write_output(self._replay.session.machine.host.output())
        if altered := self._recording.altered:
            change = f"line {altered.line} ({altered.what}) has been changed since it was recorded"
            mismatch = f"{mismatch}; {change}" if mismatch else f"{altered.step:,}: {change}"
        return mismatch and f"the run differs from the recording at step {mismatch}"

    def _follow(self) -> Work[None]:
        replay = self._replay = _Replay(self._recording)
        commanded = False
        for kind, entries in groupby(self._recording.entries[1:], type):
            if kind is Happened:
                yield from replay.record(cast(list[Happened], list(entries)))
                continue
            for entry in entries:
                if kind is Run and not commanded:
                    self._write_output(replay.session.machine.host.output())
                commanded = kind is Played or (commanded and kind is not Run)
                yield from replay.follow(cast(Run | Played | Check, entry))
                yield
        yield from reach(replay.session.timeline, replay.session.timeline.furthest)


def verify(recording: Recording, write_output: Callable[[bytes], object]) -> Work[str | None]:
    return Verifier(recording, write_output).verify()


class _Replay:
    def __init__(self, recording: Recording) -> None:
        self.session = new_session(Session, recording.setting, cast(Run, recording.entries[0]))
        self._start()

    def _start(self) -> None:
        self.session.timeline.clock = None
        self._output = OutputHash()
        self._agreed = 0

    def record(self, events: Sequence[Happened]) -> Work[None]:
        """The output is the same only up to the earliest of them."""
        earliest = min(range(len(events)), key=lambda index: events[index].step)
        yield from record_events(self.session, events[: earliest + 1])
        self._output.forget_after(self.session.machine.host.output_length)
        yield from record_events(self.session, events[earliest + 1 :])

    def follow(self, entry: Run | Played | Check) -> Work[None]:
        session, timeline = self.session, self.session.timeline
        if isinstance(entry, Run):
            begin(session, entry)
            self._start()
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
