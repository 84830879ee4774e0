"""What `old(EXPR)` means in a run that has a history."""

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
        timeline = self._timeline
        step = timeline.journal.last_call_step(timeline.step) or 0
        # By its spelling: as tuples, nodes of different kinds can be equal.
        key = timeline.journal.revision, step, evaluator.thread, repr(node)
        if key not in self._known:
            if len(self._known) >= _MOST_KEPT:
                self._known.clear()
            with timeline.excursion(to=step):
                self._known[key] = _value_or_refusal(evaluator, node)
        if isinstance(answer := self._known[key], str):
            raise CommandError(f"at step {step:,}, {answer}")
        return answer


def _value_or_refusal(evaluator: Evaluator, node: Node) -> Value | str:
    if evaluator.thread >= evaluator.machine.thread_count():
        return f"there was no thread {evaluator.thread}"
    try:
        return evaluator.value(node)
    except CommandError as error:
        return str(error)
