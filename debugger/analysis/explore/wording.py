"""A search and its outcomes in words, the same for every front end."""

import json

from ....languages.phrases import counted
from .report import Switch
from .search import Outcome, Search

_LONGEST_OUTPUT = 200
_CUTS = {
    "schedules": "it stopped at --max-schedules",
    "steps": "a schedule ran into --max-steps",
    "memory": "there are more states than it can keep",
}
NO_SWITCH = "each thread runs in turn until it blocks or ends"


def ending_of(outcome: Outcome) -> str:
    return f"exit {outcome.code}" if outcome.reason == "exit" else outcome.reason


def output_of(outcome: Outcome) -> str:
    """Empty if there is none."""
    text = outcome.output.decode(errors="replace")
    shown = json.dumps(text[:_LONGEST_OUTPUT], ensure_ascii=False)
    return text and shown + "…" * (len(text) > _LONGEST_OUTPUT)


def switch_in_words(switch: Switch) -> str:
    return f"{switch.chosen.name} runs, while {switch.passed.name} is held at {switch.passed.span}"


def tally(search: Search) -> str:
    outcomes = counted(len(search.outcomes), "outcome")
    return f"{outcomes} in {counted(search.schedules, 'schedule')}"


def verdict(search: Search) -> str:
    if search.complete:
        return f"{tally(search)}. The search is complete: there is no other outcome."
    causes = [text for cut, text in _CUTS.items() if cut in search.cuts]
    causes += [] if search.finished else ["it was interrupted"]
    return f"{tally(search)}. The search is incomplete: {', and '.join(causes)}."
