"""The blocks and functions of a program and its typed code, as the hot loop's arrays."""

from array import array
from bisect import bisect_right
from typing import NamedTuple

from ..contract.source import Source, Span
from ..contract.typed_code import TYPED_FRAME
from ..toolkit.buffers import zeros
from ..toolkit.scanning import SourceWords
from . import opcodes as op
from .lexer import Lexeme, read_token
from .opcodes import NOWHERE

_NOTE = "note"
_BLOCKS = (op.LOOP, op.IF_GREATER, op.IF_LESS)


class Text(NamedTuple):
    """The program, or one piece of typed code. `functions` has the definition that wins for each
    name, but not a `>note ... end` that nothing here calls, which serves as a comment."""

    words: SourceWords
    addresses: range
    start: int
    functions: dict[str, int]


class Code:
    """A token's address is its index in the program, and typed code follows on.

    `successors` leads to the next token of the same block, past whole blocks and definitions. The
    operand of a block or definition is the first token of the body, and that of a call is its
    name's number in `symbols`. `owners` gives the definition that a token belongs to, and
    `labelled_blocks` the nearest block with a label round it. Each is `NOWHERE` if there is none.
    `closers` has the `end` of each block and definition.
    """

    def __init__(self, source: Source) -> None:
        self.source = source
        self.texts: list[str] = []
        self.lexemes: list[Lexeme] = []
        self.opcodes = self.operands = self.successors = zeros("i", 0)
        self.owners = zeros("i", 0)
        self.labelled_blocks = zeros("i", 0)
        self.symbols: dict[str, int] = {}
        self.closers: dict[int, int] = {}
        self._parts: list[Text] = []
        self.program = self.add(source)

    def add(self, source: Source) -> Text:
        words = SourceWords(source)
        known = {text: read_token(text) for text in set(words.texts)}
        lexemes = [known[text] for text in words.texts]
        addresses = range(len(self.texts), len(self.texts) + len(lexemes))
        self.texts += words.texts
        self.lexemes += lexemes
        # New tables, because those that cores hold cannot be resized.
        self.opcodes = self.opcodes + array("i", (lexeme.opcode for lexeme in lexemes))
        self.operands = self.operands + array("i", (lexeme.operand for lexeme in lexemes))
        self.successors = self.successors + array("i", [NOWHERE]) * len(lexemes)
        self.owners += zeros("i", len(lexemes))
        self.labelled_blocks += zeros("i", len(lexemes))
        start, functions = self._link(addresses)
        if not any(one.opcode == op.CALL and one.name == _NOTE for one in known.values()):
            functions.pop(_NOTE, None)
        self._parts.append(Text(words, addresses, start, functions))
        return self._parts[-1]

    def span(self, address: int) -> Span:
        text = self._text_at(address)
        return text.words.span(address - text.addresses.start)

    def function_name(self, address: int) -> str:
        if (owner := self.owners[address]) != NOWHERE:
            return self.lexemes[owner].name
        return "main" if address in self.program.addresses else TYPED_FRAME

    def is_note(self, address: int) -> bool:
        """Whether it is part of a comment."""
        is_named_so = self.function_name(address) == _NOTE
        return is_named_so and _NOTE not in self._text_at(address).functions

    def can_run(self, address: int) -> bool:
        if self.opcodes[address] in (op.DEFINE, op.CLOSE):
            return False
        owner = self.owners[address]
        return (
            owner == NOWHERE
            or self._text_at(address).functions.get(self.lexemes[owner].name) == owner
        )

    def is_unclosed(self, address: int) -> bool:
        """Whether a block or definition opens here that only the end of the file closes."""
        return self.opcodes[address] in (op.DEFINE, *_BLOCKS) and address not in self.closers

    def _text_at(self, address: int) -> Text:
        return self._parts[bisect_right(self._parts, address, key=_first_address) - 1]

    def _link(self, addresses: range) -> tuple[int, dict[str, int]]:
        """Returns the first step, and the last definition of each name."""
        functions: dict[str, int] = {}
        start = opener = previous = owner = labelled = NOWHERE
        enclosing: list[tuple[int, int, int, int]] = []
        for address in addresses:
            opcode, _, name, label = self.lexemes[address]
            if name:
                self.operands[address] = self.symbols.setdefault(name, len(self.symbols))
            self.owners[address] = owner
            self.labelled_blocks[address] = labelled
            if opcode == op.DEFINE:
                enclosing.append((opener, previous, owner, labelled))
                functions[name] = self.owners[address] = opener = owner = address
                self.operands[address] = previous = labelled = NOWHERE
                continue
            if opcode == op.CLOSE:
                if enclosing:
                    self.closers[opener] = address
                    opener, previous, owner, labelled = enclosing.pop()
                    continue
                self.opcodes[address] = op.STRAY_END
            if previous != NOWHERE:
                self.successors[previous] = address
            elif opener != NOWHERE:
                self.operands[opener] = address
            else:
                start = address
            previous = address
            if opcode in _BLOCKS:
                enclosing.append((opener, previous, owner, labelled))
                opener = address
                labelled = address if label else labelled
                self.operands[address] = previous = NOWHERE
        return start, functions


def _first_address(text: Text) -> int:
    return text.addresses.start
