"""The outcomes that `explore` has found. Choosing one runs the program to it."""

from collections.abc import Sequence

from rich.text import Text

from ...debugger import Session
from ...debugger.analysis.explore import wording
from ...debugger.analysis.explore.search import Outcome, Search, Witness
from ...languages.phrases import counted
from ...themes import palette
from ..preferences.keys import with_keys
from ..text import line
from ..widgets.pane import ListPane


class OutcomesPane(ListPane):
    key_mode = "outcomes"
    EMPTY = "none found yet"

    _search: Search | None = None
    _found: Sequence[tuple[Outcome, Witness]] = ()

    def show(self, session: Session) -> None:
        if not (search := session.search):
            return
        if (search, len(search.outcomes)) != (self._search, len(self._found)):
            self._search, self._found = search, list(search.outcomes.items())
        self.rows.show(len(self._found))
        state = "no other outcome" if search.complete else "there may be more"
        if self.driver.doing.name == "explore":
            state = with_keys("{escape} stops")
        self.set_footnote(f"{counted(search.schedules, 'schedule')} · {state}")

    def draw(self, session: Session, rows: range) -> Sequence[Text]:
        colours, shown = palette(self), self._found[rows.start : rows.stop]
        width = max((len(wording.ending_of(outcome)) for outcome, _ in shown), default=0)
        return [
            line(
                (f"{index + 1:>{len(str(rows.stop))}} ", colours.muted),
                (
                    f"{wording.ending_of(outcome):<{width}}  ",
                    colours.error if outcome.exit_code else colours.success,
                ),
                (f"{wording.output_of(outcome) or 'no output'}  ", colours.text),
                (self._switches(witness), colours.muted),
            )
            for index, (outcome, witness) in zip(rows, shown, strict=False)
        ]

    def _switches(self, witness: Witness) -> str:
        steps = [f"{step:,}" for step, _ in witness.switches[:4]]
        if not steps:
            return "no switch"
        more = "…" * (len(witness.switches) > len(steps))
        return f"switch at step {', '.join(steps)}{more}"

    def choose(self, index: int) -> None:
        self.driver.interrupt()
        self.driver.submit(f"outcome {index + 1}")
