"""A source as the flat arrays that the hot loop runs."""

from array import array
from collections.abc import Iterator

from ..contract.diagnostics import Diagnostic, LoadError, quoted
from ..contract.limits import INT64_MAX, MAX_DIAGNOSTICS, MAX_NESTING
from ..contract.source import Source, Span
from ..toolkit.buffers import zeros
from . import opcodes as op
from .lexer import Tokens, integer_of, is_integer, is_quoted
from .words import BUILT_INS


class Code:
    """The token numbered `i` runs at address `i`, and escape mode stores it at `size + i`.

    `operands` holds what a literal pushes, or a name's symbol. `successors` holds the address of
    the next step in the same list. For each `[`, `firsts` has the address of its first item and
    `closers` that of its `]`. `texts` are the tokens as a list prints them.
    """

    def __init__(self, source: Source) -> None:
        self._tokens = Tokens(source)
        self.texts = list(self._tokens.texts)
        self.size = size = len(self.texts)
        self.symbols: dict[str, int] = {}
        self.opcodes = bytearray([op.APPEND]) * (2 * size)
        self.operands = zeros("q", 2 * size)
        self.successors = array("i", range(1, 2 * size + 1))
        self.firsts = zeros("i", size)
        self.closers = zeros("i", size)
        self.start = 0 if size else op.RETURN
        self._errors: list[tuple[int, str, str]] = []
        self._read()
        if self._errors:
            raise LoadError(
                Diagnostic(message, self.span(index), suggestion=fix)
                for index, message, fix in sorted(self._errors)[:MAX_DIAGNOSTICS]
            )

    def span(self, address: int) -> Span:
        return self._tokens.span(address % self.size)

    def text(self, address: int) -> str:
        return self.texts[address % self.size]

    def after(self, index: int) -> int:
        """The token after the item that starts at `index`."""
        return (self.closers[index] or index) + 1

    def items(self, opener: int) -> Iterator[int]:
        index = opener + 1
        while index < self.closers[opener]:
            yield index
            index = self.after(index)

    def _read(self) -> None:
        size, opened = self.size, list[int]()
        meanings: dict[str, tuple[int, int | None]] = {}
        for index, text in enumerate(self.texts):
            self.successors[index] = self._unless_end(index + 1)
            if text == "[":
                if len(opened) == MAX_NESTING:
                    message = f"lists are nested past the limit of {MAX_NESTING:,} levels"
                    self._errors.append((index, message, ""))
                    return
                self.opcodes[index] = op.LIST if opened else op.OPEN_LIST
                self.opcodes[size + index] = op.OPEN_LIST
                self.operands[index] = self.operands[size + index] = index
                self.firsts[index] = self._unless_end(index + 1)
                opened.append(index)
            elif text != "]":
                if text not in meanings:
                    meanings[text] = self._meaning(text)
                self._store(index, *meanings[text])
            elif opened:
                self._close(opened.pop(), index, outermost=not opened)
            else:
                self._errors.append((index, "this `]` closes no list", "remove it, or add a `[`"))
        self._errors += [(index, "this `[` is never closed", "add a `]`") for index in opened]

    def _store(self, index: int, opcode: int, operand: int | None) -> None:
        if operand is None:
            message = f"{quoted(self.texts[index])} is too large: the limit is {INT64_MAX}"
            self._errors.append((index, message, ""))
            return
        self.opcodes[index], self.operands[index] = opcode, operand
        if opcode == op.INTEGER and self.texts[index][0] == "0":
            self.texts[index] = str(operand)

    def _close(self, opener: int, closer: int, *, outermost: bool) -> None:
        self.closers[opener] = closer
        self.opcodes[self.size + closer] = op.SEAL
        if outermost:
            self.successors[opener] = self.size + opener + 1
            self.successors[self.size + closer] = self.successors[closer]
        else:
            self.successors[opener] = self.successors[closer]

    def _unless_end(self, index: int) -> int:
        return op.RETURN if index == self.size or self.texts[index] == "]" else index

    def _meaning(self, text: str) -> tuple[int, int | None]:
        if is_integer(text):
            return op.INTEGER, integer_of(text)
        if text in ("TRUE", "FALSE"):
            return op.BOOLEAN, int(text == "TRUE")
        if is_quoted(text):
            return op.WORD, self.symbols.setdefault(text[1:], len(self.symbols))
        opcode = BUILT_INS[text].opcode if text in BUILT_INS else op.CALL
        return opcode, self.symbols.setdefault(text, len(self.symbols))
