"""The last steps, each with the stack that it left or what it wrote. Choosing one travels to it."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType

from rich.text import Text

from ...debugger import Session
from ...debugger.analysis.trace import TraceRow, trace_rows
from ...languages.contract.ability_checks import DERIVATION, REGISTERS, supports
from ...themes import palette
from ..driver.threads import has_threads
from ..text import line
from ..widgets.pane import ListPane

_STEPS_SHOWN = 60
_DEEPEST_INDENT = 4
_LONGEST_NAME = 8


def _latest_rows(session: Session) -> list[TraceRow]:
    # A line of a derivation takes about two steps to replay, and a key should feel no slower.
    count = _STEPS_SHOWN // 2 if supports(session.machine, DERIVATION) else _STEPS_SHOWN
    return trace_rows(session, count)


class TracePane(ListPane):
    EMPTY = "press {step} to take a step"

    _steps: Sequence[TraceRow] = ()
    _names: Mapping[int, str] = MappingProxyType({})
    _moves: int | None = None

    def show(self, session: Session) -> None:
        running = self.driver.running
        moves = None if running else self.driver.moves
        if moves != self._moves:
            # The steps are found by replaying, which must not disturb a move.
            self._moves = moves
            self._steps = () if running else _latest_rows(session)
            self._names = {
                thread: session.machine.thread(thread).name[:_LONGEST_NAME]
                for thread in {step.thread for step in self._steps if has_threads(session)}
            }
            self.rows.empty = "running…" if running else self.EMPTY
            self.rows.show(len(self._steps), anchor=len(self._steps))

    def draw(self, session: Session, rows: range) -> Sequence[Text]:
        colours, steps = palette(self), self._steps[rows.start : rows.stop]
        if not steps:
            return ()
        if steps[0].derivation is not None:
            return [self._derivation_line(step) for step in steps]
        least = min(step.depth for step in steps)
        tokens = [" " * min(step.depth - least, _DEEPEST_INDENT) + step.token for step in steps]
        digits, width = len(f"{steps[-1].step:,}"), max(4 if self._names else 8, *map(len, tokens))
        width = min(width, max(14, self.rows.width // 2))
        shows_writes = supports(session.machine, REGISTERS)
        names = self._names
        name_width = max(map(len, names.values()), default=0)
        drawn: list[Text] = []
        for step, token in zip(steps, tokens, strict=True):
            name = f"{names[step.thread]:<{name_width}} " if names else ""
            head = line(
                (f"{step.step:>{digits},}  ", colours.muted),
                (name, colours.thread(step.thread)),
                (f"{token:<{width}}  ", colours.primary),
            )
            # The top of the stack is at the right, so it is the left that is cut.
            room = max(2, self.rows.width - head.cell_len)
            fits = shows_writes or len(step.outcome) <= room
            stack = step.outcome if fits else f"…{step.outcome[1 - room :]}"
            drawn.append(head + line((stack, colours.hint if stack == "empty" else colours.text)))
        return drawn

    def _derivation_line(self, step: TraceRow) -> Text:
        colours, text = palette(self), step.derivation or ""
        digits = len(f"{self._steps[-1].step:,}")
        return line(
            (f"{step.step:>{digits},}  ", colours.muted),
            (text[:2], colours.primary),
            (text[2:], colours.text),
        )

    def choose(self, index: int) -> None:
        self.driver.submit(f"goto {self._steps[index].step}")
