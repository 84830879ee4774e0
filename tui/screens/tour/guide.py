"""What the tour says, and when it goes on. It watches the program, not the keys, so that any way
of doing a step counts, and nothing else that the user tries gets in the way."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from ....debugger import Session
from ....languages import Status
from ...driver import Driver
from ...preferences.keys import with_keys
from .example import FAULTY_LINE, RIGHT_OUTPUT


class Sight(NamedTuple):
    """How things stand after a command. `travelled` is in steps, and negative for going back."""

    travelled: int
    faulted: bool
    ended: bool
    at_breakpoint: bool
    cause_marked: bool
    at_cause: bool
    mended: bool


@dataclass(frozen=True)
class Step:
    """`words` fit two rows of 76 cells, with keys and code between backticks, and `{action}`
    for the key that an action has."""

    title: str
    words: str
    done: Callable[[Sight], bool]


_STEP = Step(
    "Step",
    "This program should print 3 2 1 Go! but it has a bug. The highlighted token\n"
    "runs next. Press `{step}` to step.",
    lambda sight: sight.travelled > 0,
)
_BACK = Step(
    "Step back",
    "Keep pressing `{step}` until values reach the Stack. Any step can be taken back:\n"
    "a capital letter goes backwards. Press `{back}`.",
    lambda sight: sight.travelled < 0,
)
_RUN = Step(
    "Run into the bug",
    "That was time travel: the stack and the output go back too.\n"
    "Now press `{continue}` to continue until something goes wrong.",
    lambda sight: sight.faulted,
)
_MARK = Step(
    "Set a breakpoint",
    "A fault: `+` is a value short. Does the loop jump back to the wrong place?\n"
    f"Move to line {FAULTY_LINE} with `↓` and press `{{break}}`, or click that line's number.",
    lambda sight: sight.cause_marked,
)
_REWIND = Step(
    "Run back to the cause",
    "No need to start again: breakpoints work in the past too.\n"
    "Press `{reverse-continue}`, the capital, to run backwards to that jump.",
    lambda sight: sight.at_cause,
)
_FIX = Step(
    "Fix it",
    "There it is: the jump lands on `show`, and misses the `dup` just before it.\n"
    "Press `{edit}` to edit, change -9 to `-10`, and save with `{save}`.",
    lambda _: False,  # Saving leads to the next step from any other too.
)
_RERUN = Step(
    "Run it again",
    "Saving reloaded the program, and kept your breakpoint.\n"
    "Press `{continue}`, and watch the Console.",
    lambda sight: sight.mended,
)
_END = Step(
    "3 2 1 Go! You fixed it",
    "Every language here works this way. `{help}` lists all the keys, and `Ctrl+P`\n"
    "searches them. Press `Enter` to pick an example or a file of your own.",
    lambda _: False,
)
_STEPS = (_STEP, _BACK, _RUN, _MARK, _REWIND, _FIX, _RERUN, _END)

_HELD = (
    "Your breakpoint stops each turn of the loop.\n"
    "Press `{continue}` again, until the program ends."
)
_STILL_WRONG = (
    f"Not yet. Press `{{edit}}`, make line {FAULTY_LINE} read `0 0br -10`,\n"
    "leave the rest as it was, and save with `{save}`."
)
_ENDLESS = (
    "If it does not end, `{pause-or-continue}` pauses it.\n"
    "The jump should be `0 0br -10`; `{edit}` edits."
)
_TOO_EARLY = (
    "You are now before that jump, so it lies ahead.\nPress `{continue}` to run forwards to it."
)


class Guide:
    def __init__(self, driver: Driver) -> None:
        self._driver = driver
        self._step = _STEP
        self._aside = ""
        self._time = 0
        self._text: str = driver.sources[0].text

    @property
    def finished(self) -> bool:
        return self._step is _END

    @property
    def points_at_loop(self) -> bool:
        return self._step in (_MARK, _FIX)

    @property
    def title(self) -> str:
        place = f"Tour {_STEPS.index(self._step) + 1}/{len(_STEPS) - 1}"
        return f"{'✓' if self.finished else f'{place} ·'} {self._step.title}"

    @property
    def words(self) -> str:
        return with_keys(self._aside or self._step.words)

    def look(self) -> None:
        """Call it after every command."""
        driver, session = self._driver, self._driver.session
        if not session or self.finished:
            return
        if driver.running:
            self._aside = _ENDLESS if self._step is _RERUN else self._aside
            return
        if driver.sources[0].text != self._text:
            self._text, self._step = driver.sources[0].text, _RERUN
        sight = self._sight(session)
        if self._step is _REWIND and not sight.cause_marked:
            self._step = _MARK
        elif self._step.done(sight):
            self._step = _STEPS[_STEPS.index(self._step) + 1]
        self._aside = self._advice(sight)

    def _advice(self, sight: Sight) -> str:
        """For a user who has strayed."""
        if self._step is _RERUN and (sight.ended or self._driver.errors):
            return _STILL_WRONG
        if self._step is _RERUN and sight.at_breakpoint:
            return _HELD
        return _TOO_EARLY if self._step is _REWIND and not self._time else ""

    def _sight(self, session: Session) -> Sight:
        position = session.machine.position()
        travelled, self._time = session.step - self._time, session.step
        here = position and session.places.span_at(position.address)
        output = session.machine.host.output()
        places = (point.place for point in session.breakpoints if point.place and point.enabled)
        return Sight(
            travelled,
            faulted=session.ending is Status.FAULT,
            ended=bool(session.ended),
            at_breakpoint=bool(session.stop.breakpoints),
            cause_marked=any(span.line == FAULTY_LINE for one in places for span in one.spans),
            at_cause=bool(here and here.line == FAULTY_LINE),
            mended=session.ended is Status.EXIT and output == RIGHT_OUTPUT,
        )
