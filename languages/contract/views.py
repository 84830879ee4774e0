"""What a machine shows of itself: read-only data, the same for every language."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from .source import Span


class Cell(NamedTuple):
    """A place that holds one value, and means the same place at every step.

    The `key` of a `stack` cell counts from the bottom; that of a `register` or `variable` is its
    name, and that of a `memory` cell its address. `thread` is 0 for cells that threads share.
    An `internal` cell is any other place that values pass through, such as a mailbox slot: only
    effects name those, under a key of the machine's choosing.
    """

    kind: Literal["stack", "variable", "register", "memory", "internal"]
    key: int | str
    thread: int = 0


class Value(NamedTuple):
    """`text` is the value as the language writes it, cut if it is long. `number` is set if it is
    an integer, and `note` gives other readings of it, such as `x41 'A'`. A machine word that
    may be meant either way has its unsigned reading in `number`, and the other in `signed`."""

    text: str
    number: int | None = None
    note: str = ""
    signed: int | None = None
    handle: int | None = None
    """Set if it has items, which `Machine.items` gives for this handle."""
    short_note: str = ""
    """What to show where there is no room for `note`, if that is too important to cut."""


class Position(NamedTuple):
    """Where the machine stands, cheap enough to ask for after every step.

    `thread` runs next, at the code `address`, inside `depth` calls (0 at top level). `in_source`
    is true if a source step may end here: at the start of a token that is not bundled code.
    """

    thread: int
    address: int
    depth: int
    in_source: bool
    entered: int = 0
    """How many of those calls begin here with no step of their own, as expanded words do."""


class Thread(NamedTuple):
    """`span` is the token it runs next. `detail` says what it waits for, or how it ended.

    `mail` counts the messages in its mailbox, and is None if it has none. `parent` and `children`
    place it in a tree of forks.
    """

    id: int
    name: str
    state: Literal["ready", "blocked", "done"]
    span: Span | None
    detail: str = ""
    mail: int | None = None
    parent: int | None = None
    children: Sequence[int] = ()


class Frame(NamedTuple):
    """A running word or routine. `span` is its next token, or in outer frames the pending call."""

    name: str
    span: Span | None
    address: int | None = None


class StackFrame(NamedTuple):
    """The values on the stack that belong to one call, by how far below the top they are."""

    name: str
    indexes: range


class Variable(NamedTuple):
    """A named value. It has a `cell` if it can be watched and set, and a `span` if defined in the
    source. It is `dimmed` if it is of less interest: shadowed, or built in."""

    name: str
    value: Value
    cell: Cell | None = None
    span: Span | None = None
    dimmed: bool = False


class Scope(NamedTuple):
    """A titled group of variables: a dictionary, a thread's variables, an environment page."""

    title: str
    variables: tuple[Variable, ...]


class Region(NamedTuple):
    """A named run of memory addresses."""

    name: str
    start: int
    size: int
    note: str = ""
    dimmed: bool = False


class MemoryRow(NamedTuple):
    """One memory cell. `instruction` is its disassembly, and `span` the source it came from."""

    address: int
    value: Value
    label: str = ""
    instruction: str = ""
    span: Span | None = None


class Flow(NamedTuple):
    """How the value written to `target` comes about. `sources` are its data operands, as they
    stand before the step: one if it is `moved`, none for a `literal` or `input`."""

    target: Cell
    kind: Literal["literal", "input", "moved", "computed"]
    sources: Sequence[Cell] = ()


class Transfer(NamedTuple):
    """A message sent to the thread `peer`, or received from it."""

    kind: Literal["send", "receive"]
    peer: int


class Point(NamedTuple):
    """A number that was output by the step from `step` to the next, in this thread and word."""

    value: int
    step: int
    thread: int
    word: str


class Effect(NamedTuple):
    """What the next step will do.

    `summary` says it in one line with the values at hand, such as `+ ( a b -- sum ) 3 + 4 → 7`.
    `flows` are its writes, `reads` all that it reads, and `destination` where it jumps or calls.
    A step can touch millions of cells, so the two sequences may be lazy.

    `cause` names the exception or interrupt that the step takes in place of running its token. If
    it `interrupts`, the token has no part in it, and is still to run.
    """

    summary: str
    flows: Sequence[Flow] = ()
    reads: Sequence[Cell] = ()
    destination: Span | None = None
    transfer: Transfer | None = None
    cause: str = ""
    interrupts: bool = False
