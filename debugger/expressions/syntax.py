"""Parses the expressions of `print`, `set` and conditions into trees."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ...languages.contract.diagnostics import quoted, suggest, typographic_fix
from ..replies import CommandError
from .escapes import unescape
from .values import MOST_ITEMS

# These keep parsing and evaluating far from Python's recursion limit.
_MOST_TOKENS = 300
_DEEPEST_NESTING = 40

SPECIAL_NAMES = ("$stack", "$output", "$result")
_FUNCTIONS = ("text", "old", "signed")

_TOKEN = re.compile(
    r"""\s*(?:
        (?P<number>0[xX][0-9a-fA-F]{1,32}|\#-?[0-9]{1,40}|[0-9]{1,40})(?!\w)
      | (?P<name>@?[^\W\d]\w*|`[^`]+`)
      | (?P<special>\$\w+)
      | (?P<character>'(?:[^'\\]|\\.[0-9a-fA-F]*)')
      | (?P<text>"(?:[^"\\]|\\.)*")
      | (?P<operator>==|!=|<=|>=|&&|\|\||[-+*/%&|<>()\[\]!,:])
    )""",
    re.VERBOSE,
)
_SYNONYMS = {"&&": "and", "||": "or", "!": "not"}
COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")
_LEVELS = [("or",), ("and",), COMPARISONS, ("|",), ("&",), ("+", "-"), ("*", "/", "%")]
BINDING = {operator: level for level, operators in enumerate(_LEVELS) for operator in operators}


class Constant(NamedTuple):
    value: int | str
    decimal: bool = False


class Name(NamedTuple):
    """`literal` is true if it was written `@name` or in backticks, so it is the program's own."""

    name: str
    literal: bool = False


class Element(NamedTuple):
    """`stack[subscript]` or `mem[subscript]`."""

    of: str
    subscript: "Node"


class Operation(NamedTuple):
    operator: str
    operands: "tuple[Node, ...]"


class ListOf(NamedTuple):
    items: "tuple[Node, ...]"


class Slice(NamedTuple):
    """`mem[start:end]`."""

    start: "Node"
    end: "Node"


class Function(NamedTuple):
    """Such as `old(argument)`. Without a `(` after it, a function's name is a plain name."""

    name: str
    argument: "Node"


class Special(NamedTuple):
    """One of the `SPECIAL_NAMES`, without its `$`."""

    name: str


Node = Constant | Name | Element | Operation | ListOf | Slice | Function | Special


def walk(node: Node) -> Iterator[Node]:
    """`node`, and all the nodes inside it."""
    yield node
    match node:
        case Operation(_, parts) | ListOf(parts):
            pass
        case Element(_, part) | Function(_, part):
            parts = (part,)
        case Slice(start, end):
            parts = (start, end)
        case _:
            parts = ()
    for part in parts:
        yield from walk(part)


class _Token(NamedTuple):
    kind: str
    text: str
    column: int


@lru_cache(maxsize=64)  # A test has the same ones in case after case.
def parse(text: str) -> Node:
    parser = _Parser(text)
    tree = parser.expression(0, 0)
    parser.expect("", "an operator")
    return tree


def _scan(text: str) -> list[_Token]:
    tokens: list[_Token] = []
    at, end, in_a_row, commas = 0, len(text.rstrip()), 0, 0
    while at < end:
        match = _TOKEN.match(text, at)
        if not match:
            rest = text[at:].lstrip()
            advice = typographic_fix(rest[0]) or ("compare with ==" if rest[0] == "=" else "")
            advice = advice or "a text goes in double quotes" * (rest[0] == "'")
            raise CommandError(
                f"cannot read {quoted(rest.split()[0])} at column {len(text) - len(rest) + 1} of "
                f"the expression{advice and '; '}{advice}"
            )
        kind = match.lastgroup or ""
        word = _SYNONYMS.get(match[kind], match[kind])
        is_operator = word in ("and", "or", "not")
        tokens.append(_Token("operator" if is_operator else kind, word, match.start(kind) + 1))
        # A list may be long, since its items do not make the tree any deeper.
        in_a_row, commas = (0, commas + 1) if word == "," else (in_a_row + 1, commas)
        if in_a_row > _MOST_TOKENS:
            raise CommandError(f"an expression may have {_MOST_TOKENS} tokens at most")
        if commas >= MOST_ITEMS:
            raise CommandError(f"a list may have {MOST_ITEMS:,} items at most")
        at = match.end()
    return [*tokens, _Token("end", "", end + 1)]


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens = _scan(text)[::-1]
        self._operators = 0

    def expression(self, loosest: int, nesting: int) -> Node:
        left = self._operand(nesting)
        while (level := BINDING.get(self._tokens[-1].text, -1)) >= loosest:
            operator = self._tokens.pop().text
            self._operators += 1
            if self._operators > _MOST_TOKENS // 2:
                raise CommandError(f"an expression may have {_MOST_TOKENS // 2} operators at most")
            left = Operation(operator, (left, self.expression(level + 1, nesting)))
        return left

    def expect(self, text: str, wanted: str) -> None:
        if self._tokens[-1].text != text:
            raise _unexpected(self._tokens[-1], wanted)
        self._tokens.pop()

    def _operand(self, nesting: int) -> Node:
        if nesting > _DEEPEST_NESTING:
            raise CommandError(f"an expression may nest {_DEEPEST_NESTING} deep at most")
        token = self._tokens.pop()
        match token.kind, token.text:
            case "number", digits:
                decimal = "x" not in digits.lower()
                return Constant(int(digits.lstrip("#"), 10 if decimal else 16), decimal)
            case "character", text if len(character := unescape(text[1:-1])) == 1:
                return Constant(ord(character))
            case "text", text:
                return Constant(unescape(text[1:-1]))
            case "name", "stack" | "mem" as of:
                self.expect("[", f"`[` after `{of}`")
                return self._subscripted(of, nesting)
            case "name", name if name in _FUNCTIONS and self._takes("("):
                return Function(name, self._enclosed(")", nesting))
            case "special", name:
                if name not in SPECIAL_NAMES:
                    advice = suggest(name, SPECIAL_NAMES) or f"try {', '.join(SPECIAL_NAMES)}"
                    raise CommandError(f"there is no {quoted(name)}; {advice}")
                return Special(name[1:])
            case _, "[":
                return self._list(nesting)
            case "name", name:
                return Name(
                    name.strip("`") if name[0] == "`" else name.lstrip("@"), name[0] in "@`"
                )
            case _, "(":
                return self._enclosed(")", nesting)
            case _, "-":
                operand = self._operand(nesting + 1)
                if isinstance(operand, Constant) and isinstance(operand.value, int):
                    return Constant(-operand.value, decimal=True)
                return Operation("-", (Constant(0), operand))
            case _, "not":
                return Operation("not", (self.expression(BINDING["=="], nesting + 1),))
            case _:
                raise _unexpected(token, "a value")

    def _takes(self, text: str) -> bool:
        return self._tokens[-1].text == text and bool(self._tokens.pop())

    def _subscripted(self, of: str, nesting: int) -> Node:
        first = self.expression(0, nesting + 1)
        if of == "mem" and self._takes(":"):
            return Slice(first, self._enclosed("]", nesting))
        self.expect("]", "`]`")
        return Element(of, first)

    def _list(self, nesting: int) -> Node:
        items: list[Node] = []
        while not self._takes("]"):
            if items:
                self.expect(",", "`,` or `]`")
            items.append(self.expression(0, nesting + 1))
        return ListOf(tuple(items))

    def _enclosed(self, closer: str, nesting: int) -> Node:
        inner = self.expression(0, nesting + 1)
        self.expect(closer, f"`{closer}`")
        return inner


def _unexpected(token: _Token, wanted: str) -> CommandError:
    if token.kind == "end":
        return CommandError(f"the expression ends where it needs {wanted}")
    return CommandError(
        f"expected {wanted} at column {token.column} of the expression, not {quoted(token.text)}"
    )
