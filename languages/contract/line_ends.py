"""Keeps each line's own end in a file that has several kinds."""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

# Beyond this, lines that recur often are matched only beside others, which is far quicker.
_MOST_LINES_COMPARED_IN_FULL = 2000


def with_line_ends(lines: Sequence[str], old: Sequence[str], usual: str) -> list[str]:
    """`lines`, each but the last with the end of the `old` line that it is or was edited from.
    New lines get the `usual` end."""
    bare = [line.rstrip("\r\n") for line in old]
    ends = [usual] * len(lines)
    for before, after in _pairs(bare, lines):
        ends[after] = old[before][len(bare[before]) :] or usual
    ends[-1] = ""
    for index in range(1, len(lines)):
        if ends[index - 1] == "\r" and lines[index] + ends[index] == "\n":
            ends[index] = "\r\n"  # Or the two ends would be read back as one.
    return [line + end for line, end in zip(lines, ends, strict=True)]


def _pairs(old: Sequence[str], new: Sequence[str]) -> Iterator[tuple[int, int]]:
    """The index in each of every line that is in both, edited or not."""
    head = _common_start(old, new)
    tail = _common_start(old[head:][::-1], new[head:][::-1])
    yield from ((index, index) for index in range(head))
    yield from ((len(old) - back, len(new) - back) for back in range(1, tail + 1))
    old, new = old[head : len(old) - tail], new[head : len(new) - tail]
    matcher = SequenceMatcher(None, old, new, autojunk=len(new) > _MOST_LINES_COMPARED_IN_FULL)
    for _, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        for offset in range(min(old_end - old_start, new_end - new_start)):
            yield head + old_start + offset, head + new_start + offset


def _common_start(old: Sequence[str], new: Sequence[str]) -> int:
    pairs = enumerate(zip(old, new, strict=False))
    return next((index for index, (one, other) in pairs if one != other), min(len(old), len(new)))
