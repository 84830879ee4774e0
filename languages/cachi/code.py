"""A text's blocks and functions, as the arrays that the hot loop reads."""

from array import array

from ..contract.source import Source
from ..toolkit.buffers import zeros
from ..toolkit.scanning import SourceWords
from . import opcodes as op
from .lexer import read_token
from .opcodes import NOWHERE

_NOTE = "note"
_BLOCKS = (op.LOOP, op.IF_GREATER, op.IF_LESS)


class Code(SourceWords):
    """A token's address is its index in the text.

    `successors` leads to the next token of the same block, past whole blocks and definitions. The
    operand of a block, definition or call is the first token of the body. `owners` gives the
    definition that a token belongs to, and `labelled_blocks` the nearest block with a label round
    it. Each is `NOWHERE` if there is none. `closers` has the `end` of each block and definition.
    """

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        known = {text: read_token(text) for text in set(self.texts)}
        self.lexemes = [known[text] for text in self.texts]
        self.opcodes = array("i", (lexeme.opcode for lexeme in self.lexemes))
        self.operands = array("i", (lexeme.operand for lexeme in self.lexemes))
        self.successors = array("i", [NOWHERE]) * len(self.texts)
        self.owners = zeros("i", len(self.texts))
        self.labelled_blocks = zeros("i", len(self.texts))
        self.functions: dict[str, int] = {}
        self.closers: dict[int, int] = {}
        self.start = NOWHERE
        self._link_blocks()
        self._link_calls()
        self._notes_run = any(one.opcode == op.CALL and one.name == _NOTE for one in known.values())

    def function_name(self, address: int) -> str:
        owner = self.owners[address]
        return "main" if owner == NOWHERE else self.lexemes[owner].name

    def is_note(self, address: int) -> bool:
        """Whether it is part of a `>note ... end` that nothing calls, which serves as a comment."""
        return not self._notes_run and self.function_name(address) == _NOTE

    def can_run(self, address: int) -> bool:
        if self.opcodes[address] in (op.DEFINE, op.CLOSE) or self.is_note(address):
            return False
        owner = self.owners[address]
        return owner == NOWHERE or self.functions[self.lexemes[owner].name] == owner

    def is_unclosed(self, address: int) -> bool:
        """Whether a block or definition opens here that only the end of the file closes."""
        return self.opcodes[address] in (op.DEFINE, *_BLOCKS) and address not in self.closers

    def _link_blocks(self) -> None:
        opener = previous = owner = labelled = NOWHERE
        enclosing: list[tuple[int, int, int, int]] = []
        for address, (opcode, _, name, label) in enumerate(self.lexemes):
            self.owners[address] = owner
            self.labelled_blocks[address] = labelled
            if opcode == op.DEFINE:
                enclosing.append((opener, previous, owner, labelled))
                self.functions[name] = self.owners[address] = opener = owner = address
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
                self.start = address
            previous = address
            if opcode in _BLOCKS:
                enclosing.append((opener, previous, owner, labelled))
                opener = address
                labelled = address if label else labelled
                self.operands[address] = previous = NOWHERE

    def _link_calls(self) -> None:
        for address, (opcode, _, name, _) in enumerate(self.lexemes):
            if opcode == op.CALL:
                definition = self.functions.get(name)
                self.operands[address] = (
                    NOWHERE if definition is None else self.operands[definition]
                )
