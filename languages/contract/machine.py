"""The running half of the adapter contract.

`Machine` starts with its core. The rest is optional, and grouped by ability (ability_checks.py).
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from enum import Enum, auto
from typing import TYPE_CHECKING, Any, NamedTuple

from .diagnostics import Diagnostic
from .host import Host
from .pages import Pages
from .source import Span
from .typed_code import Snippet
from .views import (
    Cell,
    Effect,
    Frame,
    MemoryRow,
    Point,
    Position,
    Region,
    Scope,
    StackFrame,
    Thread,
    Value,
    Variable,
)

if TYPE_CHECKING:
    from ..toolkit.compiled.terms import Probe

ANY_DEPTH = 2**31 - 1
NO_SCHEDULE = "this language has no schedule to choose"


class Status(Enum):
    """How a machine stands when `run` returns."""

    READY = auto()
    """It can go on."""
    POLLING = auto()
    """It can go on, but has just polled for input in vain another 10,000 times in a row."""
    INPUT = auto()
    """The next step needs input that the host does not have yet."""
    FAULT = auto()
    """The next step is an error. It has not run, so its operands are still in place."""
    DEADLOCK = auto()
    """Every thread that is left is blocked."""
    EXIT = auto()
    """The program has ended."""


class Stops(NamedTuple):
    """When `run` must return early. Each is tested after a step, never before the first.

    - `addresses`: the next step is at one of these.
    - `reads`, `writes`: the step read or wrote one of these cells. Of the stack cells, `writes`
      holds one at most and `reads` none.
    - `depth`: the position is `in_source`, inside this many calls or fewer, not counting those
      just `entered`. If `thread` is given, only that thread's positions count, and its end is a
      stop too.

    `tally` stops nothing: it asks for steps to be counted by address. Only a machine with a
    `condition_probe` is given a `monitor`. `stack_depths` and `tops` remain for old adapters, and
    are always empty.
    """

    addresses: frozenset[int] = frozenset()
    reads: frozenset[Cell] = frozenset()
    writes: frozenset[Cell] = frozenset()
    depth: int = -1
    thread: int | None = None
    tally: bool = False
    stack_depths: range = range(0)
    tops: range = range(0)
    monitor: Any = None


class Snapshot(NamedTuple):
    """A machine's whole state, never changed once made.

    Buffers go in `buffers`, frozen by a `Pager`, so that shared pages count once against the
    memory budget. `state` is all the rest, and `size` a rough count of the bytes it holds.
    """

    state: Any
    buffers: tuple[Pages, ...] = ()
    size: int = 256


class EditError(Exception):
    """A change is refused. The message says why, and the machine is unchanged."""


class Machine(ABC):
    """A running program.

    It is deterministic: its state is a function of the step number, the host's input and clock, and
    the edits made, however the steps were divided among calls of `run` and whatever stops were
    armed. That is all time travel needs. Looking at a machine never changes it.

    Threads are numbered from 0. A language without threads has only thread 0.
    """

    def __init__(self, host: Host) -> None:
        self.host = host

    # The core: running.

    @property
    @abstractmethod
    def steps(self) -> int:
        """How many machine steps have run."""

    @abstractmethod
    def arm(self, stops: Stops) -> None:
        """Sets the stops for later runs. They are not state: `restore` leaves them armed."""

    @abstractmethod
    def run(self, count: int) -> Status:
        """Runs up to `count` steps, and hands their output to the host.

        It may return `READY` early for no armed reason once it has run a step, and should do so
        after a slow one. `EXIT` and `DEADLOCK` are reported as soon as they hold, also by `run(0)`;
        `FAULT` and `INPUT` only when the step is tried.
        """

    @abstractmethod
    def fault(self) -> Diagnostic:
        """Why `run` just returned `FAULT` or `DEADLOCK`, placed in the user's own source."""

    @abstractmethod
    def take_tally(self) -> Mapping[int, int]:
        """Steps by address, counted while `tally` was armed. Counting starts again from zero."""

    @abstractmethod
    def snapshot(self) -> Snapshot: ...

    @abstractmethod
    def restore(self, snapshot: Snapshot) -> None:
        """Goes to a snapshot that this same machine made, earlier or later."""

    # The core: looking.

    @abstractmethod
    def position(self) -> Position | None:
        """None if no thread can run."""

    @abstractmethod
    def frames(self, thread: int, limit: int) -> Sequence[Frame]:
        """The innermost `limit` frames, innermost first; none once the thread has ended."""

    @abstractmethod
    def call_depth(self, thread: int) -> int:
        """How many calls the thread is inside."""

    @abstractmethod
    def stack_depth(self, thread: int) -> int: ...

    @abstractmethod
    def stack(self, thread: int, start: int, count: int) -> Sequence[Value]:
        """Up to `count` values, top first, from `start` below the top."""

    @abstractmethod
    def read(self, cell: Cell) -> Value | None:
        """None if the cell does not exist at this step."""

    @abstractmethod
    def effect(self) -> Effect | None:
        """What the next step will do, even if that is to fault. None if no thread can run."""

    # The core: changing.

    @abstractmethod
    def write(self, cell: Cell, value: int) -> None:
        """Sets a cell, or raises `EditError`."""

    # How a run ended.

    def exit_code(self) -> int:
        """The program's own exit code, once `run` has returned `EXIT`."""
        return 0

    def exit_note(self) -> str:
        """Anything to tell the user about how the program ended."""
        return ""

    def carry_over(self) -> Mapping[str, int | str]:
        """Options for the next run, if a run remembers the ones before it."""
        return {}

    # Evaluating.

    call_result: Value | None = None
    """What the last `call` returned. It is state, like `typed`."""
    call_errors: tuple[str, ...] = ()
    """How that call broke its language's calling convention, a message for each way. Also state."""

    @property
    def typed(self) -> Sequence[Snippet]:
        """The typed code that is running, outermost first."""
        return ()

    def begin_typed(self, snippet: Snippet, thread: int) -> None:
        """Makes the snippet what runs next, even if the thread or the program has ended, or raises
        `EditError`. After its last step `run` returns, and the thread stands where it stood."""
        raise EditError("code cannot be typed into a program of this language")

    # Speed. Only the bundled languages can give these, as they need the compiled `HotLoop`.

    replays_input = False
    """Whether `run` lets the input arrive that `Host.input` has been told to expect."""

    @property
    def condition_probe(self) -> "Probe | None":
        """What compiled conditions read. With one, `run` need not return where `Stops.monitor`
        rules a stop out. Without, conditions are evaluated in Python."""
        return None

    def probe_key(self, cell: Cell) -> int | None:
        """The probe's number for a register or a variable."""
        return None

    # Richer stacks.

    def stack_cell(self, thread: int, index: int) -> Cell:
        """The cell that holds the value `index` below the top."""
        return Cell("stack", self.stack_depth(thread) - 1 - index, thread)

    def stack_frames(self, thread: int, start: int, count: int) -> Sequence[StackFrame]:
        """Where calls keep values of their own on the stack: the frames that hold those which
        `stack` gives, innermost first. None are needed outside all calls."""
        return ()

    def items(self, handle: int, start: int, count: int) -> Sequence[Value]:
        """Up to `count` items of the value with this handle, from `start` on."""
        return ()

    def write_text(self, cell: Cell, text: str) -> None:
        """Sets a cell to a value that is not an integer, written as the language shows it."""
        raise EditError("only an integer can be stored here")

    def replace_stack(self, thread: int, values: Sequence[int]) -> None:
        """Makes `values`, bottom first, the thread's whole stack, or raises `EditError`."""
        raise EditError("in this language, the stack cannot be replaced")

    # Variables, and cells of any kind beyond the stack.

    def scopes(self, thread: int) -> Sequence[Scope]:
        """The variables that the thread sees, nearest scope first."""
        return ()

    def cell_named(self, name: str, thread: int) -> Cell | None:
        """The register or variable that `name` means in an expression, set yet or not."""
        return None

    def watched_reads(self) -> frozenset[Cell]:
        """Which of the armed `reads` the last `run` read, in its last step."""
        return frozenset()

    def parts_of(self, cell: Cell) -> Sequence[Cell]:
        """Other cells whose writes show in this one, as flags do in a status register."""
        return ()

    def shows_input(self, cell: Cell) -> bool:
        """Whether the cell can change as input arrives, as a keyboard's registers do."""
        return False

    # Registers.

    def registers(self) -> Sequence[Variable]:
        return ()

    def data_registers(self) -> Sequence[Cell]:
        """Those that hold the program's data, unlike a program counter or flags. With the stack
        empty, `origin` is about the one written last. By default they are the numbered ones."""
        return [one.cell for one in self.registers() if one.cell and one.name[-1].isdigit()]

    stack_pointer: Cell | None = None
    """The register that points at the stack, if one does. It is then no call's argument."""

    # Memory.

    def regions(self) -> Sequence[Region]:
        """The parts of memory, in address order and without overlaps."""
        return ()

    def memory(self, address: int, count: int) -> Sequence[MemoryRow]:
        """Those of the `count` cells from `address` on that exist. Devices are not disturbed."""
        return ()

    # Threads.

    def thread_count(self) -> int:
        """How many threads there have been, ended ones included."""
        return 1

    def live_thread_count(self) -> int:
        return sum(self.thread(one).state != "done" for one in range(self.thread_count()))

    def thread(self, thread: int) -> Thread:
        frames = self.frames(thread, 1)
        if not frames:
            return Thread(thread, "main", "done", None)
        return Thread(thread, "main", "ready", frames[0].span)

    def mailbox(self, thread: int, count: int) -> Sequence[Value]:
        """The oldest `count` messages that wait for the thread."""
        return ()

    # Scheduling.

    def schedule(self, thread: int) -> None:
        """Gives a thread the next turn, or raises `EditError`."""
        raise EditError(NO_SCHEDULE)

    # Exploring.

    def ready_threads(self) -> Mapping[int, int]:
        """The address of the next step of each thread that `schedule` would accept."""
        return {}

    def state_key(self) -> bytes:
        """Equal for two states only if each schedule takes them to the same end. It leaves out
        how the state came about: the step count, whose turn it is, and the host."""
        raise NotImplementedError

    # Lower code.

    def lower_span(self, thread: int) -> Span | None:
        """Where the thread's next machine step is in `Program.lower_source`."""
        return None

    def take_costs(self) -> Mapping[int, int]:
        """Where a token takes many machine steps: the tallied steps by the address of the token
        that they carry out. Otherwise empty. It holds for a run counted from step 0."""
        return {}

    # Chart.

    def chart(self) -> Sequence[Point] | None:
        """The output so far, if it is numbers that are best seen as a chart. It may be lazy."""
        return None

    # Derivation.

    def derivation(self) -> str | None:
        """In a calculus, the whole state as one term: the stack, then what is left to run. The
        trace then shows these instead of stacks. It is cut if it is long."""
        return None
