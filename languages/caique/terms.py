"""A program's terms, in the form that the rewrite engine's hot loop reads."""

from array import array

from .syntax import END, QUOTATION, UQT, Syntax

KEPT_CALLS = 32
"""Down to this depth a call in last position keeps its caller's frame, for `next` and the list of
calls. From there on it takes the frame over."""


class Terms:
    """`lengths` counts the terms of each quotation, and is -1 for a word.

    One more term follows the program's own: `unquote`, a lone `uqt`.
    """

    def __init__(self, syntax: Syntax) -> None:
        self.syntax = syntax
        self.unquote = len(syntax.kinds)
        self.kinds = array("i", [*syntax.kinds, UQT])
        self.following = array("i", [*syntax.following, END])
        self.inside = array("i", [*syntax.inside, END])
        lengths = (
            sum(1 for _ in syntax.sequence(first)) if kind == QUOTATION else -1
            for kind, first in zip(self.kinds, self.inside, strict=True)
        )
        self.lengths = array("i", lengths)


_latest: list[Terms] = []


def terms_of(syntax: Syntax) -> Terms:
    """Remembers the last answer, as each claim of a file asks again."""
    if not _latest or _latest[0].syntax is not syntax:
        _latest[:] = [Terms(syntax)]
    return _latest[0]
