"""What the tour says, and when it goes on. It watches the program, not the keys, so that any way
of doing a step counts, and nothing else that the user tries gets in the way."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from ....debugger import Session
from ....languages import Status
from ...driver import Driver
from ...preferences.keys import with_keys
from .example import FAULTY_LINE, RIGHT_OUTPUT, SKIPPED_LINE


class Sight(NamedTuple):
    """How things stand after a command. `travelled` is in steps, and negative for going back."""

    travelled: int
    faulted: bool
    ended: bool
    at_printer: bool
    listed: str
    """The command whose rows are listed."""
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
    "Keep pressing `{step}`. Beside each line that has run, ⇒ shows what it left.\n"
    "Any step can be taken back: press `{back}`.",
    lambda sight: sight.travelled < 0,
)
_RUN = Step(
    "Run into the bug",
    "That was time travel: the stack and the output go back too.\n"
    "Now press `{continue}` to continue until something goes wrong.",
    lambda sight: sight.faulted,
)
_PRINTED = Step(
    "Ask who printed it",
    "It printed 3 2, and then `+` had no count left. Where did the 2 go?\n"
    "Click the 2 in the Console, or press `{printed}` and then `Enter`.",
    lambda sight: sight.at_printer,
)
_HITS = Step(
    "List every time a line ran",
    f"`.n` is about to take the only 2. Did `dup` on line {SKIPPED_LINE} not keep a copy?\n"
    "Move to that line with `↓`, and press `{hits}` to list its hits.",
    lambda sight: sight.listed == f"hits {SKIPPED_LINE}",
)
_FIX = Step(
    "Fix it",
    f"One hit in two turns: the jump on line {FAULTY_LINE} lands on `show`, after `dup`.\n"
    "Press `{edit}` to edit, change its -9 to `-10`, and save with `{save}`.",
    lambda _: False,  # Saving leads to the next step from any other too.
)
_RERUN = Step(
    "Run it again",
    "Saving reloaded the program.\nPress `{continue}`, and watch the Console.",
    lambda sight: sight.mended,
)
_END = Step(
    "3 2 1 Go! You fixed it",
    "Every language here works this way. `{help}` lists all the keys, and `Ctrl+P`\n"
    "searches them. Press `Enter` to pick an example or a file of your own.",
    lambda _: False,
)
_STEPS = (_STEP, _BACK, _RUN, _PRINTED, _HITS, _FIX, _RERUN, _END)

_HELD = "Your breakpoint has stopped it.\nPress `{continue}` again, until the program ends."
_STILL_WRONG = (
    f"Not yet. Press `{{edit}}`, make line {FAULTY_LINE} read `0 0br -10`,\n"
    "leave the rest as it was, and save with `{save}`."
)
_ENDLESS = (
    "If it does not end, `{pause-or-continue}` pauses it.\n"
    "The jump should be `0 0br -10`; `{edit}` edits."
)
_OTHER_LIST = (
    "That list is of something else. Press `{escape}` to return to the source,\n"
    f"put the cursor on the `dup` of line {SKIPPED_LINE}, and press `{{hits}}`."
)
_NO_OUTPUT = "You are now before the output.\nPress `{continue}` to run to the fault again."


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
        return self._step is _FIX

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
        if self._step.done(sight):
            self._step = _STEPS[_STEPS.index(self._step) + 1]
        self._aside = self._advice(session, sight)

    def _advice(self, session: Session, sight: Sight) -> str:
        """For a user who has strayed."""
        if self._step is _RERUN and (sight.ended or self._driver.errors):
            return _STILL_WRONG
        if self._step is _RERUN and session.stop.breakpoints:
            return _HELD
        if self._step is _PRINTED and not session.machine.host.output_length:
            return _NO_OUTPUT
        return _OTHER_LIST if self._step is _HITS and sight.listed else ""

    def _sight(self, session: Session) -> Sight:
        travelled, self._time = session.step - self._time, session.step
        return Sight(
            travelled,
            faulted=session.ending is Status.FAULT,
            ended=bool(session.ended),
            at_printer=session.printing is not None,
            listed=session.listing.line if session.listing else "",
            mended=session.ended is Status.EXIT and session.machine.host.output() == RIGHT_OUTPUT,
        )
