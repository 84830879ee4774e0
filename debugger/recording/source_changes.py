"""Says in a few lines what an edit changed, so that a recording shows the fix."""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import islice

from ...languages import Source

_MOST_LINES = 8
_WIDEST_LINE = 100


def changed_lines(before: Sequence[Source], after: Sequence[Source]) -> list[str]:
    """Such as `- 4: 1 +` and `+ 4: 2 +`, each with its line number in its own text."""
    lines = list(islice(_differences(before, after), _MOST_LINES + 1))
    return [line[:_WIDEST_LINE] for line in lines[:_MOST_LINES]] + ["…"] * len(lines[_MOST_LINES:])


def _differences(before: Sequence[Source], after: Sequence[Source]) -> Iterator[str]:
    for old, new in zip(before, after, strict=False):
        if old.text == new.text:
            continue
        if len(after) > 1:
            yield new.name
        for change, *ends in SequenceMatcher(None, old.lines, new.lines).get_opcodes():
            if change != "equal":
                yield from (f"- {at + 1}: {old.lines[at].strip()}" for at in range(*ends[:2]))
                yield from (f"+ {at + 1}: {new.lines[at].strip()}" for at in range(*ends[2:]))
