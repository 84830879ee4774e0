"""Lays a program out as the tables that the hot loop runs."""

from array import array
from bisect import bisect_right
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..contract.source import Span
from ..phrases import cut
from . import opcodes as op
from .lexer import MARKS, is_literal, literal_value
from .parser import Colon, Outline

_LONGEST_BODY_TEXT = 200


class Body(NamedTuple):
    """A definition's name, where that name stands, the addresses of its words, and the line of
    its `;`."""

    name: str
    name_address: int
    addresses: range
    last_line: int


class Code:
    """The user's words at top level, then each body of theirs, then the same for the prelude
    and for each piece of typed code.

    A top-level jump may land on any word of the file, so every word has a top-level address, and
    a word in a body has a second one, where offsets count differently. By address:

    - `symbols`: the word, as an index into `names` and `meanings`.
    - `successors`: where control goes after it, comments passed over.
    - `operands`: a literal's value; where a `0br` falls through to; the symbol a `:` defines.
    - `targets`: where a `0br` jumps to; where the body of a `:` starts.
    """

    def __init__(self, user: Outline, prelude: Outline) -> None:
        self.names: list[str] = []
        self.meanings = array("i")
        self.symbols = array("i")
        self.successors = array("i")
        self.operands = array("i")
        self.targets = array("i")
        self.bodies: dict[int, Body] = {}
        """By the address of the `:`."""
        self.redefines_branch = False
        self._symbol_of: dict[str, int] = {}
        self._values: list[int] = []
        self._word_indexes = array("i")
        self._outlines: list[Outline] = []
        self._bases: list[int] = []

        self.start = self._add_file(user)
        self.prelude_start = len(self.symbols)
        self._add_file(prelude)
        self.prelude = range(self.prelude_start, len(self.symbols))
        for index in prelude.colons:
            address = self.prelude_start + index
            self.meanings[self.operands[address]] = address

    def add_typed(self, outline: Outline) -> int:
        """Returns the address of its first step. The tables that cores hold stay as they are."""
        self.symbols, self.successors = self.symbols[:], self.successors[:]
        self.operands, self.targets = self.operands[:], self.targets[:]
        return self._add_file(outline)

    def file_of(self, address: int) -> int:
        """0 for the user's file, 1 for the prelude, and more for typed code."""
        return bisect_right(self._bases, address) - 1

    def top_level(self, address: int) -> range:
        """The top-level addresses of the file that `address` is in."""
        file = self.file_of(address)
        return range(self._bases[file], self._bases[file] + len(self._outlines[file].texts))

    def text(self, address: int) -> str:
        return self.names[self.symbols[address]]

    def span(self, address: int) -> Span:
        return self._outlines[self.file_of(address)].span(self._word_indexes[address])

    def body_text(self, body: Body) -> str:
        text = " ".join(map(self.text, body.addresses[:_LONGEST_BODY_TEXT]))
        return cut(text, _LONGEST_BODY_TEXT)

    def landing(self, address: int, target: int) -> tuple[str, Span | None]:
        """Where control goes from `address` to `target`, in a few words and as a place."""
        if target == op.BEFORE_START:
            return "before the start", None
        if target == op.RETURN:
            if address not in self.top_level(address):
                return "returns", None
            return "ends the typed code" if self.file_of(address) else "ends the program", None
        span = self.span(target)
        return f"{self.text(target)[:20]}, line {span.line}", span

    def offset_text(self, address: int) -> str | None:
        """The word after the `0br` at `address`, if there is one."""
        last = address + 1 == self.top_level(address).stop
        in_body = address not in self.top_level(address)
        if last or (in_body and self.successors[address] == op.RETURN):
            return None
        return self.text(address + 1)

    def _add_file(self, outline: Outline) -> int:
        """Returns the address of its first step."""
        base, texts = len(self.symbols), outline.texts
        self._outlines.append(outline)
        self._bases.append(base)

        def address_of(index: int) -> int:
            index = outline.skip_comments(index)
            return base + index if index < len(texts) else op.RETURN

        self._add_words(outline, range(len(texts)), address_of)
        for index in (index for index, text in enumerate(texts) if text == ":"):
            if colon := outline.colons.get(index) or outline.colon_in_comment(index):
                self._add_body(outline, colon, base + index, base + colon.name)
                self.successors[base + index] = address_of(colon.end + 1)
        return address_of(0)

    def _add_body(self, outline: Outline, colon: Colon, address: int, name_address: int) -> None:
        addresses = range(len(self.symbols), len(self.symbols) + len(colon.body))

        def address_of(position: int) -> int:
            return addresses[position] if position < len(addresses) else op.RETURN

        self._add_words(outline, colon.body, address_of)
        last_line = outline.span(colon.end).line
        self.bodies[address] = Body(self.text(name_address), name_address, addresses, last_line)
        self.redefines_branch |= self.text(name_address) == "0br"
        self.operands[address] = self.symbols[name_address]
        self.targets[address] = address_of(0)

    def _add_words(
        self, outline: Outline, indexes: Sequence[int], address_of: Callable[[int], int]
    ) -> None:
        """Adds words that offsets count among. `address_of` resolves a position in `indexes`."""
        self._word_indexes.extend(indexes)
        for after, index in enumerate(indexes, 1):
            text = outline.texts[index]
            symbol = self._intern(text)
            operand, target = self._values[symbol], op.MALFORMED
            if text == "0br" and after < len(indexes):
                offset = literal_value(outline.texts[indexes[after]])
                if offset is not None:
                    operand, landing = address_of(after + 1), after + 1 + offset
                    target = address_of(landing) if landing >= 0 else op.BEFORE_START
            self.symbols.append(symbol)
            self.successors.append(address_of(after))
            self.operands.append(operand)
            self.targets.append(target)

    def _intern(self, text: str) -> int:
        symbol = self._symbol_of.get(text)
        if symbol is None:
            symbol = self._symbol_of[text] = len(self.names)
            value = literal_value(text)
            self.names.append(text)
            self._values.append(value or 0)
            self.meanings.append(_meaning(text) if value is None else op.PUSH)
        return symbol


def _meaning(text: str) -> int:
    if text in MARKS:
        return op.DEFINE if text == ":" else op.STRAY
    return op.TOO_BIG if is_literal(text) else op.BUILT_INS.get(text, op.UNKNOWN)
