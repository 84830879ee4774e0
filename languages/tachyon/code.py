"""A program and its typed code, as the flat arrays that the hot loop runs."""

from array import array
from bisect import bisect_right
from collections.abc import Iterator

from ..contract.diagnostics import Diagnostic, LoadError, quoted
from ..contract.limits import INT64_MAX, MAX_DIAGNOSTICS, MAX_NESTING
from ..contract.source import Source, Span
from ..toolkit.buffers import zeros
from . import opcodes as op
from .lexer import Tokens, integer_of, is_integer, is_quoted
from .words import BUILT_INS


class Code:
    """Each text has an address for each token to run at, then as many at which escape mode stores
    them. The program's come first: it has `size` tokens, and their addresses are their indexes.

    `operands` holds what a literal pushes, or a name's symbol. `successors` holds the address of
    the next step in the same list. For each `[`, `firsts` has the address of its first item and
    `closers` that of its `]`. `texts` are the tokens as a list prints them, and `names` are those
    of the symbols.
    """

    def __init__(self, source: Source) -> None:
        self.texts: list[str] = []
        self.names: list[str] = []
        self.symbols: dict[str, int] = {}
        self.opcodes = bytearray()
        self.operands = zeros("q", 0)
        self.successors = self.firsts = self.closers = zeros("i", 0)
        self._sources: list[Tokens] = []
        self._bases: list[int] = []
        self._errors: list[tuple[int, str, str]] = []
        self._end = 0
        self.size = len(self.add(source))
        self.start = 0 if self.size else op.RETURN

    def add(self, source: Source) -> range:
        """Returns the addresses at which its tokens run. Raises `LoadError`."""
        words, base, known = Tokens(source), len(self.texts), len(self.names)
        size = len(words.texts)
        self._sources.append(words)
        self._bases.append(base)
        self._errors, self._end = [], base + size
        self.texts += words.texts * 2
        # New tables, because those that cores hold cannot be resized.
        self.opcodes = self.opcodes + bytes([op.APPEND]) * (2 * size)
        self.operands = self.operands + zeros("q", 2 * size)
        self.successors = self.successors + array("i", range(base + 1, base + 2 * size + 1))
        self.firsts = self.firsts + zeros("i", 2 * size)
        self.closers = self.closers + zeros("i", 2 * size)
        self._read(base, size)
        if self._errors:
            while len(self.names) > known:
                del self.symbols[self.names.pop()]
            raise LoadError(
                Diagnostic(message, self.span(index), suggestion=fix)
                for index, message, fix in sorted(self._errors)[:MAX_DIAGNOSTICS]
            )
        return range(base, base + size)

    def symbol(self, name: str) -> int:
        """Gives a new name the next one."""
        if name not in self.symbols:
            self.symbols[name] = len(self.names)
            self.names.append(name)
        return self.symbols[name]

    def token(self, address: int) -> int:
        """Where the token runs that is run or stored at `address`."""
        text = bisect_right(self._bases, address) - 1
        base = self._bases[text]
        return base + (address - base) % len(self._sources[text].texts)

    def span(self, address: int) -> Span:
        text = bisect_right(self._bases, address) - 1
        return self._sources[text].span(self.token(address) - self._bases[text])

    def text(self, address: int) -> str:
        return self.texts[self.token(address)]

    def after(self, index: int) -> int:
        """The token after the item that starts at `index`."""
        return (self.closers[index] or index) + 1

    def items(self, opener: int) -> Iterator[int]:
        index = opener + 1
        while index < self.closers[opener]:
            yield index
            index = self.after(index)

    def _read(self, base: int, size: int) -> None:
        opened: list[int] = []
        meanings: dict[str, tuple[int, int | None]] = {}
        for index, text in enumerate(self.texts[base : base + size], base):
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
                self._close(opened.pop(), index, size, outermost=not opened)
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

    def _close(self, opener: int, closer: int, size: int, *, outermost: bool) -> None:
        self.closers[opener] = closer
        self.opcodes[size + closer] = op.SEAL
        if outermost:
            self.successors[opener] = size + opener + 1
            self.successors[size + closer] = self.successors[closer]
        else:
            self.successors[opener] = self.successors[closer]

    def _unless_end(self, index: int) -> int:
        return op.RETURN if index == self._end or self.texts[index] == "]" else index

    def _meaning(self, text: str) -> tuple[int, int | None]:
        if is_integer(text):
            return op.INTEGER, integer_of(text)
        if text in ("TRUE", "FALSE"):
            return op.BOOLEAN, int(text == "TRUE")
        if is_quoted(text):
            return op.WORD, self.symbol(text[1:])
        opcode = BUILT_INS[text].opcode if text in BUILT_INS else op.CALL
        return opcode, self.symbol(text)
