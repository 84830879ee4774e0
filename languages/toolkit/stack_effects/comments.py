"""Reads an effect comment, such as `( a b -- sum )`, unless it may be prose."""

import re
from typing import NamedTuple

_NAME = re.compile(r"[-~!]?\w[\w'!]*(?:[-+*/%^]\w+)*")
_REMARK = re.compile(r"[:;]|, |\s-\s|\s--\s")
_ONE_VALUE = re.compile(r"[a-rt-z]\d?'?|flag|bool|count|char|code|addr|address|value|sum|result")
_PROSE = frozenset(
    "an and are as by each empty from if in into is it many no none not nothing of on or same "
    "stack str string text that the then to top until void with".split()
)
_USUAL_NAMES = frozenset(
    "addr address bool char code count difference flag max min product quot quotient rem "
    "remainder result sum total value".split()
)


class Promise(NamedTuple):
    inputs: list[str]
    outputs: list[str]

    @property
    def change(self) -> int:
        return len(self.outputs) - len(self.inputs)

    @property
    def is_of_single_values(self) -> bool:
        """Whether no name could stand for several values, as one for a string may."""
        return all(_ONE_VALUE.fullmatch(name) for name in (*self.inputs, *self.outputs))

    def __str__(self) -> str:
        return " ".join(["(", *self.inputs, "--", *self.outputs, ")"])


def promise_in(comment: str) -> Promise | None:
    comment = comment.strip()
    if comment.startswith("(") and ")" in comment:
        comment = comment[1 : comment.index(")")]
    before, dashes, after = f" {comment} ".partition(" -- ")
    after, *remark = _REMARK.split(after, maxsplit=1)
    inputs, outputs = before.split(), after.split()
    # After a comma or a dash there may be a further result, or more of a formula.
    if not dashes or (remark and len(remark[0].split()) < 2):
        return None
    if not all(map(_is_one_name, (*inputs, *outputs))):
        return None
    new_words = [name for name in outputs if len(name) > 2 and name.isalpha()]
    if len(outputs) > 1 and not _USUAL_NAMES.union(inputs).issuperset(new_words):
        return None
    if "a" in outputs[:1] and len(outputs) > 1 and "a" not in inputs and new_words:
        return None
    return Promise(inputs, outputs)


def _is_one_name(name: str) -> bool:
    word = name.lower()
    is_plural_or_verb = word.endswith(("s", "ed")) and len(word) > 1 and word != "address"
    return bool(_NAME.fullmatch(name)) and word not in _PROSE and not is_plural_or_verb
