"""A machine's only link to the world outside it."""

from collections.abc import Callable, Generator, Iterable
from contextlib import contextmanager
from typing import NamedTuple

from .diagnostics import Diagnostic
from .input_tape import InputTape
from .limits import MAX_KEPT_OUTPUT_BYTES

_SPILL_BYTES = 1 << 20


class HostState(NamedTuple):
    input_given: int
    input_taken: int
    input_closed: bool
    output_length: int
    clock: int


class Host:
    """The program's input, output, warnings and `clock`, which counts whole seconds.

    Both streams are tapes that only grow. Going back in time moves their ends, so a snapshot of a
    host is a few numbers, and machines leave the host out of their own snapshots.

    `debugging` is false under `stackdbg run`, where advice about style is unwanted. `piped` says
    that more input can be had just by asking, so a machine that polls must report `Status.INPUT`
    rather than see no key: timing then plays no part. `wants_mistakes` says that warnings of
    likely bugs are read, as they are when debugging and under `stackdbg run` without `--quiet`.

    `spill`, if set, drains the output in the midst of a step that prints a great deal.
    """

    def __init__(self, *, debugging: bool = True, piped: bool = False) -> None:
        self.debugging = debugging
        self.wants_mistakes = debugging
        self.piped = piped
        self.input = InputTape()
        self.output_length = 0
        self.clock = 0
        self.spill: Callable[[], None] | None = None
        self.warnings: list[Diagnostic] = []
        self._warned: set[object] = set()
        self._output = bytearray()

    # For machines.

    @property
    def input_closed(self) -> bool:
        return self.input.closed

    @input_closed.setter
    def input_closed(self, closed: bool) -> None:
        self.input.closed = closed

    def peek(self, count: int = 1) -> bytes:
        """Up to `count` bytes of waiting input. If short, see `input_closed`."""
        tape = self.input
        return bytes(tape.data[tape.taken : min(tape.taken + count, tape.given)])

    def take(self, count: int = 1) -> None:
        self.input.taken = min(self.input.taken + count, self.input.given)

    def write(self, data: bytes) -> None:
        end = self.output_length + len(data)
        self._output[self.output_length : end] = data
        self.output_length = end

    def write_pieces(self, pieces: Iterable[str]) -> None:
        """For one step's output, which may be too large to hold. Where nothing can `spill` it, it
        is cut off once it alone passes the limit on kept output."""
        batch, end = bytearray(), self.output_length + MAX_KEPT_OUTPUT_BYTES
        for piece in pieces:
            batch += piece.encode(errors="replace")
            if len(batch) > _SPILL_BYTES:
                self.write(bytes(batch))
                batch.clear()
                if self.spill:
                    self.spill()
                elif self.output_length > end:
                    return
        self.write(bytes(batch))

    def warn(self, warning: Diagnostic, kind: str = "") -> None:
        """Reports a warning, once for each place and kind, however often that step is replayed."""
        key = (warning.span, kind or warning.message)
        if key not in self._warned:
            self._warned.add(key)
            self.warnings.append(warning)

    # For whoever drives the machine: no part of the adapter contract.

    def forget_warnings(self) -> None:
        """Has each be reported again when it is next due."""
        self.warnings.clear()
        self._warned.clear()

    def give(self, data: bytes) -> None:
        tape = self.input
        tape.data[tape.given : tape.given + len(data)] = data
        tape.given += len(data)

    def output(self, start: int = 0) -> bytes:
        """The output so far, from byte `start` on."""
        return bytes(memoryview(self._output)[start : self.output_length])

    def drain(self) -> bytes:
        """Hands over the output and forgets used input, for a run that keeps no history."""
        data, tape = self.output(), self.input
        self._output.clear()
        del tape.data[: tape.taken]
        tape.given -= tape.taken
        self.output_length = tape.taken = 0
        return data

    @contextmanager
    def rehearsal(self) -> Generator[None]:
        """Whatever a machine reads, prints or warns of inside this is taken back."""
        state, later_output = self.snapshot(), self._output[self.output_length :]
        kept = self.spill, self.warnings, self._warned
        self.spill, self.warnings, self._warned = None, [], set()
        try:
            yield
        finally:
            self.restore(state)
            self._output[self.output_length :] = later_output
            self.spill, self.warnings, self._warned = kept

    def snapshot(self) -> HostState:
        tape = self.input
        return HostState(tape.given, tape.taken, tape.closed, self.output_length, self.clock)

    def restore(self, state: HostState) -> None:
        tape = self.input
        tape.given, tape.taken, tape.closed, self.output_length, self.clock = state
