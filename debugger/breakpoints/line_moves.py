"""Follows a line or a column through the edits between two versions of a text."""

import re
from difflib import SequenceMatcher

_NEARBY, _LEAST_LIKENESS = 30, 0.5
_WORD = re.compile(r"\w+|\S")


def moved_line(before: list[str], after: list[str], line: int) -> int:
    index = line - 1
    changes = SequenceMatcher(None, before, after).get_opcodes()
    for change, old_start, old_end, new_start, new_end in changes:
        if old_start <= index < old_end:
            level = min(new_start + index - old_start, max(new_start, new_end - 1))
            if change != "replace":
                return level + 1
            near = range(max(new_start, level - _NEARBY), min(new_end, level + _NEARBY))
            return _likest(before[index], after, sorted(near, key=lambda at: abs(at - level))) + 1
    return line


def _likest(text: str, lines: list[str], indexes: list[int]) -> int:
    """The index of the line that `text` was most likely edited into, or else the first."""
    likeness = {at: SequenceMatcher(None, text[:200], lines[at][:200]).ratio() for at in indexes}
    return max(indexes, key=lambda at: max(likeness[at], _LEAST_LIKENESS))


def moved_column(before: str, after: str, column: int) -> int:
    """Compares whole words, so that a token is not mistaken for a part of another."""
    old, new = list(_WORD.finditer(before)), list(_WORD.finditer(after))
    index = next((at for at, word in enumerate(old) if word.end() >= column), None)
    if index is None or not new:
        return column
    moved = moved_line([word[0] for word in old], [word[0] for word in new], index + 1)
    word = new[min(moved, len(new)) - 1]
    within = max(0, column - 1 - old[index].start()) if word[0] == old[index][0] else 0
    return word.start() + within + 1
