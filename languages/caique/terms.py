"""A program's terms, in the form that the rewrite engine's hot loop reads."""

from array import array

from .syntax import QUOTATION, Syntax

KEPT_CALLS = 32
"""Down to this depth a call in last position keeps its caller's frame, for `next` and the list of
calls. From there on it takes the frame over."""


class Terms:
    """`lengths` counts the terms of each quotation, and is -1 for a word.

    `unquote` is a lone `uqt`, and `termless` stands for the step that pushes a wrapped cell.
    """

    def __init__(self, syntax: Syntax) -> None:
        self.syntax = syntax
        self.unquote = syntax.prelude_end
        self.termless = syntax.typed_start - 1
        self.kinds = self.following = self.inside = self.lengths = array("i")
        self.catch_up()

    def catch_up(self) -> None:
        """Takes in typed code. The arrays that cores hold stay as they are."""
        syntax, known = self.syntax, len(self.kinds)
        if known == len(syntax.kinds):
            return
        kinds, inside = syntax.kinds[known:], syntax.inside[known:]
        lengths = (
            sum(1 for _ in syntax.sequence(first)) if kind == QUOTATION else -1
            for kind, first in zip(kinds, inside, strict=True)
        )
        self.kinds = self.kinds + array("i", kinds)
        self.following = self.following + array("i", syntax.following[known:])
        self.inside = self.inside + array("i", inside)
        self.lengths = self.lengths + array("i", lengths)


_latest: list[Terms] = []


def terms_of(syntax: Syntax) -> Terms:
    """Remembers the last answer, as each claim of a file asks again."""
    if not _latest or _latest[0].syntax is not syntax:
        _latest[:] = [Terms(syntax)]
    _latest[0].catch_up()
    return _latest[0]
