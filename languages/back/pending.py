"""The tokens still to read. They are made one at a time, as a source may hold millions."""

from collections.abc import Iterator

from ..contract.source import Span


class Pending:
    """`next_text` is empty at the end."""

    def __init__(self, tokens: Iterator[tuple[str, Span]]) -> None:
        self._tokens = tokens
        self._next = next(tokens, None)

    @property
    def next_text(self) -> str:
        return self._next[0] if self._next else ""

    def pop(self) -> tuple[str, Span]:
        token, self._next = self._next, next(self._tokens, None)
        assert token, "there are no more tokens"
        return token
