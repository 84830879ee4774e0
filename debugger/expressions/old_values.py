"""What `old(EXPR)` means in a run that has a history."""

from collections.abc import Iterable
from contextlib import nullcontext, suppress

from ...languages import Value
from ..engine.timeline import Timeline
from ..replies import CommandError
from .evaluation import Evaluator
from .syntax import Node

_MOST_KEPT = 100


class OldValues:
    """It keeps its answers, because a condition asks again at every step."""

    def __init__(self, timeline: Timeline) -> None:
        self._timeline = timeline
        self._known: dict[object, Value | str] = {}

    def __call__(self, evaluator: Evaluator, node: Node) -> Value:
        timeline, step = self._timeline, self._step
        # By its spelling: as tuples, nodes of different kinds can be equal.
        key = timeline.journal.revision, step, evaluator.thread, repr(node)
        if key not in self._known:
            if len(self._known) >= _MOST_KEPT:
                self._known.clear()
            with nullcontext() if step == timeline.step else timeline.excursion(to=step):
                self._known[key] = _value_or_refusal(evaluator, node)
        if isinstance(answer := self._known[key], str):
            raise CommandError(f"at step {step:,}, {answer}")
        return answer

    def foresee(self, evaluator: Evaluator, nodes: Iterable[Node]) -> None:
        """Saves the way back later, if this is the step that `old` looks at."""
        for node in nodes if self._step == self._timeline.step else ():
            with suppress(CommandError):
                self(evaluator, node)

    @property
    def _step(self) -> int:
        return self._timeline.journal.last_call_step(self._timeline.step) or 0


def _value_or_refusal(evaluator: Evaluator, node: Node) -> Value | str:
    if evaluator.thread >= evaluator.machine.thread_count():
        return f"there was no thread {evaluator.thread}"
    try:
        return evaluator.value(node)
    except CommandError as error:
        return str(error)
