"""What commands give back."""

from collections.abc import Generator, Iterable
from typing import Any, Literal, NamedTuple, TypeVar

from ..languages import Diagnostic, Span
from ..languages.contract.diagnostics import suggest

T = TypeVar("T")

Work = Generator[None, None, T]
"""A long operation. It yields every few milliseconds, with the machine at some whole step."""

Reason = Literal[
    "start",
    "step",
    "breakpoint",
    "watch",
    "input",
    "fault",
    "deadlock",
    "limit",
    "interrupted",
    "exit",
]
FAILURE_CODES = {"fault": 70, "deadlock": 70, "limit": 124}
"""What `stackdbg run` exits with for these reasons."""


class CommandError(Exception):
    """A command or expression is refused. The message says why."""


class UnknownName(CommandError):
    """The program has nothing of this `name`. `guess` suggests one of those that are `known`."""

    def __init__(self, message: str, name: str, known: Iterable[str], otherwise: str) -> None:
        self.name, self.guess = name, suggest(name, known)
        super().__init__(f"{message}; {self.guess or otherwise}")


class Interrupted(Exception):
    """Thrown into `Work` to make it wind up."""


class Message(NamedTuple):
    """Something said along the way: a logpoint's text, a machine's warning, a note of ours."""

    kind: Literal["log", "note", "warning"]
    text: str
    span: Span | None = None

    @classmethod
    def of(cls, diagnostic: Diagnostic) -> "Message":
        text = "; ".join(filter(None, [diagnostic.message, diagnostic.suggestion]))
        return cls("note" if diagnostic.severity == "note" else "warning", text, diagnostic.span)


class Stop(NamedTuple):
    """How the last move ended. `breakpoints` are the numbers of those that were hit. For a watch,
    `access` is the step that made the change or the read."""

    reason: Reason
    detail: str = ""
    breakpoints: tuple[int, ...] = ()
    access: int | None = None


INTERRUPTED = Stop("interrupted", "interrupted")


class Countdown(NamedTuple):
    """How many stops a `continue` has `left` to reach. It has counted any that is at `step`."""

    left: int = 1
    step: int = 0


class Reply(NamedTuple):
    """The answer to a command.

    `text` is for people and `result` for programs; if it is not `ok`, `error` says why. `moved`
    is true if the program now stands elsewhere or was changed. `messages` are those that nobody
    took while the command ran.
    """

    text: str = ""
    result: Any = None
    error: str | None = None
    moved: bool = False
    quit: bool = False
    messages: tuple[Message, ...] = ()

    @property
    def ok(self) -> bool:
        return self.error is None


def internal_error(error: Exception) -> str:
    return f"internal error ({type(error).__name__}: {error}); this is a bug in stackdbg"


def finish(work: Work[T]) -> T:
    """Does all of `work` at once."""
    try:
        while True:
            next(work)
    except StopIteration as done:
        return done.value
