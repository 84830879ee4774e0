"""The built-in words: their opcodes, the types they take, and what they do."""

from typing import NamedTuple

from ..contract.language import WordDoc
from . import opcodes as op


class BuiltIn(NamedTuple):
    """`takes` has the tag of each operand, top last; None where any will do."""

    opcode: int
    takes: tuple[int | None, ...]
    signature: str
    text: str


TYPE_PHRASES = ("an integer", "a boolean", "a word", "a list")
"""By tag."""

_ONE, _TWO, _FLAGS = (op.INTEGER,), (op.INTEGER, op.INTEGER), (op.BOOLEAN, op.BOOLEAN)
_TEST = "( a b -- bool )"

BUILT_INS = {
    "TRUE": BuiltIn(op.BOOLEAN, (), "( -- bool )", "Pushes TRUE."),
    "FALSE": BuiltIn(op.BOOLEAN, (), "( -- bool )", "Pushes FALSE."),
    "drop": BuiltIn(op.DROP, (None,), "( x -- )", "Discards the top value."),
    "swap": BuiltIn(op.SWAP, (None,) * 2, "( a b -- b a )", "Exchanges the top two values."),
    "dup": BuiltIn(op.DUP, (None,), "( x -- x x )", "Duplicates the top value."),
    "over": BuiltIn(op.OVER, (None,) * 2, "( a b -- a b a )", "Copies the second value."),
    "rot3": BuiltIn(op.ROT3, (None,) * 3, "( a b c -- b c a )", "Moves the third value up."),
    "inc": BuiltIn(op.INC, _ONE, "( n -- n+1 )", "Adds one."),
    "dec": BuiltIn(op.DEC, _ONE, "( n -- n-1 )", "Subtracts one."),
    "+": BuiltIn(op.ADD, _TWO, "( a b -- sum )", "Adds, wrapping at 64 bits."),
    "*": BuiltIn(op.MULTIPLY, _TWO, "( a b -- product )", "Multiplies, wrapping at 64 bits."),
    "<=": BuiltIn(op.AT_MOST, _TWO, _TEST, "Whether a is at most b."),
    "==": BuiltIn(op.EQUAL, _TWO, _TEST, "Whether two integers are equal."),
    "if": BuiltIn(
        op.BRANCH, (op.BOOLEAN, op.LIST, op.LIST), "( bool then else -- )", "Runs one of two lists."
    ),
    "#": BuiltIn(op.BIND, (op.WORD, None), "( word value -- )", "Binds in the newest page."),
    "$": BuiltIn(op.FETCH, (op.WORD,), "( word -- value )", "Fetches a value without running it."),
    "begin": BuiltIn(op.BEGIN, (), "( -- )", "Adds a page."),
    "end": BuiltIn(op.END, (), "( -- )", "Discards the newest page and its bindings."),
    "dstk": BuiltIn(op.DSTK, (), "( -- )", "Prints the stack, a value a line, top first."),
    "-": BuiltIn(op.SUBTRACT, _TWO, "( a b -- difference )", "Subtracts b from a."),
    "/": BuiltIn(op.DIVIDE, _TWO, "( a b -- quotient )", "Divides, rounding towards zero."),
    "MOD": BuiltIn(op.MODULO, _TWO, "( a b -- remainder )", "What / leaves; it has a's sign."),
    "<": BuiltIn(op.LESS, _TWO, _TEST, "Whether a is less than b."),
    ">": BuiltIn(op.GREATER, _TWO, _TEST, "Whether a is greater than b."),
    ">=": BuiltIn(op.AT_LEAST, _TWO, _TEST, "Whether a is at least b."),
    "!=": BuiltIn(op.UNEQUAL, _TWO, _TEST, "Whether two integers differ."),
    "AND": BuiltIn(op.AND, _FLAGS, _TEST, "Whether both are TRUE."),
    "OR": BuiltIn(op.OR, _FLAGS, _TEST, "Whether either is TRUE."),
    "NOT": BuiltIn(op.NOT, (op.BOOLEAN,), "( bool -- bool )", "The other boolean."),
    "denv": BuiltIn(op.DENV, (), "( -- )", "Prints every binding, newest page first."),
    "while": BuiltIn(
        op.WHILE, (op.LIST, op.LIST), "( test body -- )", "Runs body for as long as test is TRUE."
    ),
}

TAKES = {word.opcode: word.takes for word in BUILT_INS.values()} | {op.DECIDE: (op.BOOLEAN,)}

WORDS = {name: WordDoc(word.signature, word.text) for name, word in BUILT_INS.items()} | {
    "[": WordDoc("( -- list )", "Opens a list. The tokens up to its ] are stored, not run."),
    "]": WordDoc("( list -- list )", "Seals the open list."),
}
